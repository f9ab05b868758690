import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { CLI } from '../cli/run.js';
import { builtPackage, repository } from '../support/built-package.js';
import { Project } from '../support/project.js';

beforeAll(() => void builtPackage());

test('the host uses its TypeScript plugin and its compiled one, and reports the broken one', () => {
  const project = new Project().install('@types/node');
  cpSync(join(repository, 'samples/plugins'), project.root, { recursive: true });
  project.run('tsc', '-p', 'plugins/word-count');
  project.run('tsc', '-p', '.');
  rmSync(project.path('plugins/word-count/src'), { recursive: true });

  const { stdout, stderr } = project.attempt(['tsx', 'main.ts']);
  expect(stderr).toBe('');
  expect(stdout.replaceAll(project.root, '')).toMatchInlineSnapshot(`
    "Service          Class            Lifetime   File                                  Rule
    Reviewer         Reviewer         singleton  host/reviewer.ts:3                    1
    SimpleTokenizer  SimpleTokenizer  singleton  host/simple-tokenizer.ts:3            1
    Tokenizer        SimpleTokenizer  singleton  host/simple-tokenizer.ts:3            1
    TextCheck        LongestWord      transient  plugins/longest-word.ts:3             2
    TextCheck        WordCount        transient  plugins/word-count/dist/index.d.ts:2  2
    5 registrations, 0 skipped, 1 failed
    Failed: plugins/spelling.ts: plugins/spelling.ts could not be imported: ENOENT: no such file or directory, open '/plugins/dictionary.txt'

    Longest word: discovered
    Words: 5
    "
  `);

  expect(project.attempt([CLI, 'explain', 'services.ts', 'Spelling']).stderr).toContain(
    'The plugin plugins/spelling.ts registered nothing',
  );
});
