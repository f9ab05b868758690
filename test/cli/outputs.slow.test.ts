import { closeSync, lstatSync, openSync, readFileSync, symlinkSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { App, CLI } from './run.js';

const released = (extension) =>
  readFileSync(new URL(`fixtures/b637cc8-graph.${extension}`, import.meta.url), 'utf8');

const application = (files = {}) =>
  new App({
    'f/mail.js': 'export class Mailer {}',
    'wiring.js': `import { scan } from 'scanwire'; export default scan(import.meta).from('f').addClasses();`,
    ...files,
  });
const textOf = (app, file) => readFileSync(app.path(file), 'utf8');

describe('a command leaves a file that it did not write', () => {
  it.each([
    ['graph', 'NOTES.md', `# Notes\n\n${released('mmd')}`],
    ['graph', 'data.json', '{ "nodes": [], "edges": [] }'],
    ['graph', 'index.html', '<!doctype html>\n<title>scanwire</title>'],
    ['graph', 'own.mmd', 'flowchart LR\n  n1 --> n2\n'],
    ['graph', 'extended.mmd', `${released('mmd')}  billing --> n0\n`],
    ['graph', 'extended.dot', released('dot').replace(/}\n$/, '  billing -> n0;\n}\n')],
    ['graph', 'empty.dot', ''],
    ['generate', 'own.js', '// scanwire catalog settings, by hand\nexport default {};'],
    ['compile', 'own.js', '// scanwire compiled wiring is in another file\nexport default {};'],
  ])('%s --out %s', (command, file, text) => {
    const app = application({ [file]: text });
    expect(app.json(command, 'wiring.js', '--out', file)).toMatchObject({
      status: 3,
      data: { error: { code: 'not-a-catalog' } },
    });
    expect(textOf(app, file)).toBe(text);
  });

  it("also when it is another command's, or lies behind a link", () => {
    const app = application({ 'NOTES.md': 'Mine' });
    app.scanwire('generate', 'wiring.js', '--out', 'catalog.js');
    const catalog = textOf(app, 'catalog.js');
    symlinkSync('NOTES.md', app.path('notes.mmd'));
    symlinkSync('catalog.js', app.path('catalog.mmd'));
    for (const [command, out] of [
      ['compile', 'catalog.js'],
      ['graph', 'catalog.mmd'],
      ['graph', 'notes.mmd'],
    ])
      expect(app.json(command, 'wiring.js', '--out', out).data.error.code).toBe('not-a-catalog');
    expect([textOf(app, 'NOTES.md'), textOf(app, 'catalog.js')]).toEqual(['Mine', catalog]);
  });
});

describe('a command replaces', () => {
  it('its own graph in any format', () => {
    const app = application();
    for (const format of ['mermaid', 'dot', 'json', 'html', 'mermaid'])
      expect(app.scanwire('graph', 'wiring.js', '--format', format, '--out', 'graph.txt').status).toBe(0);
  });

  it.each(['mmd', 'dot'])('the .%s graph of the last release, after a checkout with CRLF', (extension) => {
    const file = `graph.${extension}`;
    const app = application({ [file]: released(extension).replaceAll('\n', '\r\n') });
    app.scanwire('graph', 'wiring.js', '--out', file);
    expect(textOf(app, file)).toContain('Mailer');
  });

  it.each([
    ['graph', 'graph.dot'],
    ['generate', 'catalog.js'],
  ])('the file behind a link, which need not exist, and keeps the link: %s', (command, file) => {
    const app = application();
    symlinkSync(`made/${file}`, app.path(file));
    for (let run = 0; run < 2; run++)
      expect(app.scanwire(command, 'wiring.js', '--out', file).status).toBe(0);
    expect(lstatSync(app.path(file)).isSymbolicLink()).toBe(true);
    expect(textOf(app, `made/${file}`)).toContain(command === 'graph' ? 'Mailer' : "'../f/mail.js'");
  });
});

it.skipIf(process.platform === 'win32')(
  'graph takes /dev/stdout for stdout, also when that is a file',
  () => {
    const app = application({ 'log.txt': 'Earlier\n' });
    const { stdout } = app.scanwire('graph', 'wiring.js');
    expect(app.scanwire('graph', 'wiring.js', '--out', '/dev/stdout').stdout).toBe(stdout);
    const log = openSync(app.path('log.txt'), 'a');
    const args = [CLI, 'graph', 'wiring.js', '--out', '/dev/stdout'];
    spawnSync(process.execPath, args, { cwd: app.root, stdio: ['ignore', log, 'ignore'] });
    closeSync(log);
    expect(textOf(app, 'log.txt')).toBe(`Earlier\n${stdout}`);
  },
);
