import { startOrder } from '../../extensions/hosting/start-order.js';
import type { Import } from '../shared/import-finder.js';
import { Imports } from '../shared/imports.js';
import { Names, quote } from '../shared/names.js';
import type { Input } from '../../container/internal.js';
import { argumentsOf } from '../../model/service.js';
import { bracketed, indent, propertyKey } from '../shared/code.js';
import { mayBeEmpty } from './expressions.js';
import { ServiceFunctions } from './functions.js';
import type { CompiledGraph } from './graph.js';
import { HELPER_NAMES, inLanguage, printHelpers } from './helpers/helpers.js';
import type { Features } from './helpers/snippet.js';
import { Literals } from './literal-text.js';
import { Output, builtInId } from './output.js';
import type { ProjectFiles } from './project-files.js';
import { Table } from './table.js';
import { TypeNames } from './type-names.js';

/** How every compiled file starts, and so what tells one from a file that must not be overwritten. */
export const MARK = '// scanwire compiled wiring';

/** What the file declares besides helpers and service functions, and the names of its parameters. */
const OWN_NAMES: readonly string[] =
  'createProvider compiled registrations Inputs Services Service Provider ProviderScope AsyncDisposal Exported globalThis scope task waiter args made inputs error'.split(
    ' ',
  );

const LOOKS_UP: readonly Input['kind'][] = ['provider', 'function', 'lazy', 'keyed', 'factory'];

const PROVIDER_TYPES = `
/** A class, a token or a contract. */
type Service<T> =
  | (abstract new (...args: never[]) => T)
  | (NewableFunction & { readonly prototype: T })
  | { readonly '~scanwire': 'token' | 'contract'; readonly '~type'?: readonly [T] };

/** For \`await using\`, where the compiler's library has it. */
type AsyncDisposal = SymbolConstructor extends { readonly asyncDispose: infer Key }
  ? { [_ in Key & symbol]: () => Promise<void> }
  : object;

export interface Provider extends AsyncDisposal {
  get<Name extends keyof Services>(name: Name, key?: unknown): Services[Name];
  get<T>(service: Service<T>, key?: unknown): T;
  tryGet<Name extends keyof Services>(name: Name, key?: unknown): Services[Name] | undefined;
  tryGet<T>(service: Service<T>, key?: unknown): T | undefined;
  getAll<Name extends keyof Services>(name: Name, key?: unknown): Services[Name][];
  getAll<T>(service: Service<T>, key?: unknown): T[];
  getAsync<Name extends keyof Services>(name: Name, key?: unknown): Promise<Services[Name]>;
  getAsync<T>(service: Service<T>, key?: unknown): Promise<T>;
  getAllAsync<Name extends keyof Services>(name: Name, key?: unknown): Promise<Services[Name][]>;
  getAllAsync<T>(service: Service<T>, key?: unknown): Promise<T[]>;
  has(service: Service<unknown> | string, key?: unknown): boolean;
  /** Always throws: only the container can plan a class at run time. */
  create(...unsupported: unknown[]): never;
  createScope(): ProviderScope;
  /** Disposes what this provider or scope created, newest first. */
  dispose(): Promise<void>;
}

export interface ProviderScope extends Provider {
  /** Supplies this scope's value for a scope input. */
  provide<Name extends keyof Services>(name: Name, value: Services[Name]): this;
  provide<T>(service: Service<T>, value: [T][T extends unknown ? 0 : never]): this;
}`;

/** What the text depends on besides the graph. */
interface Printing {
  readonly output: Output;
  readonly types: TypeNames;
  readonly files: ProjectFiles;
  /** The inputs that the wiring names, whether this plan uses them or not. */
  readonly namedInputs: readonly string[];
  readonly hostedOrder: readonly number[];
}

/** The text of the file. `imports` has all that it may refer to, in the order of loading. */
export function printWiring(
  graph: CompiledGraph,
  files: ProjectFiles,
  imports: ReadonlyMap<unknown, Import>,
  namedInputs: readonly string[],
): string {
  const { plan } = graph;
  const { dialect } = files;
  const names = new Names([...HELPER_NAMES, ...OWN_NAMES]);
  const output = new Output(
    dialect.typeScript,
    plan.contents.types,
    names,
    new Imports(imports, dialect, names),
  );
  const types = new TypeNames(output, plan.contents.types, files);
  return print(graph, { output, types, files, namedInputs, hostedOrder: startOrder(plan) });
}

