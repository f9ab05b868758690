import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ServiceCollection } from '../../../src/index.js';
import { rejectionOf } from '../../support/errors.js';
import { Project } from '../../support/project.js';
import { SHOP, catalogOf, generateCatalog, registered, scanOf, shopWiring, textOf } from './support.js';

function generate(project: Project, check = false, wiring: unknown = shopWiring(project)) {
  return generateCatalog(wiring, { out: project.path('catalog.ts'), check });
}

describe('the text of a catalog', () => {
  test('imports what the rules need, and only describes the rest', async () => {
    const project = new Project(SHOP);
    await generate(project);
    expect(textOf(project).match(/^import .*/gm)).toEqual([
      "import { OrderService } from './features/orders.js';",
      "import { SqlStore } from './features/store.js';",
      "import type { Store } from './shared/contracts.js';",
    ]);
    expect(textOf(project)).toContain(`Cleanup: '{"file":"features/jobs.ts","line":2,`);
  });

  test('is the same wherever the packages are installed', async () => {
    const app = {
      'package.json': '{ "name": "shop", "type": "module" }',
      'features/a.ts': "import type { Log } from 'log'; export class A implements Log {}",
    };
    const project = new Project({
      ...app,
      ...Object.fromEntries(Object.entries(app).map(([file, text]) => [`work/fix/${file}`, text])),
      'node_modules/log/package.json': '{ "name": "log", "types": "index.d.ts" }',
      'node_modules/log/index.d.ts': 'export interface Log {}',
    });
    for (const folder of ['.', 'work/fix']) {
      const wiring = scanOf({ root: project.path(folder) } as Project)
        .from('features')
        .addClasses();
      await generateCatalog(wiring, { out: project.path(folder, 'catalog.ts') });
    }
    expect(textOf(project)).toContain('"file":"node_modules/log/index.d.ts"');
    expect(textOf(project, 'work/fix/catalog.ts')).toBe(textOf(project));
  });

  test('is the same in another folder and with other line endings', async () => {
    const files = { ...SHOP, 'features/pair.ts': '\n\nexport class BStore {} export class AStore {}' };
    const crlf = Object.entries(files).map(([name, text]) => [name, text.replaceAll('\n', '\r\n')]);
    const projects = [new Project(files), new Project(Object.fromEntries(crlf))];
    for (const project of projects) await generate(project);
    expect(textOf(projects[0])).toBe(textOf(projects[1]));
  });

  test('holds no absolute path, even where a reason names a file', async () => {
    const project = new Project({
      'tsconfig.json': '{}',
      'features/tsconfig.json': '{ not json',
      'features/odd.ts': `import type { Gone } from '@/gone';
        export class Odd { constructor(gone: Gone) {} }`,
      'main/store.ts': 'export class MainStore {}',
    });
    const wiring = scanOf(project).from('features', 'main');
    await generate(
      project,
      false,
      wiring.addClasses((c) => c.endingWith('Store')),
    );
    expect(textOf(project)).toContain('features/tsconfig.json is not valid JSON');
    expect(textOf(project)).not.toContain(project.root);
  });

  test('holds no argument, key, setting or profile', async () => {
    const project = new Project({ 'a.ts': 'export class A { constructor(password: string) {} }' });
    const wiring = scanOf(project, { config: { token: 'secret-1' }, profiles: 'secret-2' }).from('a.ts');
    await generate(
      project,
      false,
      wiring.addClasses().withArguments({ password: 'secret-3' }).withKey('secret-4'),
    );
    expect(textOf(project)).not.toContain('secret');
  });

  test('keeps odd names and paths as text', async () => {
    const project = new Project({
      "features/it's `${x}` (old) [v2]\u2028.ts": `export class __proto__ {}
        export class constructor {} export class catalog {} export class Größe {}
        class Hidden { constructor(text?: "'); throw 1; //\\\\\\n</script>") {} }
        export { Hidden as "a-b" };
        export default class {}`,
      'features/twin.ts': 'export class catalog {} export namespace Deep.Down { export class Inner {} }',
    });
    const wiring = scanOf(project).from('features').addClasses();
    const catalog = await catalogOf(project, wiring);
    expect(await wiring.using(catalog).classes()).toEqual(await wiring.classes());
    expect(await wiring.using(catalog).inspect()).toEqual(await wiring.inspect());
    expect(await wiring.classes()).toHaveLength(8);
    expect(textOf(project)).not.toMatch(/<\/script|\u2028/);
  });

  test('serves every profile, whichever was active when it was written', async () => {
    const project = new Project(SHOP);
    const wiring = (profiles: string) =>
      scanOf(project, { profiles })
        .from('features')
        .addClasses((c) => c.named('SqlStore'))
        .when({ profile: 'prod' })
        .addClasses((c) => c.named('Cleanup'))
        .when({ profile: 'dev' })
        .addClasses((c) => c.named('NotWrittenYet'))
        .when(false);
    const catalog = await catalogOf(project, wiring('dev'));
    expect(await registered(wiring('prod').using(catalog))).toEqual(['SqlStore: SqlStore']);
    expect(await registered(wiring('dev').using(catalog))).toEqual(['Cleanup: Cleanup']);
  });

  test('holds the classes that only importing shows', async () => {
    const project = new Project({
      'features/made.cjs': 'const build = () => ({ Made: class Made {} }); module.exports = build();',
    });
    const wiring = scanOf(project).from('features').addClasses();
    const fromCatalog = wiring.using(await catalogOf(project, wiring));
    expect(await registered(fromCatalog)).toEqual(['Made: Made']);
    expect(await fromCatalog.inspect()).toEqual(await wiring.inspect());
  });
});

