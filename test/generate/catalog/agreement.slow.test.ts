import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { ScanwireError, ServiceCollection, contract } from '../../../src/index.js';
import { Project } from '../../support/project.js';
import { catalogOf, moduleOf, scanOf } from './support.js';

const CONTRACTS = `import { token } from 'scanwire';
  export interface Root {}
  export interface Plain extends Root {}
  export interface Tokened {}
  export const Tokened = token<Tokened>('Tokened');
  export interface Box<T> extends Root {}
  export type Texts = Box<string>;
  export abstract class Base implements Root {}
  export namespace Deep { export interface Plain {} }`;

const TYPES = [
  'c.Root',
  'c.Plain',
  'c.Tokened',
  'c.Box<c.Plain>',
  'c.Texts',
  'c.Deep.Plain',
  'c.Base',
  'Twin',
];
const SHAPES = [
  'T',
  'T[]',
  'T | null',
  'T | undefined',
  '() => T',
  'Lazy<T>',
  '{ part?: T }',
  'Keyed<T>',
  'string',
];
const SUFFIXES = ['Service', 'Store', 'Helper'];

const classes = fc.array(
  fc.record({
    suffix: fc.constantFrom(...SUFFIXES),
    file: fc.constantFrom('a/one', 'a/two', 'a/in/three', 'b/four'),
    modifier: fc.constantFrom('', '', '', 'abstract'),
    extendsBase: fc.boolean(),
    implemented: fc.subarray(TYPES, { maxLength: 2 }),
    parameters: fc.array(
      fc.tuple(fc.constantFrom(...SHAPES), fc.oneof(fc.constantFrom(...TYPES), fc.nat())),
      { maxLength: 2 },
    ),
    statics: fc.constantFrom('', '', '', 'static service = { order: -1 };'),
  }),
  { minLength: 4, maxLength: 12 },
);

const FILTERS = {
  all: (c) => c,
  suffix: (c) => c.endingWith('Service', 'Store'),
  contract: (c) => c.assignableTo(contract('Root')),
  member: (c) => c.assignableTo(contract('Box').of('string')),
  base: (c, { Base }) => c.assignableTo(Base),
  token: (c, { Tokened }) => c.assignableTo(Tokened),
  folder: (c) => c.inExactFolder('features/a'),
  loaded: (c) => c.named('*Store').where((info) => info.class.length > 0),
  parameters: (c) => c.where((info) => info.parameters.some((each) => each.many)),
  except: (c) => c.except((other) => other.endingWith('Helper', 'Store')),
};

const rules = fc.array(
  fc.record({
    filter: fc.constantFrom(...Object.keys(FILTERS)),
    selector: fc.constantFrom('asSelf', 'asImplementedInterfaces', 'asSelfWithInterfaces'),
    lifetime: fc.constantFrom('singleton', 'scoped', 'transient'),
    source: fc.constantFrom(undefined, undefined, 'features/**/*.ts'),
  }),
  { minLength: 1, maxLength: 3 },
);

function sourcesOf(specs) {
  const files = { 'contracts.ts': CONTRACTS };
  const nameOf = (at: number) => `C${at}${specs[at].suffix}`;
  for (const [at, { file, modifier, extendsBase, implemented, parameters, statics }] of specs.entries()) {
    const up = '../'.repeat(file.split('/').length);
    const typeOf = (type) =>
      typeof type === 'string'
        ? type
        : `import('${up}features/${specs[type % specs.length].file}.js').${nameOf(type % specs.length)}`;
    const list = parameters.map(
      ([shape, type], index) => `readonly p${index}: ${shape.replace(/\bT\b/, typeOf(type))}`,
    );
    files[`features/${file}.ts`] ??= `import type { Keyed, Lazy } from 'scanwire';
      import * as c from '${up}contracts.js';
      export interface Twin {}\n`;
    files[`features/${file}.ts`] +=
      `export ${modifier} class ${nameOf(at)} ${extendsBase ? 'extends c.Base' : ''} ${implemented.length > 0 ? `implements ${implemented}` : ''}` +
      ` { ${statics} constructor(${list}) { ${extendsBase ? 'super();' : ''} } }${at % 2 ? '\n' : ' '}`;
    files['features/index.ts'] = `export * from './${file}.js';`;
  }
  return files;
}

function wiringOf(start, specs, contracts) {
  let chain = start.from('features');
  for (const [at, { filter, selector, lifetime, source }] of specs.entries()) {
    const rule = (source && at > 0 ? chain.from(source) : chain).addClasses((c) =>
      FILTERS[filter](c, contracts),
    );
    chain = rule[selector]().withLifetime(lifetime).optional();
  }
  return chain;
}

function attempt(work: () => unknown) {
  try {
    return work();
  } catch (error) {
    if (error instanceof ScanwireError) return error.message;
    throw error;
  }
}

function shapeOf(value: unknown) {
  if (typeof value !== 'object' || value === null) return typeof value;
  return [value.constructor.name, ...Object.values(value).map(shapeOf)];
}

/** All that a user can see of a scan: its report, what contracts mean, and the objects or the errors of a build. */
async function outcomeOf(wiring, { Base, Tokened }) {
  const services = new ServiceCollection();
  const report = await wiring.into(services);
  const names = ['Root', 'Plain', 'Deep.Plain', 'Tokened', 'Box', 'Texts', 'Twin'];
  const asked = [Base, Tokened, contract('Twin', 'a/one'), ...names.map((name) => contract(name))];
  return {
    table: String(report),
    classes: report.registrations.map((each) => each.class),
    skipped: report.skipped,
    warnings: report.warnings.map(({ message }) => message),
    inspected: await wiring.inspect(),
    bound: asked.map((service) => attempt(() => services.has(service))),
    built: attempt(() => {
      const scope = services.build({ onWarning: 'ignore' }).createScope();
      return asked.map((service) => attempt(() => scope.getAll(service).map(shapeOf)));
    }),
  };
}

test('the disk, a warm cache and a catalog agree on generated projects', async () => {
  const seen = { wired: 0, refused: 0 };
  const property = fc.asyncProperty(classes, rules, async (classSpecs, ruleSpecs) => {
    const project = new Project(sourcesOf(classSpecs));
    const contracts = await moduleOf(project, 'contracts.ts');
    // Random rules draw warnings, which are compared as part of the outcome.
    const wiring = wiringOf(
      scanOf(project, { cache: project.path('.cache'), onWarning: 'ignore' }),
      ruleSpecs,
      contracts,
    );
    // A snapshot does not trust a package.json that was just written.
    vi.setSystemTime(vi.getRealSystemTime() + 60_000);
    const cold = await outcomeOf(wiring, contracts);
    // The cached facts, and the snapshot that the first scan made of them.
    expect(readdirSync(project.path('.cache'))).toHaveLength(2);
    expect(await outcomeOf(wiring, contracts)).toEqual(cold);
    expect(await outcomeOf(wiring.using(await catalogOf(project, wiring)), contracts)).toEqual(cold);
    if (cold.classes.length > 0) seen[typeof cold.built === 'string' ? 'refused' : 'wired']++;
  });
  await fc.assert(property, { seed: 4, numRuns: Number(process.env.CATALOG_RUNS ?? 60), endOnFailure: true });
  expect(seen.wired).toBeGreaterThan(5);
  expect(seen.refused).toBeGreaterThan(5);
});
