import type { CallExpression } from 'oxc-parser';
import { injectedBy } from '../../../model/dependency.js';
import { append } from '../../../model/lists.js';
import type { NamedArguments } from '../../../model/provider.js';
import type { Origins, Expression } from '../../../reader/expressions/origins.js';
import {
  bodyAround,
  closest,
  isFunctionNode,
  isVariableUse,
  nodesIn,
  treeOf,
} from '../../../reader/expressions/syntax-tree.js';
import type { Node } from '../../../reader/expressions/syntax-tree.js';
import { memberChainFrom } from '../../../reader/expressions/variables.js';
import { WiringCode } from './decisions.js';
import type { Decision } from './decisions.js';
import { LiteralCheck, anyOf } from './literals.js';
import type { LiteralVerdict } from './literals.js';
import type { Given, Recorder } from './recorder.js';
import { RunningCode } from './running-code.js';
import { NAMES_SERVICES, Variation, isEnvironment } from './variation.js';
import { Writes } from './writes.js';

/** What a wiring is made of, in the source. */
export interface WiringParts {
  readonly module: string;
  /** The project's files that ran with it. */
  readonly files: readonly string[];
  /** The classes that a scan loaded, or that the plan makes. */
  readonly classes: readonly Expression[];
  /** The exports that the output imports. */
  readonly imported: readonly Expression[];
  /** Whether the output can refer to a value. */
  canRefer(value: unknown): boolean;
}

/** Why a value cannot be written out: the expression that is no literal, or else the call. */
export interface Unwritable {
  readonly node: Node | undefined;
  /** It is a literal or an export, but the environment chose or changed it. */
  readonly varies: boolean;
}

/** The members of a class that say how it is wired, and those that only a module has. */
const MARKS = ['service', 'factories', 'inject', 'implements'];
const MODULE_SETTINGS = ['when', 'order', 'dependsOn'];

/** What the source says of the calls that a wiring made. No value is trusted for having been seen in a run. */
export class WiringSource {
  readonly literals: LiteralCheck;
  /** Those of the code that runs only while compiling. */
  readonly lostWrites: Writes;
  readonly #origins: Origins;
  /** The origins of what the output imports, with the paths that are taken of them. */
  readonly #imported = new Map<Node, string[]>();
  readonly #decisions: Decision[];
  readonly #variation: Variation;

  constructor(
    private readonly recorder: Recorder,
    private readonly parts: WiringParts,
  ) {
    const origins = (this.#origins = recorder.origins);
    const programsOf = (files: readonly string[]): Node[] =>
      files.flatMap((file) => origins.tree(file)?.program ?? []);
    const memberOf = ({ node, path }: Expression, name: string): Expression => ({
      node,
      path: [...path, name],
    });
    const nodeOf = ({ node, path }: Expression): Node => origins.of(node, path).node;
    const modules = parts.classes.filter((type) => isFunctionNode(nodeOf(memberOf(type, 'register'))));
    const registerMethods = modules.map((type) => nodeOf(memberOf(type, 'register')));
    const callers = [...recorder.calls].map(bodyAround);
    const code = new RunningCode(
      [...programsOf([parts.module, ...parts.files]), ...registerMethods, ...callers],
      origins,
    );
    const wiring = new WiringCode(origins, code, recorder.calls, registerMethods);
    const isWiring = (node: Node): boolean => wiring.isWiring(node);
    for (const part of parts.imported) {
      const { node, path } = origins.of(part.node, part.path);
      append(this.#imported, node, path.join('.'));
    }
    const exported = origins.exported(parts.module, ['default']);
    const settings = [
      ...parts.classes.flatMap((type) => MARKS.flatMap((name) => origins.declaredMember(type, [name]))),
      ...modules.flatMap((type) => MODULE_SETTINGS.flatMap((name) => origins.declaredMember(type, [name]))),
    ];

    this.literals = new LiteralCheck(origins, parts.canRefer);
    this.lostWrites = new Writes(
      origins,
      new RunningCode([...programsOf([parts.module]), ...registerMethods], origins),
      isWiring,
    );
    this.#variation = new Variation(origins, code, isWiring, (origin) => this.#isImported(origin));
    this.#decisions = [
      ...wiring.decisions(),
      ...(exported && !isFunctionNode(nodeOf(exported))
        ? [{ ...exported, decides: false, kind: 'other' as const }]
        : []),
      ...settings.map((part): Decision => ({
        ...part,
        decides: !NAMES_SERVICES.test(part.path.at(-1)!),
        kind: 'mark',
      })),
    ];
  }

  /** The expression that first gave a value to scanwire, or else that call. */
  placeOf(value: unknown): Node | undefined {
    const [given] = this.recorder.givensOf(value);
    return given && (given.part ? this.#origins.placeOf(given.part) : given.call);
  }

  /** Nothing when each call that gave this ready value wrote it as a literal, or gave an export. */
  readyValue(value: unknown): Unwritable | undefined {
    const givens = this.recorder.givensOf(value).filter(({ role }) => role === 'value');
    return this.#judge(givens, value, (part) => [part, this.literals.gives(part, value)]);
  }

  /** The same for a named argument. */
  argument(name: string, value: unknown): Unwritable | undefined {
    const isPerClass = (given: Given): boolean => typeof given.value === 'function';
    const holds = (args: NamedArguments): boolean =>
      Object.hasOwn(args, name) && Object.is(args[name], value);
    const givens = this.recorder.argumentLists.filter(
      (each) => isPerClass(each) || holds(Object(each.value) as NamedArguments),
    );
    return this.#judge(givens, value, (list, given) => {
      if (isPerClass(given)) return [list, this.literals.mayGive(list, name, value)];
      const part = { node: list.node, path: [...list.path, name] };
      return [given.isExport ? list : part, this.literals.gives(part, value)];
    });
  }