describe('writing', () => {
  test('leaves a current catalog untouched, also after a checkout with CRLF', async () => {
    const project = new Project(SHOP);
    expect((await generate(project)).status).toBe('written');
    project.write({ 'catalog.ts': `/* Licence */\n${textOf(project).replaceAll('\n', '\r\n')}` });
    const before = statSync(project.path('catalog.ts'));
    expect(await generate(project)).toMatchObject({ status: 'unchanged', differences: [] });
    expect(statSync(project.path('catalog.ts')).mtimeMs).toBe(before.mtimeMs);
  });

  test('makes the folder, and leaves nothing else in it', async () => {
    const project = new Project(SHOP);
    await generateCatalog(shopWiring(project), { out: project.path('made/here/catalog.ts') });
    expect(readdirSync(project.path('made/here'))).toEqual(['catalog.ts']);
  });

  test.each(['export const mine = 1;', '', 'const a = 1;\n// scanwire catalog'])(
    'never replaces a file that holds %j',
    async (text) => {
      const project = new Project({ ...SHOP, 'catalog.ts': text });
      const error = await rejectionOf(generate(project));
      expect(error.code).toBe('not-a-catalog');
      expect(error.message).toContain('exists and is not a scanwire catalog, so it was left as it is.');
      expect(textOf(project)).toBe(text);
    },
  );

  test('keeps the old catalog when the scan fails', async () => {
    const project = new Project(SHOP);
    await generate(project);
    const before = textOf(project);
    project.write({ 'features/broken.ts': 'export class {' });
    expect((await rejectionOf(generate(project))).code).toBe('syntax-error');
    expect(textOf(project)).toBe(before);
  });

  test('says so when the file cannot be written', async () => {
    const project = new Project({ ...SHOP, taken: '' });
    const error = await rejectionOf(
      generateCatalog(shopWiring(project), { out: project.path('taken/catalog.ts') }),
    );
    expect(error.code).toBe('catalog-not-written');
  });

  test('does not scan the catalog, even one that a merge has broken', async () => {
    const project = new Project(SHOP);
    const out = project.path('features/catalog.ts');
    await generateCatalog(shopWiring(project), { out });
    const sound = textOf(project, 'features/catalog.ts');
    project.write({ 'features/catalog.ts': `${sound}<<<<<<< HEAD\n` });
    expect((await generateCatalog(shopWiring(project), { out })).status).toBe('written');
    expect(textOf(project, 'features/catalog.ts')).toBe(sound);
  });

  test.each(['catalog.ts', 'catalog.cts', 'catalog.mjs', 'catalog.cjs'])(
    'a disk scan does not import a %s among its files',
    async (name) => {
      const project = new Project(SHOP);
      await generateCatalog(shopWiring(project), { out: project.path('features', name) });
      const urls: string[] = [];
      const watching = (url: string) => (urls.push(url), import(/* @vite-ignore */ url));
      await scanOf(project, { import: watching }).from('features').addClasses().classes();
      expect(urls.map((url) => url.split('/').at(-1))).toEqual(['jobs.ts', 'orders.ts', 'store.ts']);
    },
  );

  test('reads the disk for a scan that already uses a catalog', async () => {
    const project = new Project(SHOP);
    const stale = await catalogOf(project, shopWiring(project));
    project.write({ 'features/new.ts': 'export class NewService {}' });
    await generate(project, false, shopWiring(project).using(stale));
    expect(textOf(project)).toContain('import { NewService }');
  });
});

