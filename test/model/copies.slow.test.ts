import { cpSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Project } from '../support/project.js';

const MAIN = `
import { createRequire } from 'node:module';
import * as esm from 'scanwire';
const copies = { esm, cjs: createRequire(import.meta.url)('scanwire'), nested: await import('./plugin/copy.js') };
const [plugin, host] = process.argv.slice(2).map((name) => copies[name]);
const attempt = async (work) => { try { return await work(); } catch (error) { return error; } };

const Sink = plugin.token('Sink'), route = plugin.createMark('route');
class FileSink {}
class User {
  static inject = [plugin.all(Sink), plugin.lazy(Sink), plugin.ServiceProvider, plugin.contract('Clock')];
  constructor(sinks, sink, provider, clock, named) { Object.assign(this, { sinks, sink, provider, clock, named }); }
}
class Hidden {}
for (const mark of [plugin.provides(Sink), plugin.singleton(), route('/a')]) mark(FileSink);
plugin.ignore()(Hidden);
plugin.inject(Sink)(User.prototype, 'field');

const services = new host.ServiceCollection().addValue(host.contract('Clock'), 'clock');
await host.scan().fromClasses(FileSink, Hidden).asSelfWithInterfaces().into(services);
await plugin.scan().fromClasses(User).withArguments({ named: plugin.use(Sink) }).into(services);
const provider = services.build(), user = provider.get(User), sink = provider.get(Sink);
const marked = (mark) => attempt(async () => (await host.scan().fromClasses(FileSink, User).addClasses((c) => c.withMark(mark)).classes()).map((each) => each.name));
console.log(JSON.stringify({
  distinct: plugin.ServiceCollection !== host.ServiceCollection,
  shared: [user.sinks[0], user.sink.value, user.named, user.field, provider.get(FileSink)].every((each) => each === sink),
  provider: user.provider === provider,
  clock: user.clock,
  hidden: provider.has(Hidden),
  error: (await attempt(() => provider.get(Hidden))) instanceof plugin.ScanwireError,
  marked: [await marked(route), await marked(plugin.singleton)],
}));`;

describe('two copies of scanwire in one process', () => {
  it.each([
    ['cjs', 'esm'],
    ['esm', 'cjs'],
    ['nested', 'esm'],
  ])('recognise the tokens, marks, scans and errors of the %s copy in the %s copy', (plugin, host) => {
    const app = new Project({ 'main.js': MAIN, 'plugin/copy.js': `export * from 'scanwire';` }).install();
    for (const name of ['scanwire', 'reflect-metadata'])
      cpSync(app.path('node_modules', name), app.path('plugin/node_modules', name), {
        recursive: true,
        dereference: true,
      });
    expect(JSON.parse(app.run('main.js', plugin, host))).toEqual({
      distinct: true,
      shared: true,
      provider: true,
      clock: 'clock',
      hidden: false,
      error: true,
      marked: [['FileSink'], ['FileSink']],
    });
  });
});
