// Random applications with every form of parameter and every kind of function, whose lookups overlap.
// No model says what they do: the container and compiled wiring are held against each other.
import fc from 'fast-check';

const SERVICES = [0, 1, 2, 3, 4, 5];
/** Services below this are never scoped, and the others never singletons, so that none is captive. */
const FIRST_SCOPED = 3;

const service = fc.constantFrom(...SERVICES);
const sometimes = fc.constantFrom(false, false, true);
const ticks = fc.nat(4);
const how = fc.constantFrom('one', 'one', 'optional', 'all');
const FORMS = ['plain', 'plain', 'plain', 'bag', 'field', 'promise', 'promise'];
const DEFERRED = ['lazy', 'function', 'promising', 'keyed', 'provider'];
const needs = fc.array(
  fc.record({ service, how, form: fc.constantFrom(...FORMS, ...DEFERRED), isUsedAtOnce: fc.boolean() }),
  { maxLength: 4 },
);
const part = {
  kind: fc.constantFrom(
    ...'class class class class class factory factory asyncFactory asyncFactory method asyncMethod value'.split(
      ' ',
    ),
  ),
  isTransient: fc.boolean(),
  isEager: sometimes,
  /** A value is an input, or else an export. */
  isInput: fc.boolean(),
  /** A factory function gives nothing. */
  isEmpty: fc.constantFrom(false, false, false, false, true),
  dispose: fc.constantFrom(undefined, undefined, undefined, false, 'function'),
  needs,
  ticks,
};

export const livelyWorlds = fc.record({
  parts: fc.tuple(...SERVICES.map((at) => fc.record({ ...part, service: fc.constant(at) }))),
  extras: fc.array(fc.record({ ...part, service, key: fc.constantFrom(undefined, 'k') }), { maxLength: 4 }),
  decorators: fc.array(fc.record({ service, needs, isFunction: fc.boolean() }), { maxLength: 3 }),
  initializers: fc.array(fc.record({ service, needs, ticks }), { maxLength: 2 }),
  failures: fc.record({
    making: fc.array(fc.nat(60), { maxLength: 2 }),
    disposing: fc.array(fc.nat(30), { maxLength: 2 }),
  }),
  requests: fc.array(
    fc.record({
      scope: fc.nat(2),
      service,
      call: fc.constantFrom('get', 'getAll', 'getAsync', 'getAsync', 'getAllAsync'),
      ticks,
    }),
    { minLength: 6, maxLength: 14 },
  ),
  /** The first scope ends before this request, whatever is under way in it. */
  earlyEnd: fc.nat(24),
});

const PRELUDE = `import { ServiceProvider, all, inject, keyed, optional, token, use } from 'scanwire';
void [ServiceProvider, all, inject, keyed, optional, use];
export const run = {
  make: (_name: string, _args: unknown[], _consumer?: string): object => ({}),
  note: (_text: string, _work: () => unknown, _atOnce: boolean): void => {},
};
export const inputs: Record<string, object> = {};
export async function pause(ticks: number): Promise<void> { while (ticks--) await null; }
export function end(made: object): void { run.note('end', () => made, true); }
/** The entries of static inject for the forms that otherwise only a scan can read. */
export const wrapped = (kind: string, entry: any): any => ({ ...entry, dependency: { kind, of: entry.dependency } });
export const bag = (entry: any): any => ({ ...entry, dependency: { kind: 'object', properties: [{ name: 'item', dependency: entry.dependency }] } });
${SERVICES.map((at) => `type S${at} = { service: ${at} }; export const S${at} = token<S${at}>('S${at}');`).join('\n')}`;

/** What a part takes is below it. Only what it asks for later may be above, which can close a loop. */
function allowedNeeds({ service: own, needs }, mayDefer: boolean) {
  return needs.filter(
    ({ service, form }) =>
      service < own ||
      (mayDefer && DEFERRED.includes(form) && (own >= FIRST_SCOPED || service < FIRST_SCOPED)),
  );
}

