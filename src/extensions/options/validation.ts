import { plainEntries, sameData } from '../../model/plain-data.js';
import { IGNORE, convert, readingsOf } from './conversion.js';
import { jsonTextOf } from './environment.js';
import { isGroup, isPlainGroup, valueIn, withValues } from './groups.js';
import type { Path } from './groups.js';
import { pathOfIssue } from './schema.js';
import type { StandardSchema, ValidationResult } from './schema.js';
import type { Shape } from './shape.js';

/** A setting that was given as text, and may stand for something else. */
export interface Text {
  readonly path: Path;
  readonly text: string;
  /** What it is converted to or, where no type is known, all that it could be. */
  readonly readings: readonly unknown[];
  readonly isTyped: boolean;
  /** The texts in the list or object that it stands for. */
  readonly parts: readonly Text[];
}

/** One run of a schema. What it threw counts as an issue with the whole input. */
export type Attempt = ValidationResult<unknown> & {
  readonly input: unknown;
  readonly thrown?: { readonly error: unknown };
};

/** Yields each input to validate, so that one algorithm serves synchronous and async schemas. */
type Attempts<Result> = Generator<unknown, Result, Attempt>;

/** No schema that reads its text makes anything special of this. */
const NONSENSE = '?';

/** The texts in `found` that a schema will see. */
export function textsIn(found: unknown, shape: Shape, path: Path = []): Text[] {
  const isTyped = Boolean(shape.kinds?.length);
  const text = typeof found === 'string' ? found : isPlainGroup(found) ? jsonTextOf(found) : undefined;
  if (text === undefined || !shape.validated) return isTyped ? textsInside(found, shape, path) : [];
  const readings = isTyped ? [convert(found, shape, path, IGNORE)] : readingsOf(text);
  if (readings[0] === text) return [];
  const unconverted = isTyped ? convert(found, { kinds: shape.kinds }, path, IGNORE) : undefined;
  return [{ path, text, readings, isTyped, parts: textsInside(unconverted, shape, path) }];
}

export function textsInside(found: unknown, { members, others = {} }: Shape, path: Path = []): Text[] {
  const entries = isPlainGroup(found) || Array.isArray(found) ? Object.entries(found) : [];
  return entries.flatMap(([name, each]) => textsIn(each, members?.get(name) ?? others, [...path, name]));
}

export async function validate(
  schema: StandardSchema,
  input: unknown,
  texts: readonly Text[],
): Promise<Attempt> {
  const attempts = new Validation(input, texts).run();
  let step = attempts.next();
  while (!step.done) step = attempts.next(await attempt(schema, step.value));
  return step.value;
}

/** `undefined` when the schema is async. */
export function validateSync(
  schema: StandardSchema,
  input: unknown,
  texts: readonly Text[],
): Attempt | undefined {
  const attempts = new Validation(input, texts).run();
  let step = attempts.next();
  while (!step.done) {
    const result = attempt(schema, step.value);
    if (result instanceof Promise) return undefined;
    step = attempts.next(result);
  }
  return step.value;
}

function attempt(schema: StandardSchema, input: unknown): Attempt | Promise<Attempt> {
  const settled = (result: ValidationResult<unknown>): Attempt =>
    result.issues ? { issues: result.issues, input } : { value: result.value, input };
  const failed = (error: unknown): Attempt => ({ issues: [{ message: '' }], input, thrown: { error } });
  try {
    const result = schema['~standard'].validate(input);
    return result instanceof Promise ? result.then(settled, failed) : settled(result);
  } catch (error) {
    return failed(error);
  }
}

/**
 * A schema may convert text itself, as `preprocess` does, and no schema says whether it will. So it gets each text as
 * it was given, and the converted value only where it refuses the text or does not read it.
 */
class Validation {
  /** What the schema gets for each text. */
  readonly #values: Map<Text, unknown>;

  constructor(
    private readonly input: unknown,
    private readonly texts: readonly Text[],
  ) {
    this.#values = new Map(texts.map((each) => [each, each.text]));
  }

