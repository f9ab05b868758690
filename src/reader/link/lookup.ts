import type { ValueLocation } from '../../model/declaration.js';
import { languageOf } from '../../project/module-names.js';
import { isReference } from '../syntax/facts.js';
import type { NameFacts, Reference } from '../syntax/facts.js';
import { entityIn, exportOf, membersOf, placeIn, remember } from './graph.js';
import type { Entity, Module, UnreadName, NameScope, ImportTarget } from './graph.js';
import { starsOf } from './stars.js';

/** One name can stand for a type and for an unrelated value. */
export type Meaning = 'type' | 'value';

/** A look-up of a value goes on past `let a = b`. One of a variable stops there, since `a` may be assigned again. */
type Sought = Meaning | 'variable';

/** What a look-up learnt from the imports and exports that it followed. */
export interface Route {
  /** The first package that it entered, and the name that it asked of it. */
  readonly entered?: { readonly package: string; readonly name: string | undefined };
  /** How to import the value from a package. A type-only import or export on the way clears it. */
  readonly location?: ValueLocation;
  readonly typeOnly?: boolean;
  /** A file on the way uses it in a manner that could attach marks. */
  readonly touched?: boolean;
}

/** Where a name leads: to a declaration, to a whole module, into a package that is not read, or nowhere. */
export type Found =
  /** `rest` is what remains of a name that goes on inside a value or an enum. */
  | { readonly entity: Entity; readonly route: Route; readonly rest?: readonly string[] }
  | { readonly namespace: NameScope; readonly route: Route }
  | { readonly unread: UnreadName }
  | UnresolvedName;

/** Why a name leads nowhere. */
export interface UnresolvedName {
  readonly problem: string;
  /** What was asked of the module where it failed. */
  readonly name?: string;
  /** A file on the way is missing or faulty, and the name may be a value's. */
  readonly unreadable?: boolean;
  /** The module was read, and lacks the name. */
  readonly notExported?: boolean;
  /** It was a limit that ended the search. */
  readonly pastLimit?: boolean;
}

type Step = (() => void) | Found;

const START: Route = {};
const NOT_EXPORTED: Found = { problem: 'it is not exported' };

/** Following `import A = A.B` would lengthen the name without end. */
const MAX_NAME_PARTS = 32;
/** Only a look-up of more steps than this pays for detecting circles. */
const UNCHECKED_STEPS = 16;

/** What a name, written in a scope, stands for. `local` gives up rather than read a third party's package. */
export function lookUpName(scope: NameScope, reference: Reference, meaning: Sought, local = false): Found {
  const direct = meaning === 'type' && directType(scope, reference);
  if (direct) return direct;
  const search = new Search(meaning, local);
  search.follow(scope, reference, [], START);
  return (
    search.run() ?? { problem: `${reference.path.join('.')} (${scope.module.shown}) leads to no declaration` }
  );
}

/** Most type names are declared in the same file, or in the project file that it imports them from. */
function directType(scope: NameScope, { path, from, typeOnly }: Reference): Found | undefined {
  const local = from === undefined && !typeOnly && path.length === 1 ? entityIn(scope, path[0]!) : undefined;
  if (!local || local.binding.touched) return undefined;
  const imported = local.binding.import;
  if (has(local.binding, 'type')) return imported ? undefined : { entity: local, route: START };
  if (imported?.from === undefined || imported.path.length !== 1) return undefined;

  const { module } = scope;
  const target = module.linker.targetOf(module, imported.from);
  const holder =
    target.package || target.untyped || target.scopes.length !== 1 ? undefined : target.scopes[0]!;
  const exported = holder && exportOf(holder, imported.path[0]!);
  if (!exported || exported.from !== undefined || exported.path.length !== 1) return undefined;
  const entity = entityIn(holder, exported.path[0]!);
  if (!entity || entity.binding.import || !has(entity.binding, 'type')) return undefined;
  return { entity, route: through(exported, through(imported, START)) };
}

/** What a scope exports under a name. */
export function lookUpExport(
  scope: NameScope,
  path: readonly string[],
  meaning: Sought,
  local = false,
): Found {
  // Most exports are declared on the spot, and a scan looks at every one.
  const exported = path.length === 1 ? exportOf(scope, path[0]!) : undefined;
  const isLocal = exported && exported.from === undefined && exported.path.length === 1;
  const entity = isLocal && entityIn(scope, exported.path[0]!);
  if (entity && !entity.binding.import && !entity.binding.value) {
    return has(entity.binding, meaning) ? { entity, route: through(exported, START) } : NOT_EXPORTED;
  }
  const search = new Search(meaning, local);
  search.exported(scope, path, START);
  return search.run() ?? NOT_EXPORTED;
}

