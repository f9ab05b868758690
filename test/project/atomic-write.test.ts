import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { REPOSITORY, installed, project } from '../reader/project.js';

it.skipIf(process.platform === 'win32')(
  'leaves the old file when the new one does not fit on the disk',
  () => {
    const { path, root } = project({ ...installed('write-file-atomic'), 'out/catalog.js': 'old' });
    const contents = `import { writeAtomically } from './src/project/atomic-write.ts';
    try { writeAtomically('out/catalog.js', 'x'.repeat(100_000)); } catch ({ code }) { console.log(code); }`;
    const stdin = { contents, resolveDir: REPOSITORY };
    buildSync({ stdin, bundle: true, platform: 'node', format: 'esm', outfile: path('write.js') });
    const limited = ['-c', 'ulimit -f 8 && exec "$0" write.js', process.execPath];
    expect(spawnSync('sh', limited, { cwd: root, encoding: 'utf8' }).stdout).toBe('EFBIG\n');
    expect(readdirSync(path('out'))).toEqual(['catalog.js']);
    expect(readFileSync(path('out/catalog.js'), 'utf8')).toBe('old');
  },
);
