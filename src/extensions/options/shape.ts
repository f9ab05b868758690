import { fieldNames, isGroup, valueIn } from './groups.js';
import type { Path } from './groups.js';

export const PRIMITIVES = ['string', 'number', 'bigint', 'boolean'] as const;

/** `opaque` is what no text can stand for, such as a function or a Buffer. */
export type SettingKind =
  (typeof PRIMITIVES)[number] | 'date' | 'url' | 'regexp' | 'list' | 'set' | 'group' | 'map' | 'opaque';

/** What is known of a setting's type, from a default, a schema or a parameter. A type may be recursive, so parts are lazy. */
export interface Shape {
  /** Several for a union, and none when the type is unknown. */
  readonly kinds?: readonly SettingKind[];
  /** Which texts its string kind takes, as `'auto'` does in `number | 'auto'`. The default is all. */
  readonly takesText?: (text: string) => boolean;
  /** All the values that it can have, where its type is a union of literals. */
  readonly choices?: readonly unknown[];
  /** True for a parameter's type, which is certain. A number then becomes a declared string, and `null` passes. */
  readonly isDeclared?: boolean;
  /** An empty variable, and the `tcp://…` that Kubernetes sets as a service's port, leave it as it is. */
  readonly ignoresStrays?: boolean;
  readonly members?: ReadonlyMap<string, Shape>;
  /** Of a list's items, or of a group's members beyond the known ones. */
  readonly others?: Shape;
  /** A schema will validate the value, and may accept what cannot be converted. */
  readonly validated?: boolean;
}

export function shapeOfDefault(value: unknown): Shape {
  if (Array.isArray(value)) return shapeOfCollection('list', value);
  if (value instanceof Set) return shapeOfCollection('set', [...value]);
  if (value instanceof Map) return shapeOfMap(value);
  if (value instanceof Date) return { kinds: ['date'] };
  if (value instanceof URL) return { kinds: ['url'] };
  if (value instanceof RegExp) return { kinds: ['regexp'] };
  if (isGroup(value)) {
    const names = fieldNames(value);
    return {
      kinds: ['group'],
      get members() {
        return new Map(names.map((name) => [name, shapeOfDefault(valueIn(value, [name]))]));
      },
      others: names.length === 0 ? {} : undefined,
    };
  }
  if (value === undefined || value === null) return {};
  return { kinds: [PRIMITIVES.find((kind) => typeof value === kind) ?? 'opaque'] };
}

function shapeOfCollection(kind: SettingKind, items: readonly unknown[]): Shape {
  return {
    kinds: [kind],
    get others() {
      return new Set(items.map((item) => typeof item)).size === 1 ? shapeOfDefault(items[0]) : {};
    },
  };
}

function shapeOfMap(map: ReadonlyMap<unknown, unknown>): Shape {
  return {
    kinds: ['map'],
    get members() {
      const named = [...map].filter(([key]) => typeof key === 'string' || typeof key === 'number');
      return new Map(named.map(([key, each]) => [String(key), shapeOfDefault(each)]));
    },
    get others() {
      return shapeOfCollection('map', [...map.values()]).others;
    },
  };
}

/** The shape of a configuration that holds `shape` at a path. */
export function nestedShape(path: Path, shape: Shape): Shape {
  return path.reduceRight<Shape>(
    (inner, name) => ({ kinds: ['group'], members: new Map([[name, inner]]) }),
    shape,
  );
}

export function shapeAt(shape: Shape | undefined, path: Path): Shape | undefined {
  return path.reduce((outer, name) => outer?.members?.get(name), shape);
}

export function describesGroup({ kinds = [] }: Shape): boolean {
  return kinds.includes('group') || kinds.includes('map');
}

/** Adds the keys that a value has, so that a variable reaches `eu-west` and adds no `euWest` beside it. */
export function withKeysOf(shape: Shape, value: unknown, isOpen = true): Shape {
  if (!(isGroup(value) || value instanceof Map) || (shape.kinds?.length && !describesGroup(shape)))
    return shape;
  const { kinds, members: known, others } = shape;
  return {
    kinds: kinds?.length ? kinds : ['group', 'string'],
    others,
    get members() {
      const members = new Map(known);
      const entries = isGroup(value)
        ? Object.keys(value).map((name) => [name, valueIn(value, [name])] as const)
        : value;
      for (const [name, each] of entries) {
        const member = members.get(name) ?? others ?? (isOpen ? { ignoresStrays: true } : undefined);
        if (member && typeof name === 'string') members.set(name, withKeysOf(member, each));
      }
      return members;
    },
  };
}

export function takesText(shape: Shape, text: string): boolean {
  return Boolean(shape.kinds?.includes('string')) && (shape.takesText?.(text) ?? true);
}

/** Combines two descriptions of one setting. Where both give its kinds, `over` wins. */
export function overlayShapes(under: Shape, over: Shape): Shape {
  return joinShapes(under, over, over.kinds?.length ? over : under, overlayShapes);
}

/** The shape of a union of the two. */
export function uniteShapes(one: Shape, other: Shape): Shape {
  const kinds = [...new Set([...(one.kinds ?? []), ...(other.kinds ?? [])])];
  const either = (text: string): boolean => takesText(one, text) || takesText(other, text);
  return joinShapes(one, other, { kinds, takesText: either }, uniteShapes);
}

function joinShapes(one: Shape, other: Shape, own: Shape, join: (one: Shape, other: Shape) => Shape): Shape {
  return {
    kinds: own.kinds,
    takesText: own.takesText,
    choices: own.choices,
    isDeclared: own.isDeclared,
    ignoresStrays: own.ignoresStrays,
    validated: other.validated ?? one.validated,
    get members() {
      const members = new Map(one.members);
      for (const [name, each] of other.members ?? []) members.set(name, join(members.get(name) ?? {}, each));
      return members;
    },
    get others() {
      const [first, second] = [one.others, other.others];
      return first && second ? join(first, second) : (first ?? second);
    },
  };
}