function has(binding: NameFacts, meaning: Sought): boolean {
  if (binding.class || binding.enum) return true;
  return !!(meaning === 'type'
    ? (binding.interface ?? binding.alias ?? binding.namesInstances)
    : (binding.value ?? binding.namespace));
}

function through({ typeOnly }: Reference, route: Route): Route {
  return typeOnly ? { ...route, typeOnly, location: undefined } : route;
}

/** Whether an import leads into an installed package that is neither the importer's own nor in its npm scope. */
export function isThirdParty({ package: named, scopes: [scope] }: ImportTarget, importer: Module): boolean {
  if (!named || scope?.module.package?.installed === false) return false;
  const { installed, name } = importer.package ?? {};
  if (name === 'node') return !named.name.startsWith('node:');
  return !installed || name?.split('/')[0] !== named.name.split('/')[0];
}

/** JavaScript that is read for lack of a declaration file: the target itself, or what its `export *` leads to. */
function scriptBehind({ scopes }: ImportTarget): Module | undefined {
  const reached = new Set(scopes);
  for (const scope of reached) {
    if (languageOf(scope.module.file) === 'javascript') return scope.module;
    for (const { from } of scope.facts.stars ?? []) {
      const target = scope.module.linker.targetOf(scope.module, from!);
      if (!target.package) for (const next of target.scopes) reached.add(next);
    }
  }
  return undefined;
}

/** A depth-first search with a stack of its own, so that a chain of re-exports can be of any length. */
class Search {
  /** What to try next comes last. A method pushes its fall-backs before its first choice. */
  readonly #steps: Step[] = [];
  #seen: Map<NameScope, Set<string>> | undefined;
  #taken = 0;
  #problem: Found | undefined;

  constructor(
    private readonly meaning: Sought,
    private readonly local: boolean,
  ) {}

