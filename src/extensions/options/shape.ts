import { isGroup } from './groups.js';

export type SettingKind = 'string' | 'number' | 'bigint' | 'boolean' | 'date' | 'url' | 'list' | 'group';

/** What is known of a setting's type, from its default or its schema. A schema may be recursive, so parts are lazy. */
export interface Shape {
  /** Several for a union, and none when the type is unknown. */
  readonly kinds?: readonly SettingKind[];
  /** Which texts its string kind takes, as `'auto'` does in `number | 'auto'`. The default is all. */
  readonly takesText?: (text: string) => boolean;
  readonly members?: ReadonlyMap<string, Shape>;
  /** Of a list's items, or of a group's members beyond the known ones. */
  readonly others?: Shape;
  /** A schema will validate the value, and may accept what cannot be converted. */
  readonly validated?: boolean;
}

/** `outer` are the values that contain this one, so that a circle ends. */
export function shapeOfDefault(value: unknown, outer: readonly unknown[] = []): Shape {
  if (outer.includes(value)) return {};
  const inside = (each: unknown): Shape => shapeOfDefault(each, [...outer, value]);
  if (Array.isArray(value)) {
    const kinds = new Set(value.map((item) => typeof item));
    return { kinds: ['list'], others: kinds.size === 1 ? inside(value[0]) : {} };
  }
  if (value instanceof Date) return { kinds: ['date'] };
  if (value instanceof URL) return { kinds: ['url'] };
  if (isGroup(value)) {
    const members = new Map(Object.entries(value).map(([name, each]) => [name, inside(each)]));
    return { kinds: ['group'], members, others: members.size === 0 ? {} : undefined };
  }
  return {
    kinds: (['string', 'number', 'bigint', 'boolean'] as const).filter((kind) => typeof value === kind),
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
