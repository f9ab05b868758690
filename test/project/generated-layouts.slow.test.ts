import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { ServiceCollection, scan } from 'scanwire';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { link } from '../disk/support.js';
import { Project } from '../support/project.js';
import { filesOf, layouts } from './generated-layout.js';

/** Compiles as tsc does, and requires that every import resolves. The standard library would only cost time. */
function build(configFile: string) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => {} };
  const { fileNames, options, errors } = ts.getParsedCommandLineOfConfigFile(
    configFile,
    { noLib: true },
    host,
  )!;
  const program = ts.createProgram(fileNames, options);
  const diagnostics = [...errors, ...program.getSemanticDiagnostics(), ...program.emit().diagnostics];
  expect(diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual(
    [],
  );
}

/** What is registered, and the classes of what each consumer is given. */
async function wiringOf(base: string) {
  const services = new ServiceCollection();
  const { registrations } = await scan(base, { cache: false, onWarning: 'throw' })
    .from('features')
    .fromPackages('@shop/audit')
    .addClasses()
    .asSelfWithInterfaces()
    .into(services);
  const provider = services.build({ onWarning: 'throw' });
  const nameOf = (value) => (Array.isArray(value) ? value.map(nameOf).sort() : value?.constructor.name);
  const consumers = registrations.filter((each) => each.class.name.startsWith('Uses_'));
  return {
    registrations: registrations.map((each) => `${each.service.name} ${each.class.name}`).sort(),
    given: consumers.map((each) => Object.values(provider.get(each.class)).map(nameOf)),
  };
}

it.each(fc.sample(layouts, { seed: 1, numRuns: 60 }))(
  "wires generated layout %# alike from source and from tsc's build",
  async (layout) => {
    const { files, builds, sources, built } = filesOf(layout);
    const project = new Project(files);
    link(project, 'node_modules/@shop/audit', 'packages/audit');
    const context = JSON.stringify(layout);

    const fromSource = await wiringOf(project.path(sources[0]));
    const checks = layout.ways.map((way) => `Check_${way}`).sort();
    expect(fromSource.given, context).toEqual(layout.ways.map(() => [checks, ['FileLog'], 'Sql']));

    for (const config of builds) build(project.path(config));
    expect(await wiringOf(project.path(sources[0])), context).toEqual(fromSource);
    if (!layout.keepsSources) for (const folder of sources) rmSync(project.path(folder), { recursive: true });
    expect(await wiringOf(project.path(built)), context).toEqual(fromSource);
  },
);
