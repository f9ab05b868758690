import type { Path } from './groups.js';
import type { StandardSchema } from './schema.js';
import type { Shape } from './shape.js';

type Keys = Map<string, Keys>;

/** Ends the probing of a recursive schema. */
const DEEPEST = 5;

/** What libraries read of any value, to tell a promise or an array. */
const NO_KEYS: readonly string[] = ['then', 'catch', 'length', 'toJSON'];

/**
 * `BASE_URL` can reach `baseURL` only if the schema's keys are known, and a valibot schema cannot list them. So this
 * validates an object that notes which keys are read. `valueAt` gives the configured value of a key.
 */
export function probeKeys(schema: StandardSchema, valueAt?: (path: Path) => unknown): Shape {
  const found: Keys = new Map();
  const probe = (keys: Keys, path: Path, isSecondRound: boolean): object => {
    const isKey = (name: string | symbol): name is string =>
      typeof name === 'string' && !(name in {}) && !NO_KEYS.includes(name) && path.length < DEEPEST;
    const get = (target: object, name: string | symbol): unknown => {
      if (!isKey(name)) return Reflect.get(target, name);
      const inner = keys.get(name) ?? (new Map() as Keys);
      const isTag = isSecondRound && keys.size === 1 && keys.has(name) && inner.size === 0;
      keys.set(name, inner);
      return (isTag ? valueAt?.([...path, name]) : undefined) ?? probe(inner, [...path, name], isSecondRound);
    };
    return new Proxy({}, { get, has: (target, name) => isKey(name) || name in target });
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
  if (valueAt && hasLoneKey(found)) validate(true);
  return shapeOfKeys(found);
}

function hasLoneKey(keys: Keys): boolean {
  return [...keys.values()].some((inner) => (keys.size === 1 && inner.size === 0) || hasLoneKey(inner));
}

function shapeOfKeys(keys: Keys): Shape {
  if (keys.size === 0) return {};
  const members = new Map([...keys].map(([name, inner]) => [name, shapeOfKeys(inner)]));
  // It may be a union, with a branch that takes plain text.
  return { kinds: ['group', 'string'], members, validated: true };
}
