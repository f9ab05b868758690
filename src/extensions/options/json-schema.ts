import { valueIn } from './groups.js';
import type { StandardSchema } from './schema.js';
import { overlayShapes, shapeOfDefault, uniteShapes } from './shape.js';
import type { SettingKind, Shape } from './shape.js';

interface JsonSchema {
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly pattern?: string;
  readonly format?: string;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly additionalProperties?: JsonSchema | boolean;
  readonly propertyNames?: JsonSchema;
  readonly items?: JsonSchema | readonly JsonSchema[];
  readonly anyOf?: readonly JsonSchema[];
  readonly oneOf?: readonly JsonSchema[];
  readonly allOf?: readonly JsonSchema[];
}

const JSON_KINDS: Readonly<Record<string, SettingKind>> = {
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
    const root = jsonSchema?.input({ target: 'draft-07', libraryOptions: { unrepresentable: 'any' } });
    return root && shapeOfJson(root, root);
  } catch {
    return undefined;
  }
}

/** `outer` are the unions and references that led here without entering a member. */
function shapeOfJson(json: JsonSchema, root: JsonSchema, outer: readonly JsonSchema[] = []): Shape {
  if (outer.includes(json)) return {};
  const part = (each: JsonSchema): Shape => shapeOfJson(each, root, [...outer, json]);
  const branches = [...(json.anyOf ?? []), ...(json.oneOf ?? [])].map(part).reduce(uniteShapes, {});
  const parts = [...(json.$ref ? [referredTo(json.$ref, root)] : []), ...(json.allOf ?? [])].map(part);
  return [...parts, branches, ownShape(json, root)].reduce(overlayShapes);
}

function referredTo(reference: string, root: JsonSchema): JsonSchema {
  const steps = reference.split('/').slice(1);
  const path = steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  return (valueIn(root, path) ?? valueIn(root, path.map(decodeURIComponent)) ?? {}) as JsonSchema;
}

function ownShape(json: JsonSchema, root: JsonSchema): Shape {
  const { properties, propertyNames, items, additionalProperties } = json;
  const literals = json.const === undefined ? json.enum : [json.const];
  const isTuple = Array.isArray(items);
  return {
    kinds: literals
      ? literals.flatMap((literal) => shapeOfDefault(literal).kinds ?? [])
      : [json.type ?? []].flat().flatMap((type) => JSON_KINDS[type] ?? []),
    takesText: (text) => literals?.includes(text) ?? fitsFormat(text, json),
    validated: true,
    get members() {
      const members = Object.entries<JsonSchema>((isTuple ? { ...items } : properties) ?? {});
      // The keys of a record may be listed.
      for (const name of propertyNames?.enum ?? [])
        if (typeof additionalProperties === 'object') members.push([String(name), additionalProperties]);
      return new Map(members.map(([name, each]) => [name, shapeOfJson(each, root)]));
    },
    get others() {
      const others = isTuple ? undefined : (items ?? additionalProperties);
      return typeof others === 'object' ? shapeOfJson(others as JsonSchema, root) : undefined;
    },
  };
}

function fitsFormat(text: string, { pattern, format }: JsonSchema): boolean {
  if (format === 'uri') return URL.canParse(text);
  try {
    return pattern === undefined || new RegExp(pattern, 'u').test(text);
  } catch {
    return true;
  }
}
