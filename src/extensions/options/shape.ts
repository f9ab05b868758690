import { isRecord } from './records.js';
import type { StandardSchema } from './schema.js';

export type Kind = 'string' | 'number' | 'bigint' | 'boolean' | 'date' | 'url' | 'list' | 'group';

/** What is known of a setting's type, from its default or its schema. */
export interface Shape {
  readonly kind?: Kind;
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
    return { kind: 'list', others: kinds.size === 1 ? inside(value[0]) : {} };
  }
  if (value instanceof Date) return { kind: 'date' };
  if (value instanceof URL) return { kind: 'url' };
  if (isRecord(value)) {
    const members = new Map(Object.entries(value).map(([name, each]) => [name, inside(each)]));
    return { kind: 'group', members, others: members.size === 0 ? {} : undefined };
  }
  return { kind: (['string', 'number', 'bigint', 'boolean'] as const).find((kind) => typeof value === kind) };
}

interface JsonSchema {
  readonly type?: string | readonly string[];
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly additionalProperties?: JsonSchema | boolean;
  readonly items?: JsonSchema;
  readonly anyOf?: readonly JsonSchema[];
  readonly oneOf?: readonly JsonSchema[];
  readonly allOf?: readonly JsonSchema[];
}

const JSON_KINDS: Readonly<Record<string, Kind>> = {
  string: 'string',
  number: 'number',
  integer: 'number',
  boolean: 'boolean',
  array: 'list',
  object: 'group',
};

/** `undefined` for a schema that cannot describe its input as JSON Schema. */
export function shapeOfSchema(schema: StandardSchema): Shape | undefined {
  const { jsonSchema } = schema['~standard'] as { jsonSchema?: { input(options: object): JsonSchema } };
  try {
    // Without the library option, one date in a zod schema would hide all the rest.
    const json = jsonSchema?.input({ target: 'draft-07', libraryOptions: { unrepresentable: 'any' } });
    return json && shapeOfJson(json);
  } catch {
    return undefined;
  }
}

function shapeOfJson(json: JsonSchema): Shape {
  const parts = (json.anyOf ?? json.oneOf ?? json.allOf ?? []).map(shapeOfJson);
  const kinds = [
    ...[json.type ?? []].flat().map((type) => JSON_KINDS[type]),
    ...parts.map(({ kind }) => kind),
  ];
  const others = json.items ?? json.additionalProperties;
  const own: Shape = {
    // Where text is allowed, text stays.
    kind: kinds.includes('string') ? 'string' : kinds.find(Boolean),
    members: new Map(Object.entries(json.properties ?? {}).map(([name, each]) => [name, shapeOfJson(each)])),
    others: typeof others === 'object' ? shapeOfJson(others) : undefined,
    judged: true,
  };
  return [...parts, own].reduce(combineShapes);
}

/** What either knows. Where both know, `over` wins. */
export function combineShapes(under: Shape, over: Shape): Shape {
  const members = new Map(under.members);
  for (const [name, each] of over.members ?? [])
    members.set(name, combineShapes(members.get(name) ?? {}, each));
  return {
    kind: over.kind ?? under.kind,
    members,
    others: over.others ?? under.others,
    judged: over.judged ?? under.judged,
  };
}