/** A need as an entry of `inject`, as a type, and as the code that uses the parameter `name`. */
function parameterOf({ service, how, form }, name: string) {
  const S = `S${service}`;
  const entry = { one: `use(${S})`, optional: `optional(${S})`, all: `all(${S})` }[how];
  const type = { one: S, optional: `${S} | undefined`, all: `${S}[]` }[how];
  const forms = {
    bag: [`bag(${entry})`, `{ item${how === 'optional' ? '?' : ''}: ${type} }`, `${name}.item`],
    promise: [`wrapped('promise', ${entry})`, `Promise<${type}>`, name],
    lazy: [`wrapped('lazy', ${entry})`, `{ readonly value: ${type} }`, `${name}.value`],
    function: [`wrapped('function', ${entry})`, `() => ${type}`, `${name}()`],
    promising: [`wrapped('function', wrapped('promise', ${entry}))`, `() => Promise<${type}>`, `${name}()`],
    keyed: [`keyed(${S})`, `{ get(key: string): ${S} }`, `${name}.get('k')`],
    provider: [
      'ServiceProvider',
      'ServiceProvider',
      `${name}.${how === 'all' ? 'getAllAsync' : 'getAsync'}(${S})`,
    ],
  };
  const [asEntry, asType, use] = forms[form] ?? [entry, type, name];
  return { entry: asEntry, declared: `${name}: ${asType}`, use };
}

function signatureOf(name: string, needs) {
  const parameters = needs.map((need, at) => ({ ...need, ...parameterOf(need, `p${at}`) }));
  return {
    inject: `[${parameters.map(({ entry }) => entry)}]`,
    declared: parameters.map(({ declared }) => declared).join(', '),
    uses: parameters
      .map(({ use, isUsedAtOnce }, at) => `run.note('${name}.${at}', () => ${use}, ${isUsedAtOnce});`)
      .join(' '),
  };
}

function classOf(name: string, service: number, needs) {
  const { inject, declared, uses } = signatureOf(
    name,
    needs.filter(({ form }) => form !== 'field'),
  );
  const fields = needs.filter(({ form }) => form === 'field').map((need, at) => parameterOf(need, `f${at}`));
  return `export class ${name} {
    static inject: unknown[] = ${inject};
    readonly service = ${service};
    ${fields.map(({ declared }) => `declare ${declared};`).join(' ')}
    constructor(${declared}) {
      ${uses}
      Object.assign(this, run.make('${name}', []));
      run.note('${name} fields', () => [${fields.map((_, at) => `this.f${at}`)}], false);
    }
  }
  ${fields.map(({ entry }, at) => `inject(${entry})(${name}.prototype, 'f${at}');`).join(' ')}`;
}

/** The lookups of a function, in the provider that it is handed. */
function lookupsOf(part, awaits: boolean): string {
  const lookup = ({ service, how }) =>
    `${awaits ? 'await ' : ''}from.${how === 'all' ? 'getAll' : 'get'}${awaits ? 'Async' : ''}(S${service})`;
  return `[${allowedNeeds(part, false).slice(0, 2).map(lookup)}]`;
}

const isReadyValue = ({ kind, key, service }) => kind === 'value' && !key && service < FIRST_SCOPED;

