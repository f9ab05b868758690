import { isRecord } from './records.js';

export type Kind = 'string' | 'number' | 'bigint' | 'boolean' | 'date' | 'url' | 'list' | 'group';

/** What is known of a setting's type, from its default or its schema. A schema may be recursive, so parts are lazy. */
export interface Shape {
  /** Several for a union, and none when the type is unknown. */
  readonly kinds?: readonly Kind[];
  /** Which texts its string kind takes, as `'auto'` does in `number | 'auto'`. The default is all. */
  readonly takesText?: (text: string) => boolean;
  readonly members?: ReadonlyMap<string, Shape>;
  /** Of a list's items, or of a group's members beyond the known ones. */
  readonly others?: Shape;
  /** A schema will judge the value, and may accept what cannot be converted. */
  readonly judged?: boolean;
}

export function shapeOfDefault(value: unknown, holders: readonly unknown[] = []): Shape {
  if (holders.includes(value)) return {};
  const inside = (each: unknown): Shape => shapeOfDefault(each, [...holders, value]);
  if (Array.isArray(value)) {
    const kinds = new Set(value.map((item) => typeof item));
    return { kinds: ['list'], others: kinds.size === 1 ? inside(value[0]) : {} };
  }
  if (value instanceof Date) return { kinds: ['date'] };
  if (value instanceof URL) return { kinds: ['url'] };
  if (isRecord(value)) {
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

/** What either knows. Where both know, `over` wins. */
export function overlayShapes(under: Shape, over: Shape): Shape {
  return joinShapes(under, over, over.kinds?.length ? over : under, overlayShapes);
}

/** What fits either, as a value of a union does. */
export function uniteShapes(one: Shape, other: Shape): Shape {
  const kinds = [...new Set([...(one.kinds ?? []), ...(other.kinds ?? [])])];
  const either = (text: string): boolean => takesText(one, text) || takesText(other, text);
  return joinShapes(one, other, { kinds, takesText: either }, uniteShapes);
}

function joinShapes(one: Shape, other: Shape, own: Shape, join: (one: Shape, other: Shape) => Shape): Shape {
  return {
    kinds: own.kinds,
    takesText: own.takesText,
    judged: other.judged ?? one.judged,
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
