import { isBuiltin } from 'node:module';
import { runInNewContext } from 'node:vm';
import type { ExpressionOrigin, Origins, Expression } from '../../../reader/expressions/origins.js';
import {
  childrenOf,
  isClassNode,
  isFunctionNode,
  isVariableUse,
  nodesIn,
  parentOf,
  patternAround,
  treeOf,
} from '../../../reader/expressions/syntax-tree.js';
import type { Node } from '../../../reader/expressions/syntax-tree.js';
import { isLogging, memberChainFrom, memberName, writesTo } from '../../../reader/expressions/variables.js';
import { guardsOf, receiverOf, testsIn } from './guards.js';
import type { Influence } from './guards.js';
import type { RunningCode } from './running-code.js';
import { Writes } from './writes.js';

const ENVIRONMENT = /^(globalThis\.)?(process|Deno|Bun|import\.meta)\.(default\.)?(env|argv|args)(\.|$)/;
const MACHINE = /^(globalThis\.)?(os|process)\.(default\.)?(platform|arch|hostname)(\.|$)/;
const UNSTEADY_GLOBAL = /^(Date|Intl|Function|eval|globalThis|Math\.random)(\.|$)/;
const STEADY_GLOBAL = /^(URL|URLSearchParams|structuredClone|Buffer|arguments|require|module|exports)(\.|$)/;
const STEADY_BUILT_IN = /^(node:)?(path|url|util|assert|buffer|events)(\/|$)/;

/** The members of marks and conditions that name services. A package's class is as steady there as one's own. */
export const NAMES_SERVICES = /^(as|inject|implements|dependsOn|present|missing)$/;

/** A recursive function lengthens a path without end. A member that lies deeper is judged with all that is beside it. */
const DEEPEST_PATH = 8;

let languageGlobals: readonly string[] | undefined;

/** Whether an origin is `process.env`, `process.argv` or their kin. */
export function isEnvironment(origin: ExpressionOrigin): boolean {
  return ENVIRONMENT.test(globalName(origin) ?? '');
}

/** `process.env.PORT`, also where `process` is imported. */
function globalName({ node, path, module }: Expression): string | undefined {
  if (module === 'globalThis') return path.join('.');
  if (module)
    return /^(node:)?(process|os)$/.test(module)
      ? [module.replace('node:', ''), ...path].join('.')
      : undefined;
  if (node.type === 'MetaProperty') return ['import.meta', ...path].join('.');
  const isGlobal = node.type === 'Identifier' && !treeOf(node).declarationOf(node);
  return isGlobal ? [node.name, ...path].join('.') : undefined;
}

/** Searches what an expression depends on, in any file, for something that may differ on another machine. */
export class Variation {
  /** What earlier searches found to be the same everywhere. */
  readonly #steady = new Map<Node, Set<string>>();
  readonly #writes: Writes;

  constructor(
    private readonly origins: Origins,
    private readonly code: RunningCode,
    /** A call on the collection or the scan is checked by itself. */
    private readonly isWiring: (node: Node) => boolean,
    /** What the output imports is read where it runs. */
    private readonly isImported: (origin: Expression) => boolean,
  ) {
    this.#writes = new Writes(origins, code, isWiring);
  }

  /** The expression that may differ, if there is one. A function in it may be called with each of `classes`. */
  causeIn(influence: Influence, classes: readonly Expression[] = []): Node | undefined {
    const seen = new Map<Node, Set<string>>();
    for (let pending = [influence], asked; (asked = pending.pop());) {
      const next = { ...asked, path: asked.path.slice(0, DEEPEST_PATH) };
      const state = `${next.decides} ${classes.length} ${next.path.join('.')}`;
      if (this.#steady.get(next.node)?.has(state) || seen.get(next.node)?.has(state)) continue;
      seen.set(next.node, new Set(seen.get(next.node)).add(state));
      const sources = this.#sourcesOf(next, classes);
      if (sources === 'varies') return this.#shown(next);
      for (const source of sources.reverse()) pending.push(source);
    }
    for (const [node, states] of seen)
      this.#steady.set(node, new Set([...(this.#steady.get(node) ?? []), ...states]));
    return undefined;
  }

  /** `process.env.FAKE`, also for a constant that leads to it. */
  #shown({ node, path }: Expression): Node {
    const origin = this.origins.of(node, path);
    return isVariableUse(origin.node) || origin.node.type === 'MetaProperty'
      ? memberChainFrom(origin.node).node
      : node;
  }