describe('checking', () => {
  test('writes nothing', async () => {
    const project = new Project(SHOP);
    expect(await generate(project, true)).toMatchObject({
      status: 'stale',
      differences: ['The catalog does not exist.'],
    });
    expect(existsSync(project.path('catalog.ts'))).toBe(false);
  });

  test('says which classes are new, gone and changed', async () => {
    const before = new Project(SHOP);
    await generate(before);
    // A copy, since this process has imported the old classes.
    const project = new Project({ ...SHOP, 'catalog.ts': textOf(before) });
    rmSync(project.path('features/jobs.ts'));
    project.write({
      'features/mail.ts': 'export class Mailer {}',
      'features/orders.ts': '\nexport class OrderService {}',
      'features/store.ts': `\n${SHOP['features/store.ts']}`,
    });
    expect((await generate(project, true)).differences).toEqual([
      'Mailer (features/mail.ts) is new.',
      'Job (features/jobs.ts) is gone.',
      'Cleanup (features/jobs.ts) is gone.',
      'OrderService (features/orders.ts) has other constructor parameters.',
      'SqlStore (features/store.ts) has moved from line 2 to 3.',
    ]);
  });

  test('says how the rules have changed', async () => {
    const project = new Project(SHOP);
    await generate(project);
    const wiring = scanOf(project).from('features/*.ts');
    expect(
      (
        await generate(
          project,
          true,
          wiring.addClasses((c) => c.endingWith('Store', 'up')),
        )
      ).differences,
    ).toEqual([
      'The source from("features/*.ts") is new.',
      'The source from("features") is gone.',
      'Job (features/jobs.ts) is now needed by the rules.',
      'Cleanup (features/jobs.ts) is now needed by the rules.',
      'OrderService (features/orders.ts) is no longer needed by the rules.',
    ]);
  });
});

describe('what cannot be generated', () => {
  test.each([undefined, {}, new ServiceCollection()])('needs a scan, not %o', async (given) => {
    const error = await rejectionOf(generateCatalog(given, { out: new Project().path('catalog.ts') }));
    expect(error.message).toMatch(/^generate\(\) needs a scan, but got /);
  });

  test.each(['catalog.json', 'catalog.d.ts', 'catalog'])('refuses to write %s', async (name) => {
    const project = new Project(SHOP);
    const error = await rejectionOf(generateCatalog(shopWiring(project), { out: project.path(name) }));
    expect(error.message).toContain('needs an output file ending in .ts, .mts, .cts, .js, .mjs or .cjs');
  });

  test('refuses isolated plugins', async () => {
    const project = new Project(SHOP);
    const wiring = scanOf(project).from('features/*', { isolate: true }).addClasses();
    expect(await rejectionOf(generate(project, false, wiring))).toMatchObject({
      code: 'unsupported-source',
      message:
        'A catalog cannot hold from("features/*",{"isolate":true}): its imports are static, so one plugin that fails would stop the application.\n' +
        '  Load the plugins from the disk with a second scan, or drop isolate.',
    });
  });

  test('refuses an absolute pattern', async () => {
    const project = new Project(SHOP);
    const error = await rejectionOf(
      generate(project, false, scanOf(project).from(project.path('features')).addClasses()),
    );
    expect(error.message).toContain('Write the pattern relative to the base of the scan.');
  });

  test('refuses a path that no import can spell', async () => {
    const project = new Project({ 'features/50%20/a.mjs': 'export class A {}' });
    const wiring = scanOf(project, { import: () => ({ A: class A {} }) }).from('features');
    const error = await rejectionOf(generate(project, false, wiring.addClasses()));
    expect(error.message).toContain('A generated file cannot import "features/50%20/a.mjs"');
  });
});
