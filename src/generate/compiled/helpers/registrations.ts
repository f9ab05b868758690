import { assertOpen } from '../../../container/internal.js';
import type { Index, Registration, Scope } from './scope-types.js';
import { failure, nameOf, needsScope } from './reports.js';

export function indexOf(all: Registration[]): Index {
  const index: Index = new Map();
  const add = (id: unknown, each: Registration): unknown =>
    index.get(id)?.push(each) ?? index.set(id, [each]);
  for (const each of all) {
    if (each.service) add(each.service, each);
    if (each.name) add(each.name, each);
  }
  return index.set(undefined, all);
}

/** The registration that wins a single lookup. */
export function findOne(scope: Scope, service: unknown, key?: unknown): Registration | undefined {
  assertOpen(scope);
  const candidates = find(scope, service);
  for (let at = candidates.length - 1; at >= 0; at--) {
    const each = candidates[at]!;
    if (each.key === (key ?? undefined) && each.only !== 'list') return reachable(scope, each, service);
  }
  return undefined;
}

export function findAll(scope: Scope, service: unknown, key: unknown): Registration[] {
  assertOpen(scope);
  return find(scope, service).filter(
    (each) => each.key === (key ?? undefined) && each.only !== 'single' && reachable(scope, each, service),
  );
}

function reachable(scope: Scope, found: Registration, service: unknown): Registration {
  if (found.needsScope && scope === scope.root) throw needsScope(service);
  return found;
}

/** The registrations of a class, a token, a name or a contract. */
export function find(scope: Scope, service: unknown): Registration[] {
  return (service ? scope.runtime.index.get(service) : undefined) ?? search(scope, service);
}

/** scanwire's own classes are known by an id, so that this file need not import them. */
const builtInClasses = new Map<string, unknown>();

/** An instance of the class that the lookup was made with. */
export function builtIn(id: string): unknown {
  return new (builtInClasses.get(id) as new () => unknown)();
}

function search(scope: Scope, service: unknown): Registration[] {
  const { index, selectMember } = scope.runtime;
  const {
    '~scanwire': kind,
    '~id': id,
    name = service,
    package: holder,
    from = holder,
    args = [],
  } = Object(service);
  if (typeof service === 'function') {
    if (!Object.getOwnPropertyNames(service).includes('~id')) return [];
    builtInClasses.set(id, service);
    return index.get(id) ?? [];
  }
  if (kind === 'token') return index.get(`token ${name}`) ?? [];
  if (typeof name !== 'string' || (kind !== 'contract' && name !== service))
    throw failure(
      'invalid-argument',
      'A lookup needs a class, a token, a contract or the name of an interface.',
    );

  const slot = `contract ${name}`;
  if (!index.has(slot)) {
    const isNamed = (each: Registration): boolean => each.name === name || each.family === name;
    const all = index.get(undefined)!;
    const named = all.some(isNamed)
      ? all.filter(isNamed)
      : all.filter((each) => Object(each.service).name === name);
    if (named.length === 0) return [];
    index.set(slot, named);
  }
  const end = `/${from}`
    .replace(/\\/g, '/')
    .replace(/^\/(\.*\/)+/, '/')
    .replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
  const family = index
    .get(slot)!
    .filter((each) => !from || (each.from?.some((origin) => `/${origin}`.endsWith(end)) ?? true));
  const found = selectMember?.(family, args) ?? family;
  const names = [...new Set(found.map((each) => each.name ?? each.service))];
  if (names.length < 2) return found;
  throw failure(
    'ambiguous-contract',
    `${name} fits several types. Ask for one of: ${names.map(nameOf).join(', ')}.`,
  );
}

/** The registrations of a generic family for these type arguments. */
export function selectMember(family: Registration[], args: unknown[]): Registration[] {
  if (!family.some((each) => each.args ?? each.derived)) return family;
  const isSame = (given: unknown, known: unknown): boolean =>
    given === known ||
    ((typeof given !== 'function' || typeof known === 'string') && nameOf(given) === nameOf(known));
  const select = (wanted: unknown[], isDerived: boolean): Registration[] =>
    family.filter(
      ({ args: known = [], derived = false }) =>
        derived === isDerived &&
        known.length === wanted.length &&
        wanted.every((given, at) => isSame(given, known[at])),
    );
  const exact = select(args, false);
  if (exact.length > 0 || args.length === 0) return exact;
  for (let base = args[0]; typeof base === 'function'; base = Object.getPrototypeOf(base)) {
    const inherited = select([base], true);
    if (inherited.length === 0) continue;
    if (args.length === 1) return inherited;
    throw failure(
      'not-compiled',
      `${family[0]!.family} was not compiled for these type arguments. Give only the first.`,
    );
  }
  return select([], true);
}