  *run(): Attempts<Attempt> {
    let result = yield* this.#convertRefused();
    for (const each of this.texts) {
      if (result.issues) break;
      if (this.#values.get(each) === each.text) result = yield* this.#convertUnread(each, result);
      else if (yield* this.#isMisread(each, result)) {
        this.#values.set(each, each.text);
        result = yield this.#inputWith();
      }
    }
    const parts = this.texts.flatMap((each) => (this.#values.get(each) === each.text ? [] : each.parts));
    return parts.length > 0 ? yield* new Validation(result.input, parts).run() : result;
  }

  #inputWith(...changes: [Text, unknown][]): unknown {
    const values = [...new Map([...this.#values, ...changes])];
    return withValues(
      this.input,
      values.map(([{ path }, value]) => [path, value]),
    );
  }

  *#convertRefused(): Attempts<Attempt> {
    // When no guess helps, the error is about the text.
    const untried = new Map(
      this.texts.map((each) => [each, [...each.readings, ...(each.isTyped ? [] : [each.text])]]),
    );
    for (;;) {
      const result = yield this.#inputWith();
      const paths = (result.issues ?? []).map(pathOfIssue);
      const [exact, above] = [new Set(paths.map(keyOf)), new Set(paths.flatMap(keysAlong))];
      const open = this.texts.filter((each) => untried.get(each)!.length > 0);
      const named = open.filter(({ path }) => above.has(keyOf(path)));
      // A union of objects blames the whole object.
      const refused =
        named.length > 0
          ? named
          : open.filter(({ path, isTyped }) => isTyped && keysAlong(path).some((key) => exact.has(key)));
      if (refused.length === 0) return result;
      for (const each of refused) this.#values.set(each, untried.get(each)!.shift());
    }
  }

  /** `z.coerce.boolean()`, a fallback and `z.unknown()` take any text, and make the same of each or nothing at all. */
  *#convertUnread(each: Text, result: Attempt & { value: unknown }): Attempts<Attempt> {
    const output = valueIn(result.value, each.path);
    const isLeftAlone = output === each.text;
    if ((isLeftAlone && !each.isTyped) || each.readings.some((reading) => sameData(reading, output)))
      return result;
    for (const reading of each.readings.filter((one) => each.isTyped || typeof one !== 'object')) {
      const converted = yield this.#inputWith([each, reading]);
      if (converted.issues || sameData(converted.value, result.value)) continue;
      const nonsense = isLeftAlone ? undefined : yield this.#inputWith([each, NONSENSE]);
      if (nonsense && (nonsense.issues || !ignoresText(result.value, nonsense.value, converted.value)))
        continue;
      this.#values.set(each, reading);
      return converted;
    }
    return result;
  }

  /** Whether a conversion only got past a check that the text rightly failed. */
  *#isMisread(each: Text, result: Attempt & { value: unknown }): Attempts<boolean> {
    const [value, output] = [this.#values.get(each), valueIn(result.value, each.path)];
    if (!each.isTyped && output !== undefined && typeof output !== typeof value) return true;
    if (typeof value !== 'boolean' || output !== !value) return false;
    const opposite = yield this.#inputWith([each, !value]);
    return !opposite.issues && valueIn(opposite.value, each.path) === output;
  }
}

/** Whether some part of a schema's output is the same for a text and for nonsense, but not for the converted text. */
function ignoresText(ofText: unknown, ofNonsense: unknown, ofConverted: unknown): boolean {
  if (sameData(ofText, ofNonsense)) return !sameData(ofText, ofConverted);
  const inside = (value: unknown, name: string | symbol): unknown => valueIn(value, [String(name)]);
  const parts = isGroup(ofText) ? Object.entries(ofText) : plainEntries(ofText);
  return parts.some(([name, part]) => ignoresText(part, inside(ofNonsense, name), inside(ofConverted, name)));
}

function keyOf(path: Path): string {
  return JSON.stringify(path);
}

/** The keys of a path and of all that lead to it. */
function keysAlong(path: Path): string[] {
  return Array.from({ length: path.length + 1 }, (_, length) => keyOf(path.slice(0, length)));
}