  #sourcesOf(
    { node: start, path: given, decides }: Influence,
    classes: readonly Expression[],
  ): Influence[] | 'varies' {
    const origin = this.origins.of(start, given);
    const { node, path, module, variables } = origin;
    const part = (each: Node | Expression): Influence => ({
      ...('type' in each ? { node: each, path: [] } : each),
      decides,
    });
    const global = globalName(origin);
    if (!decides && this.isImported(origin)) return [];
    if (isEnvironment(origin) || MACHINE.test(global ?? '')) return 'varies';
    const isWhole = path.length === 0 && !module;
    const isBuilt = parentOf(start)?.type === 'NewExpression' && decides;
    if (this.isWiring(node) || isLogging(node) || (isWhole && isClassNode(node) && !isBuilt)) return [];
    const writes = [...writesTo(variables), ...this.#writes.to({ node: start, path: given })]
      .map((write) => write.node)
      .filter((write) => !this.isWiring(write))
      .flatMap((write) => [part(write), ...this.code.leadingTo(write).flatMap(guardsOf)]);

    if (global !== undefined) return decides && !isSteadyGlobal(global) ? 'varies' : writes;
    if (module) return decides && !this.#isSteadyImport(module, start) ? 'varies' : writes;
    if (node.type === 'Identifier') {
      const sources = this.#valuesOf(origin);
      if (!sources) return decides ? 'varies' : writes;
      const statics =
        path.length > 0 ? classes.flatMap((each) => this.origins.declaredMember(each, path)) : [];
      return [...[...sources, ...statics].map(part), ...writes];
    }
    // A member that the class does not declare with a value can only have been assigned.
    if (isClassNode(node) && !isWhole) return writes;
    const inside = childrenOf(node).filter((child) => child.type !== 'Identifier' || isVariableUse(child));
    const tests = testsIn(node);
    const namesServices = node.type === 'Property' && NAMES_SERVICES.test(memberName(node) ?? '');
    const members =
      node.type === 'NewExpression' && path.length > 0
        ? this.origins.declaredMember({ node: node.callee, path: [] }, path)
        : [];
    return [
      ...inside.map((child) => ({
        node: child,
        path: [],
        decides: (decides && !namesServices) || tests.includes(child),
      })),
      ...[...members, ...this.#markData(origin)].map(part),
      ...writes,
    ];
  }

  /** What a parameter or a variable that is no constant may hold. Nothing for one that a bundler defines. */
  #valuesOf({ node: declaration, path }: Expression): (Node | Expression)[] | undefined {
    const pattern = patternAround(declaration);
    const declarer = parentOf(pattern)!;
    const defaults = nodesIn(pattern).flatMap((each) =>
      each.type === 'AssignmentPattern' ? each.right : [],
    );
    if (declarer.type === 'VariableDeclarator') {
      const statement = parentOf(declarer) as Node & { declare?: boolean };
      const loop = parentOf(statement)!;
      const value = declarer.init ?? ('right' in loop ? loop.right : []);
      return statement.declare ? undefined : defaults.concat(value as []);
    }
    return [...defaults, ...this.code.argumentsFor({ declaration, path }), ...receiverOf(declarer)];
  }

  /** A function of a package is trusted only to work on what a rule hands it, as in `kebabCase(type.name)`. */
  #isSteadyImport(module: string, reference: Node): boolean {
    if (/^scanwire(\/|$)|\.json$/.test(module) || STEADY_BUILT_IN.test(module)) return true;
    const call = parentOf(reference);
    if (isBuiltin(module) || call?.type !== 'CallExpression' || call.callee !== reference) return false;
    const isParameter = (each: Node): boolean => {
      const { node } = this.origins.of(each);
      return node.type === 'Identifier' && isFunctionNode(parentOf(patternAround(node))!);
    };
    return call.arguments.some((argument) => nodesIn(argument).filter(isVariableUse).some(isParameter));
  }

  /** `Route.of(type)` gives what each `@Route(…)` was given. */
  #markData({ node, path }: ExpressionOrigin): Node[] {
    if (path[0] !== 'of' || node.type !== 'CallExpression') return [];
    return this.code.calls.flatMap(({ callee, arguments: given }) => {
      const mark = this.origins.of(callee);
      return mark.node === node && mark.path.length === 0 ? given : [];
    });
  }
}

function isSteadyGlobal(name: string): boolean {
  languageGlobals ??= Object.getOwnPropertyNames(runInNewContext('globalThis'));
  return (
    STEADY_GLOBAL.test(name) || (languageGlobals.includes(name.split('.')[0]!) && !UNSTEADY_GLOBAL.test(name))
  );
}