  /** Each decision that another machine may take otherwise, and the expression that makes it so. */
  varyingDecisions(): { kind: Decision['kind']; node: Node; cause: Node }[] {
    return this.#decisions.flatMap((decision) => {
      const { kind, node, path } = decision;
      const isImported = this.#isImported(this.#origins.of(node, path));
      // An export is the same key wherever it is imported. But a loop has read what it holds here.
      if (isImported && kind === 'key') return [];
      const decides = decision.decides || (isImported && kind === 'branch');
      const cause = this.#variation.causeIn(
        { ...decision, decides },
        kind === 'key' ? this.parts.classes : [],
      );
      return cause ? { kind, node: this.#origins.placeOf(decision), cause } : [];
    });
  }

  /** Where the wiring module itself reads the environment. `ignoresProfiles` excuses what only feeds `profiles`. */
  environmentReads(ignoresProfiles: boolean): Node[] {
    const tree = this.#origins.tree(this.parts.module);
    const profiles = this.#decisions.flatMap((each) =>
      ignoresProfiles && each.kind === 'profiles' ? this.#origins.placeOf(each) : [],
    );
    const feedsProfiles = (node: Node, around: readonly Node[]): boolean => {
      if (closest(node, (each) => profiles.includes(each))) return true;
      const constant = closest(node, ({ type }) => type === 'VariableDeclarator');
      if (constant?.type !== 'VariableDeclarator' || around.includes(constant)) return false;
      const uses = nodesIn(constant.id).flatMap((name) => tree!.referencesTo(name));
      return uses.length > 0 && uses.every((use) => feedsProfiles(use, [...around, constant]));
    };
    const reads = new Map<Node, Node>();
    for (const reference of tree?.nodes.filter(
      (each) => isVariableUse(each) || each.type === 'MetaProperty',
    ) ?? []) {
      const { node, path } = memberChainFrom(reference);
      const origin = this.#origins.of(reference, path);
      const isHere = treeOf(origin.node) === tree && origin.module !== 'globalThis';
      if (isEnvironment(origin) && isHere && !reads.has(origin.node) && !feedsProfiles(node, []))
        reads.set(origin.node, node);
    }
    return [...reads.values()];
  }

  /** The names in `input('…')`, also in code that did not run, as that of a module for another profile. */
  namedInputs(): string[] {
    const nodes = [this.parts.module, ...this.parts.files].flatMap(
      (file) => this.#origins.tree(file)?.nodes ?? [],
    );
    return nodes.flatMap((node) => {
      const [name] = node.type === 'CallExpression' ? node.arguments : [];
      const isInput =
        name?.type === 'Literal' && this.#origins.nameInScanwire((node as CallExpression).callee) === 'input';
      return isInput ? String(name.value) : [];
    });
  }

  #judge(
    givens: readonly Given[],
    value: unknown,
    check: (part: Expression, given: Given) => [checked: Expression, verdict: LiteralVerdict],
  ): Unwritable | undefined {
    const isReferred = injectedBy(value) !== undefined || this.parts.canRefer(value);
    const varying: LiteralVerdict[] = [];
    const verdicts = givens.map((given): LiteralVerdict => {
      if (!given.part) return isReferred || (given.call ?? false);
      const [part, verdict] = check(given.part, given);
      const cause = verdict === true && this.#variation.causeIn({ ...part, decides: false });
      if (cause) varying.push(this.#origins.placeOf(part, cause));
      return verdict;
    });
    const verdict = anyOf([...verdicts, ...varying, isReferred]);
    const [first] = givens;
    return verdict === true
      ? undefined
      : {
          node: verdict || (first?.part ? this.#origins.placeOf(first.part) : first?.call),
          varies: varying.includes(verdict),
        };
  }

  #isImported({ node, path }: Expression): boolean {
    return this.#imported.get(node)?.includes(path.join('.')) ?? false;
  }
}
