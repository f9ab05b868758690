import type { Configuration } from './configuration.js';
import { valueIn } from './groups.js';
import type { Path } from './groups.js';
import type { StandardSchema } from './schema.js';
import type { Shape } from './shape.js';

/** What a schema has done with one object. */
interface Visit {
  readonly keys: Map<string, Visit>;
  isListed: boolean;
}

/** What libraries read of any value, to tell a promise or an array. They are keys once a schema asks if they exist. */
const NO_KEYS: readonly string[] = ['then', 'catch', 'length', 'toJSON'];

/**
 * `BASE_URL` can reach `baseURL` only if the schema's keys are known, and a valibot schema cannot list them. So this
 * validates an object that notes which keys are read. A recursive schema ends one group beyond what is given.
 */
export function probeKeys(
  schema: StandardSchema,
  configuration: Configuration,
  section: Path,
  defaults?: unknown,
): Shape {
  const valueAt = (path: Path): unknown =>
    configuration.read([...section, ...path]) ?? valueIn(defaults, path);
  const found: Visit = { keys: new Map(), isListed: false };
  const probe = (visit: Visit, path: Path, isSecondRound: boolean): object => {
    const { keys } = visit;
    if (path.length > 1 && !configuration.holdsBeneath([...section, ...path.slice(0, -1)])) return {};
    const isName = (name: string | symbol): name is string => typeof name === 'string' && !(name in {});
    const asked = new Set<string>();
    const get = (target: object, name: string | symbol): unknown => {
      if (!isName(name) || (NO_KEYS.includes(name) && !asked.has(name))) return Reflect.get(target, name);
      const inner = keys.get(name) ?? { keys: new Map(), isListed: false };
      const isTag = isSecondRound && keys.size === 1 && keys.has(name) && inner.keys.size === 0;
      keys.set(name, inner);
      const at = [...path, name];
      return (isTag ? valueAt(at) : undefined) ?? probe(inner, at, isSecondRound);
    };
    const has = (target: object, name: string | symbol): boolean => {
      if (!isName(name)) return name in target;
      asked.add(name);
      if (!keys.has(name)) get(target, name);
      return true;
    };
    const ownKeys = (): string[] => {
      visit.isListed = true;
      return [];
    };
    return new Proxy({}, { get, has, ownKeys });
  };
  const validate = (isSecondRound: boolean): void => {
    try {
      Promise.resolve(schema['~standard'].validate(probe(found, [], isSecondRound))).catch(() => {});
    } catch {
      // The real validation meets the same trouble, and reports it.
    }
  };
  validate(false);
  // A tagged union reads nothing but its tag, until that has a real value.
  if (hasLoneKey(found)) validate(true);
  return shapeOfVisit(found);
}

function hasLoneKey({ keys }: Visit): boolean {
  return [...keys.values()].some((inner) => (keys.size === 1 && inner.keys.size === 0) || hasLoneKey(inner));
}

function shapeOfVisit({ keys, isListed }: Visit): Shape {
  if (keys.size === 0 && !isListed) return { validated: true };
  const members = new Map([...keys].map(([name, inner]) => [name, shapeOfVisit(inner)]));
  // What is listed and asked for no key is a record.
  const others = keys.size === 0 ? { validated: true } : undefined;
  // It may be a union, with a branch that takes plain text.
  return { kinds: ['group', 'string'], members, others, validated: true };
}