/** What people read comes first, and the helpers last. */
function print(graph: CompiledGraph, printing: Printing): string {
  const { output, types, files } = printing;
  const { commonJs } = files.dialect;
  const { typeScript } = output;
  const literals = new Literals(output, types);
  const functions = new ServiceFunctions(output, graph, types, files, literals);
  const table = new Table(output, graph, functions, literals);
  const registrations = table.printRegistrations();
  const start = graph.start.map((node) =>
    node.awaitsEachTime
      ? `await ${functions.expressions.awaited(node)};`
      : `${functions.expressions.instance(node)};`,
  );
  const services = functions.compose().map((text) => text());
  const constants = literals.printConstants();
  const used = functions.expressions.inputs;
  const inputs = new Map([
    ...used,
    ...printing.namedInputs.filter((name) => !used.has(name)).map((name) => [name, false] as const),
  ]);

  const inputMembers = (): string[] =>
    [...inputs].map(([name, isNeeded]) => {
      const type = types.ofUses(`input ${name}`);
      return isNeeded ? `${propertyKey(name)}: ${type};` : `${propertyKey(name)}?: ${type} | undefined;`;
    });
  const interfaces = typeScript
    ? [
        ...(inputs.size > 0
          ? [printInterface('The values that are known only at run time.', 'Inputs', inputMembers())]
          : []),
        printInterface('The services that can be asked for by name.', 'Services', table.printNames(types)),
      ]
    : [];
  const entry = printEntry(graph, printing, inputs, start);
  const helpers = printHelpers(output.helpers, featuresOf(graph, printing, inputs.size > 0), typeScript);
  // No other export may stand beside `export =`.
  const exporting = (text: string): string => (commonJs ? text.replace(/^export /gm, '') : text);
  return [
    `${MARK}, format 1. Generated by "scanwire compile": run that again, or take this line out to own the file.`,
    '/* eslint-disable */',
    ...output.imports.print(),
    ...interfaces.map(exporting),
    entry,
    ...constants,
    ...services,
    registrations,
    '\n// From here on, nothing is particular to this application.',
    ...(typeScript ? [exporting(PROVIDER_TYPES)] : []),
    ...helpers,
    ...(commonJs ? [printCommonJsExports(typeScript, inputs.size > 0)] : []),
    '',
  ].join('\n');
}

function printCommonJsExports(typeScript: boolean, hasInputs: boolean): string {
  if (!typeScript) return '\nmodule.exports = { createProvider };';
  return `
const compiled = { createProvider };
declare namespace compiled {
  export type { ${hasInputs ? 'Inputs, ' : ''}Provider, ProviderScope, Services };
}
export = compiled;`;
}

function printInterface(about: string, name: string, members: readonly string[]): string {
  return `\n/** ${about} */\nexport interface ${name} {${members.length > 0 ? `\n${indent(members.join('\n'))}\n` : ''}}`;
}

function printEntry(
  { nodes }: CompiledGraph,
  { output, files }: Printing,
  inputs: ReadonlyMap<string, boolean>,
  start: readonly string[],
): string {
  const typed = (text: string): string => inLanguage(text, output.typeScript);
  const isAsync = start.length > 0 || [...nodes].some((node) => node.async);
  const names = (isNeeded: boolean): string =>
    bracketed(
      '[',
      [...inputs].flatMap(([name, is]) => (is === isNeeded ? quote(name) : [])),
      ']',
    );
  const parameter =
    inputs.size > 0 ? typed(`inputs‹: Inputs›${[...inputs.values()].includes(true) ? '' : ' = {}'}`) : '';
  const scope = `new Scope(${inputs.size > 0 ? `${output.helper('checkInputs')}(inputs, ${names(true)}, ${names(false)})` : ''})`;
  const body =
    start.length === 0
      ? [`return ${scope}.provider;`]
      : [
          `const scope = ${scope};`,
          'try {',
          indent(start.join('\n')),
          '} catch (error) {',
          `  throw await ${output.helper('abandon')}(scope, error);`,
          '}',
          'return scope.provider;',
        ];
  const returns = typed(isAsync ? '‹: Promise<Provider>›' : '‹: Provider›');
  return `\n${files.dialect.commonJs ? '' : 'export '}${isAsync ? 'async ' : ''}function createProvider(${parameter})${returns} {\n${indent(body.join('\n'))}\n}`;
}

function featuresOf(graph: CompiledGraph, { hostedOrder }: Printing, inputs: boolean): Features {
  const nodes = [...graph.nodes];
  return {
    inputs,
    scopeInputs: nodes.some(({ kind }) => kind === 'input'),
    scoped: nodes.some((node) => node.scopedThrough),
    absence: nodes.some(mayBeEmpty),
    lookups: graph.hasInput(nodes, ({ kind }) => LOOKS_UP.includes(kind)),
    awaits: graph.awaited.size > 0,
    waitLoops: graph.mayWaitForItself,
    generics: graph.lookups.some(({ type, derived }) => derived || argumentsOf(type).length > 0),
    borrows: nodes.some(({ dispose }) => dispose === false),
    builtIns: nodes.some((node) => builtInId(node.class) && !graph.isInjected(node)),
    startOrder: hostedOrder.some((place, at) => place !== at) ? hostedOrder : undefined,
  };
}