/** The declaration of a part, and the statement that registers it. */
function partOf(part, name: string, modules: string[]): [string, string] {
  const { kind, service, key, isTransient, ticks } = part;
  const S = `S${service}`;
  const lifetime = isTransient ? 'transient' : service < FIRST_SCOPED ? 'singleton' : 'scoped';
  const awaits = kind.startsWith('async');
  const [async, pause, result] = awaits ? ['async', `await pause(${ticks});`, `Promise<${S}>`] : ['', '', S];
  const options = [
    key && `key: '${key}'`,
    part.isEager && lifetime === 'singleton' && 'eager: true',
    part.dispose !== undefined && `dispose: ${part.dispose && 'app.end'}`,
  ].filter(Boolean);
  if (isReadyValue(part))
    return [
      `export const ${name} = { service: ${service} as const, id: '${name}', dispose: () => end(${name}) };
      ${part.isInput ? `inputs['${name}'] = ${name};` : ''}`,
      `services.addValue(app.${S}, ${part.isInput ? `input('${name}')` : `app.${name}`});`,
    ];
  if (/factory/i.test(kind))
    return [
      `export ${async} function ${name}(from: ServiceProvider, key: unknown, consumer?: { name: string }): ${result.replace(S, `${S} | null`)} {
        ${pause} void from;
        const args: unknown[] = ${lookupsOf(part, awaits)};
        const made = run.make('${name}' + (key ?? ''), args, consumer?.name);
        return ${part.isEmpty ? '(void made, null)' : `{ service: ${service}, ...made }`};
      }`,
      `services.add${awaits ? 'Async' : ''}Factory(app.${S}, app.${name}, { ${[...options, `lifetime: '${lifetime}'`]} });`,
    ];
  if (/method/i.test(kind)) {
    const { inject, declared, uses } = signatureOf(name, allowedNeeds(part, true));
    // The later of two modules wins only by depending on the other.
    const earlier = modules.splice(0, 1, name);
    return [
      `export class ${name} {
        static dependsOn: unknown[] = [${earlier}];
        static factories: object = { make: { as: ${S}, key: ${key && `'${key}'`}, lifetime: '${lifetime}', inject: ${inject} } };
        register() {}
        ${async} make(${declared}): ${result} { ${pause} ${uses} ${pause} return { service: ${service}, ...run.make('${name}', []) }; }
      }`,
      `await scan().fromClasses(app.${name}).addModules().into(services);`,
    ];
  }
  const add = { singleton: 'addSingleton', scoped: 'addScoped', transient: 'addTransient' }[lifetime];
  return [
    classOf(name, service, allowedNeeds(part, true)),
    `services.${add}(app.${S}, app.${name}, { ${options} });`,
  ];
}

function decoratorOf(decorator, name: string): [string, string] {
  const { service, isFunction } = decorator;
  const inner = { service, how: 'one', form: 'plain', isUsedAtOnce: true };
  // One that takes no lookups passes the inner object on.
  const made =
    decorator.needs.length === 0
      ? 'inner'
      : `{ ...inner, ...run.make('${name}', [inner, ${lookupsOf(decorator, false)}]) }`;
  return [
    isFunction
      ? `export function ${name}(inner: S${service}, from: ServiceProvider): S${service} { void from; return ${made}; }`
      : classOf(name, service, [inner, ...allowedNeeds(decorator, false)]),
    `services.decorate(app.S${service}, app.${name});`,
  ];
}

function initializerOf(initializer, name: string): [string, string] {
  const { service, ticks } = initializer;
  return [
    `export async function ${name}(made: S${service}, from: ServiceProvider): Promise<void> {
      await pause(${ticks}); void from;
      const args: unknown[] = ${lookupsOf(initializer, true)};
      run.note('${name}', () => [made, args], true);
    }`,
    `services.addInitializer(app.S${service}, app.${name});`,
  ];
}

/** The files of a world's application. */
export function livelySource({ parts, extras, decorators, initializers }) {
  const modules = [];
  // An initializer of nothing but ready values stops the start.
  const isReached = ({ service }) =>
    [...parts, ...extras].some((part) => part.service === service && !isReadyValue(part));
  const all = [
    ...[...parts, ...extras].map((part, at) => partOf(part, `R${at}`, modules)),
    ...decorators.map((decorator, at) => decoratorOf(decorator, `D${at}`)),
    ...initializers.filter(isReached).map((initializer, at) => initializerOf(initializer, `I${at}`)),
  ];
  return {
    'lib/app.ts': [PRELUDE, ...all.map(([declaration]) => declaration)].join('\n'),
    'wiring.ts': [
      `import * as app from './lib/app.js';\nconst services = new ServiceCollection();`,
      ...all.map(([, registering]) => registering),
      'export default services;',
    ].join('\n'),
  };
}
