import { contract } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { problemsOf, scanned } from '../container/diagnostics/support.js';
import { thrownBy } from '../support/errors.js';

const TYPES = ['Command', 'Auth', 'Printer', 'Report', 'Session'];
const IMPORT = `import type { ${TYPES.join(', ')} } from '../api.js';\n`;

function hostWith(
  plugins: Record<string, string>,
  host = '',
  rules = (from) => from.addClasses().asImplementedInterfaces(),
) {
  return scanned(
    {
      'api.ts': TYPES.map((name) => `export interface ${name} {}`).join('\n'),
      'f/host.ts': `${IMPORT}export class Help implements Command {}\n${host}`,
      ...Object.fromEntries(
        Object.entries(plugins).map(([name, text]) => [`plugins/${name}.ts`, IMPORT + text]),
      ),
    },
    (from) =>
      rules(
        from.addClasses().asSelfWithInterfaces().withSingletonLifetime().from('plugins/*', { isolate: true }),
      ),
  );
}

function outcome(services) {
  const provider = services.build({ onWarning: 'ignore' });
  const commands = provider.getAll(contract('Command')).map((each) => each.constructor.name);
  return { commands, failed: provider.failures.map((each) => each.plugin), provider };
}

const NEEDY_AUTH = 'export class Ldap implements Auth { constructor(printer: Printer) {} }';

describe('a plugin that cannot be wired', () => {
  it('is left out whole, and then those that needed it, each naming the first cause', async () => {
    const services = await hostWith({
      audit: 'export class Audit implements Command { constructor(report: Report) {} }',
      auth: `${NEEDY_AUTH}\nexport class Login implements Command {}`,
      hello: 'export class Hello implements Command { constructor(auth?: Auth) {} }',
      reports: 'export class Reports implements Command, Report { constructor(auth: Auth) {} }',
    });
    const { commands, failed, provider } = outcome(services);
    expect(commands).toEqual(['Help', 'Hello']);
    expect(failed).toEqual(['plugins/auth.ts', 'plugins/reports.ts', 'plugins/audit.ts']);
    for (const { reason } of provider.failures) expect(reason).toContain('Ldap needs Printer');
    expect(provider.warnings).toMatchObject(failed.map((file) => ({ code: 'plugin-failed', file, line: 2 })));
    expect(thrownBy(() => provider.get(contract('Auth'))).message).toContain('the plugin plugins/auth.ts');

    // The collection keeps it, for a build that has what it needs.
    expect(outcome(services.addValue(contract('Printer'), {})).failed).toEqual([]);
  });

  it('names a plugin that failed to load as the first cause', async () => {
    const { provider, failed } = outcome(
      await hostWith({
        auth: 'export class Ldap implements Auth {}\nthrow new Error("no directory server");',
        other: 'export class Other implements Command {}\nthrow new Error("unrelated");',
        reports: 'export class Reports implements Command { constructor(auth: Auth) {} }',
      }),
    );
    expect(failed).toEqual(['plugins/auth.ts', 'plugins/other.ts', 'plugins/reports.ts']);
    expect(provider.failures[2].reason).toContain('no directory server');
    expect(provider.failures[2].reason).not.toContain('unrelated');
  });

  it('takes with it what its module added, and gives back what that replaced', async () => {
    const setup = `class Fancy { constructor(printer: Printer) {} }
      export class Setup {
        register(services) {
          const { service } = [...services].find((each) => each.service.name === 'Command');
          services.addTransient(service, Fancy, { onDuplicate: 'replace' }).addValue(Date, new Date());
        }
      }`;
    const { commands, failed, provider } = outcome(
      await hostWith({ setup }, '', (from) => from.addModules()),
    );
    expect([commands, failed, provider.has(Date)]).toEqual([['Help'], ['plugins/setup.ts'], false]);
  });

  it("takes its decorators off the host's services", async () => {
    const logged =
      'export class Logged implements Command { constructor(inner: Command, printer: Printer) {} }';
    const { commands, failed } = outcome(await hostWith({ logged }, '', (from) => from.addDecorators()));
    expect([commands, failed]).toEqual([['Help'], ['plugins/logged.ts']]);
  });

  it("is the one to go when only it asks for a member of the host's generic class that cannot be wired", async () => {
    const services = await hostWith(
      {
        print: `import type { Box } from '../f/host.js';\nexport class Print implements Command { constructor(box: Box<Printer>) {} }`,
      },
      'export class Box<T> { constructor(readonly item: T) {} }',
    );
    expect(outcome(services)).toMatchObject({ commands: ['Help'], failed: ['plugins/print.ts'] });
  });

  it('is left out when a supertype of its class is lost, and troubles no later lookup', async () => {
    const lost = `import type { Command as Task } from '../gone.js';\nexport class Lost implements Task {}`;
    const services = await hostWith(
      { lost },
      'export class Shell { constructor(commands: Command[]) {} }',
      (from) => from.addClasses(),
    );
    expect(outcome(services)).toMatchObject({ commands: ['Help'], failed: ['plugins/lost.ts'] });
  });

  it('is the one to go when it closes a cycle through the host', async () => {
    const services = await hostWith(
      { loop: 'export class Loop implements Command { constructor(session: Session) {} }' },
      'export class Shell implements Session { constructor(commands: Command[]) {} }',
    );
    expect(outcome(services)).toMatchObject({ commands: ['Help'], failed: ['plugins/loop.ts'] });
  });

  it('does not take with it a plugin for which it only made a service ambiguous', async () => {
    const services = await hostWith({
      auth: NEEDY_AUTH,
      basic: 'export class Basic implements Auth {}',
      login: 'export class Login implements Command { constructor(auth: Auth) {} }',
    });
    expect(outcome(services)).toMatchObject({ commands: ['Help', 'Login'], failed: ['plugins/auth.ts'] });
  });
});

describe("a fault in the host's classes", () => {
  const SHELL = 'export class Shell { constructor(auth: Auth) {} }';
  const basic = (name: string) => `export class ${name} implements Auth {}`;

  it.each([
    ['missing-service', { auth: NEEDY_AUTH }, undefined],
    [
      'captive-dependency',
      { auth: basic('Ldap') },
      (from) => from.addClasses().asImplementedInterfaces().withScopedLifetime(),
    ],
  ])('fails the build with %s, and names the plugin that caused it', async (code, plugins, rules) => {
    const problems = problemsOf(await hostWith(plugins, SHELL, rules));
    expect(problems).toMatchObject([{ code, plugin: 'plugins/auth.ts' }]);
    expect(problems[0].message).toContain('the plugin plugins/auth.ts');
  });

  it.each([
    ['the host', `${SHELL}\n${basic('Own')}`, ['plugins/a.ts', 'plugins/auth.ts']],
    ['the first of them', SHELL, ['plugins/auth.ts']],
  ])('is none when plugins compete for its parameter: they give way to %s', async (_, host, failed) => {
    const services = await hostWith({ a: basic('Basic'), auth: basic('Ldap') }, host);
    const { failures } = services.build({ onWarning: 'ignore' });
    expect(failures.map(({ plugin }) => plugin)).toEqual(failed);
    expect(failures[0].error.code).toBe('ambiguous-service');
  });

  it('blames no plugin that has nothing to do with it', async () => {
    const [problem] = problemsOf(
      await hostWith({ hello: 'export class Hello implements Command {}\nthrow 1;' }, SHELL),
    );
    expect(problem.message).not.toContain('plugin');
  });
});