  run(): Found | undefined {
    for (let step; (step = this.#steps.pop());) {
      if (typeof step === 'function') step();
      else if ('problem' in step) this.#problem ??= step;
      else return step;
    }
    return this.#problem;
  }

  follow(scope: NameScope, reference: Reference, rest: readonly string[], before: Route): void {
    const path = [...reference.path, ...rest];
    const route = through(reference, before);
    this.#steps.push(() => {
      if (reference.from === undefined) this.named(scope, path, route);
      else this.imported(scope, reference, path, route);
    });
  }

  exported(scope: NameScope, path: readonly string[], route: Route): void {
    if (this.isRepeat(scope, 'export', path)) return;
    const { assigned } = scope.facts;
    const [name] = path;
    const reference = name === undefined ? undefined : exportOf(scope, name);
    if (reference) {
      // An exported name never stands for an outer one, even when it lacks the meaning that is looked for.
      const local = reference.from === undefined ? entityIn(scope, reference.path[0]!) : undefined;
      if (!local) return this.follow(scope, reference, path.slice(1), route);
      this.inside(local, [...reference.path.slice(1), ...path.slice(1)], through(reference, route));
      return;
    }
    if (name === undefined && !assigned) {
      if (this.meaning !== 'type') this.#steps.push({ namespace: scope, route });
      return;
    }
    if (name === 'default' && (assigned || path.length > 1)) {
      // The default import of CommonJS is the module itself.
      const { location } = route;
      const isAsked = location?.path.length === path.length && location.path[0] === 'default';
      const direct = isAsked ? { ...route, location: { ...location, path: path.slice(1) } } : route;
      return this.exported(scope, path.slice(1), direct);
    }
    if (assigned) this.follow(scope, assigned, path, route);
    const stars = name === undefined || name === 'default' ? undefined : starsOf(scope);
    const provider = stars?.providerOf(name!);
    // A package without types seems to have every name, so it is asked last.
    const candidates = provider ? [provider] : (stars?.opaque.toReversed() ?? []);
    const bottom = this.#steps.length;
    for (const { scope: barrel, reference: star, typeOnly } of candidates) {
      this.follow(barrel, typeOnly ? { ...star, typeOnly } : star, path, route);
      const isUntyped = barrel.module.linker.targetOf(barrel.module, star.from!).untyped;
      if (isUntyped) this.#steps.splice(bottom, 0, this.#steps.pop()!);
    }
  }

  private named(start: NameScope, path: readonly string[], route: Route): void {
    const [name] = path;
    if (name === undefined || this.isRepeat(start, 'name', path)) return;
    const { module } = start;
    for (let scope: NameScope | undefined = start; scope; scope = scope.parent) {
      const entity = entityIn(scope, name);
      if (entity && this.inside(entity, path.slice(1), route)) return;
      // The other parts of an ambient module, or the module that it augments, are in scope too.
      if (scope.specifier === undefined || scope.namespaces.length > 0) continue;
      const parts = module.linker.targetOf(module, scope.specifier).scopes;
      const part = parts.find((each) => each !== scope && exportOf(each, name));
      if (part) return this.exported(part, path, route);
    }
    this.#steps.push({ unread: { path } });
    for (const scope of module.linker.globalScopes(module, name).toReversed()) {
      const entity = entityIn(scope, name);
      if (entity) this.inside(entity, path.slice(1), route);
    }
  }

  /** Looks for `rest` inside an entity. False when the entity lacks the wanted meaning, so that outer scopes are asked. */
  private inside(entity: Entity, rest: readonly string[], before: Route): boolean {
    const { binding, scope } = entity;
    const route = binding.touched && binding.import ? { ...before, touched: true } : before;
    const pending = this.#steps.length;
    const isOwn = has(binding, this.meaning);
    if (isOwn && (rest.length === 0 || binding.enum || this.meaning !== 'type')) {
      this.#steps.push(rest.length === 0 ? { entity, route } : { entity, route, rest });
    }
    const { value } = binding;
    if (binding.import && !(isOwn && rest.length === 0)) this.follow(scope, binding.import, rest, route);
    else if (this.meaning === 'value' && isReference(value)) this.follow(scope, value, rest, route);
    const members = rest.length > 0 ? membersOf(entity) : undefined;
    if (members) this.#steps.push(() => this.exported(members, rest, route));
    return this.#steps.length > pending;
  }

  private imported(scope: NameScope, reference: Reference, path: readonly string[], before: Route): void {
    const { module } = scope;
    const specifier = reference.from!;
    const target = module.linker.targetOf(module, specifier);
    const where = (): string => placeIn(module, reference.line);
    const name = path.at(-1) === 'default' ? undefined : path.join('.');
    if (target.problem) {
      this.#steps.push({
        problem: `${where()} imports "${specifier}", which ${target.problem}`,
        unreadable: !before.typeOnly,
        name,
      });
      return;
    }
    let route = before;
    if (target.package) {
      const importer = module.runtimeFile ?? module.file;
      const location =
        before.location ?? (target.package.installed ? { module: specifier, importer, path } : undefined);
      route = {
        ...before,
        location,
        entered: before.entered ?? { package: target.package.name, name: path.at(-1) },
      };
    }
    const isSkipped = this.local && isThirdParty(target, module);
    if (target.untyped || isSkipped)
      this.#steps.push({
        unread: { specifier, path, location: route.location, strayIn: target.stray ? module : undefined },
      });
    else {
      this.#steps.push(() => {
        const wanted = path[0] === 'default' ? 'default export' : `${this.meaning} named ${path.join('.')}`;
        const script = this.meaning === 'type' ? scriptBehind(target) : undefined;
        const hint = script ? `: ${script.shown} has no .d.ts, so compile it with "declaration": true` : '';
        const problem = `${where()} imports "${specifier}", which has no ${wanted}${hint}`;
        // A build may strip a type, and another file may add one to a package.
        const notExported = !script && !target.package && languageOf(module.file) === 'source';
        this.#problem ??= { problem, name, notExported };
      });
    }
    if (isSkipped || (target.untyped && this.meaning === 'type')) return;
    for (const part of target.scopes.toReversed()) this.#steps.push(() => this.exported(part, path, route));
  }

  private isRepeat(scope: NameScope, kind: string, path: readonly string[]): boolean {
    if (++this.#taken < UNCHECKED_STEPS) return false;
    const seen = remember((this.#seen ??= new Map<NameScope, Set<string>>()), scope, () => new Set<string>());
    if (path.length > MAX_NAME_PARTS) {
      const problem = `${scope.module.shown} leads to a name of more than ${MAX_NAME_PARTS} parts`;
      this.#problem = { problem, pastLimit: true };
      return true;
    }
    return seen.size === seen.add(`${kind} ${path.join('.')}`).size;
  }
}
