import { existsSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { Project } from '../../support/project.js';

const CLI = 'node_modules/scanwire/dist/cli.js';

function projectWith(chain: string, options = '{}') {
  return new Project({
    'tsconfig.json': '{ "compilerOptions": { "target": "es2022" } }',
    'marks.ts': "import { createMark } from 'scanwire';\nexport const fast = createMark('fast');",
    'queues/sql.ts': `import { fast } from '../marks.js';
      export interface Queue {}
      @fast() export class SqlQueue implements Queue {}`,
    'queues/stubs/stub.ts': 'export class StubQueue {}',
    'wiring.ts': `import { scan } from 'scanwire';
      import { fast } from './marks.js';
      export default scan(import.meta, ${options})${chain};`,
  }).install();
}

const generate = (project) => project.attempt([CLI, 'generate', 'wiring.ts', '--out', 'catalog.ts']);

describe('generating a catalog', () => {
  it.each([
    [
      'misspelt-name',
      ".from('queues').addClasses((c) => c.except((e) => e.named('StubQeueu', 'StbuQueue')))",
    ],
    ['unused-preference', ".from('queues').addClasses().prefer((c) => c.named('Kafka*'))"],
    ['idle-exclusion', ".from('queues', '!stubs').addClasses()"],
    ['idle-choice', ".from('queues/{sql.ts,stbus/*}').addClasses()"],
  ])('refuses %s, unless the scan accepts it', (code, chain) => {
    const project = projectWith(chain);
    const { status, stdout, stderr } = generate(project);
    expect(status).not.toBe(0);
    expect(stdout + stderr).toContain(code);
    expect(existsSync(project.path('catalog.ts'))).toBe(false);
    expect(generate(projectWith(chain, '{ onWarning() {} }')).status).toBe(0);
  });

  it.each([
    ['a preference for a mark', ".from('queues').addClasses().prefer((c) => c.withMark(fast))"],
    [
      'the preference of a rule that may never run',
      ".from('queues').addClasses().prefer((c) => c.named('Kafka*')).when({ profile: 'cluster' })",
    ],
  ])('does not refuse %s', (_, chain) => {
    expect(generate(projectWith(chain))).toMatchObject({ status: 0, stderr: '' });
  });
});

it.each([
  ['node', 'production', 'shadowed-rule'],
  ['browser', 'development', 'shadowed-rule'],
  ['browser', 'production', 'started'],
] as const)('a bundle for %s in %s answers a shadowed rule with "%s"', (platform, mode, outcome) => {
  const project = new Project({
    'main.js': `import { ServiceCollection, scan } from 'scanwire';
      const chain = scan().fromClasses(class Cart {}).addClasses().addClasses().withScopedLifetime();
      console.log(await chain.into(new ServiceCollection()).then(() => 'started', (error) => error.code));`,
  }).install();
  const entryPoints = [project.path('main.js')];
  const define = { 'process.env.NODE_ENV': JSON.stringify(mode) };
  buildSync({
    entryPoints,
    bundle: true,
    format: 'esm',
    platform,
    define,
    outfile: project.path('bundle.js'),
  });
  expect(project.run('bundle.js').trim()).toBe(outcome);
});
