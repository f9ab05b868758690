import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { AWKWARD_APP, CONTROL_NAME, CONTROL_NAME_SHOWN, SHOP } from './apps.js';
import { App, CLI, onPath } from './run.js';

const app = new App({ ...SHOP, ...AWKWARD_APP });

describe('the command line', () => {
  it('lists its commands and exit codes, and the options of each command', () => {
    const { status, stdout } = app.scanwire('--help');
    expect(status).toBe(0);
    expect(stdout).toContain('Exit codes:');
    for (const name of ['inspect', 'list', 'check', 'explain', 'graph', 'generate']) {
      expect(stdout).toContain(`\n  ${name} `);
      expect(app.scanwire(name, '-h').stdout).toMatch(new RegExp(`^Usage: scanwire ${name} [^]*--json`));
    }
    expect(app.scanwire('help', 'graph').stdout).toMatch(
      /--format <name>[^]*"mermaid",\s+"dot",\s+"json",\s+"html"/,
    );
    expect(app.json('check', '--help').data).toEqual({ help: expect.stringContaining('--strict') });
  });

  it("prints the package's version", () => {
    const { version } = JSON.parse(readFileSync(app.path('node_modules/scanwire/package.json'), 'utf8'));
    expect(app.scanwire('--version').stdout).toBe(`${version}\n`);
    expect(app.json('-v').data).toEqual({ version });
  });

  it.each([
    ['', 'One of the commands is needed.'],
    ['help chekc', 'One of the commands is needed.'],
    ['chekc', "unknown command 'chekc'\n  (Did you mean check?)"],
    ['constructor', "unknown command 'constructor'"],
    ['--strict check', "unknown option '--strict'"],
    ['check src/services.ts --stirct', "unknown option '--stirct'\n  (Did you mean --strict?)"],
    ['check src/services.ts --strict=no', "unknown option '--strict=no'"],
    ['generate src/wiring.ts -o c.ts --profile dev', "unknown option '--profile'"],
    ['list', "missing required argument 'module'"],
    ['list src/services.ts more', "too many arguments for 'list'"],
    ['explain src/services.ts', "missing required argument 'name'"],
    ['list src/nope.ts', 'src/nope.ts does not exist'],
    ['list src', 'src is a folder.'],
    ['list package.json', 'package.json is not a TypeScript or JavaScript module.'],
    ['list src/services.ts --timeout soon', "'soon' is invalid. It must be a number of seconds."],
    ['list src/services.ts --tsconfig nope.json', "'nope.json' is invalid. It is not a file."],
    ['graph src/services.ts --out --format dot', "'--format' is invalid. The option needs a value."],
    ['check src/services.ts --profile --strict', "'--strict' is invalid. The option needs a value."],
    ['list src/services.ts --export=', "'' is invalid. The option needs a value."],
    ['graph src/services.ts --format png', "'png' is invalid. Allowed choices are mermaid, dot, json, html."],
    ['graph src/services.ts --out src/services.ts', 'a graph is never written over code'],
    ['generate src/wiring.ts', "required option '-o, --out <file>' not specified"],
    [
      'generate src/wiring.ts -o c.ts --check --watch',
      "option '--check' cannot be used with option '--watch'",
    ],
  ])('refuses "scanwire %s" with exit code 2', (line, message) => {
    const outcome = app.scanwire(...line.split(' ').filter(Boolean));
    expect(outcome).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  });

  it('gives errors as JSON on stdout, wherever --json stands', () => {
    const { status, stdout, stderr } = app.scanwire('--json', 'list', 'nope.ts');
    expect([status, stderr]).toEqual([2, '']);
    expect(JSON.parse(stdout).error).toMatchObject({ code: 'module-not-found', file: 'nope.ts' });
    expect(app.json('graph', 'src/services.ts', '--format', 'dot').data.error.code).toBe('invalid-usage');
    for (const args of [[], ['chekc'], ['list'], ['list', 'src/services.ts', '--nope']])
      expect(app.json(...args)).toMatchObject({
        status: 2,
        stderr: '',
        data: { error: { code: 'invalid-usage' } },
      });
  });

  it('writes control characters in names as escapes, and keeps them whole in JSON', () => {
    for (const args of [['list'], ['explain', CONTROL_NAME], ['list', '--json']]) {
      const { stdout } = app.scanwire(args[0], 'awkward.js', ...args.slice(1));
      expect(stdout).toContain(CONTROL_NAME_SHOWN);
      expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    }
    expect(app.json('list', 'awkward.js').data.at(-1).service.name).toBe(CONTROL_NAME);
  });

  it.skipIf(process.platform !== 'linux' || !onPath('script'))(
    'colours only a terminal without NO_COLOR',
    () => {
      const command = `"${process.execPath}" ${CLI} inspect`;
      const options = (NO_COLOR) => ({ cwd: app.root, env: { ...process.env, TERM: 'xterm', NO_COLOR } });
      const onTerminal = (NO_COLOR) =>
        String(spawnSync('script', ['-qec', command, '/dev/null'], options(NO_COLOR)).stdout);
      expect(onTerminal('')).toContain('\u001b[1mOrderService');
      expect(onTerminal('1')).toContain('\nOrderService');
      expect(String(spawnSync('sh', ['-c', command], options('')).stdout)).toContain('\nOrderService');
    },
  );

  it.skipIf(!onPath('sh'))('gives a slow pipe all of a large result, and lets a reader leave early', () => {
    app.write({
      'many.js': `import { ServiceCollection, token } from 'scanwire';
export const services = new ServiceCollection();
for (let n = 0; n < 3000; n++) services.addValue(token('T' + n), n);`,
    });
    const piped = (reader) =>
      spawnSync('sh', ['-c', `"${process.execPath}" ${CLI} list many.js --json | ${reader}`], {
        cwd: app.root,
        encoding: 'utf8',
      });
    expect(JSON.parse(piped('(read first; sleep 1; echo "$first"; cat)').stdout)).toHaveLength(3000);
    expect(piped('head -n 1')).toMatchObject({ stdout: '[\n', stderr: '' });
  });
});
