import type { ScanwireError } from '../../model/errors.js';
import { sameData } from '../../model/plain-data.js';
import type { ServiceProvider } from '../../model/provider.js';
import type { Service } from '../../model/service.js';
import type { Configuration } from './configuration.js';
import { NOT_TEXT, complainOfImpossibleDates, convert } from './conversion.js';
import type { Complain } from './conversion.js';
import { fieldTypesOf, shapeOfField } from './declared-types.js';
import { COUNTS_AS_TRUE, falseTextsIn } from './false-text.js';
import { isGroup, splitKey, valueIn, withValues } from './groups.js';
import type { Path, Values } from './groups.js';
import { shapeOfSchema } from './json-schema.js';
import { probeKeys } from './key-probe.js';
import { maskedError } from './masking.js';
import { hasArrived, isRead, nearMisses, troubleWith } from './near-misses.js';
import type { NearMiss } from './near-misses.js';
import { OptionsObject } from './options-object.js';
import type { Refuse } from './options-object.js';
import { invalidConfiguration, badSettingsIn } from './problems.js';
import { NOT_SET, complainOfIssues } from './schema.js';
import type { StandardSchema } from './schema.js';
import type { SettingsContext } from './setting.js';
import { nestedShape, overlayShapes, shapeAt, shapeOfDefault } from './shape.js';
import type { Shape } from './shape.js';
import { textsInside, validate } from './validation.js';
import type { Attempt, Text } from './validation.js';

/** How options are filled: the value of `static options`, or the argument of `@options()` or `addOptions`. */
export interface OptionsBinding<T = unknown> {
  /** A dotted path, or `''` for the whole configuration. The default is `database` for `DatabaseOptions`. */
  readonly section?: string;
  /** Laid over the values of a class's fields. Text is converted to their types. */
  readonly defaults?: Partial<T>;
  /** Dotted keys, within the section, that must have a value. */
  readonly required?: readonly string[];
  /** Runs before validation and changes the options in place. It may be async, and may use other services. */
  configure?(options: T, provider: ServiceProvider): unknown;
  /** Validates last. Its output is what consumers get. */
  readonly schema?: StandardSchema;
  /** The service to register, in place of the class itself. */
  readonly as?: Service;
  readonly key?: unknown;
}

/** Fills one options object: defaults, sources, conversion, the configure step, validation. */
export class OptionsBinder {
  readonly #configuration: Configuration;
  readonly #section: Path;
  readonly #options: OptionsObject;
  readonly #ofSchema: Shape;
  readonly #shape: Shape;
  readonly #problems = new Map<string, ScanwireError>();
  /** Everything that a message must not repeat. */
  readonly #secrets: unknown[] = [];
  /** The keys that have no setter, each with the value that it was given. */
  readonly #readOnly: [Path, unknown][] = [];
  /** False when the configure step did not finish, so that what it would have set is not reported as missing. */
  #isComplete = true;
  /** How many of the problems are keys without a value. */
  #unset = 0;

  constructor(
    private readonly name: string,
    private readonly type: (new () => Values) | undefined,
    private readonly binding: OptionsBinding<Values> & { readonly section: string },
    private readonly context: SettingsContext,
  ) {
    this.#configuration = context.configuration;
    this.#section = splitKey(binding.section);
    this.#options = new OptionsObject(type, this.#refuse);
    this.#secrets.push(binding.defaults);
    this.#options.lay(binding.defaults ?? {});
    this.#ofSchema = this.#shapeOfSchema();
    const ofRequired = (binding.required ?? []).map((key) => nestedShape(splitKey(key), {}));
    const { value } = this.#options;
    const ofTypes = shapeOfField(undefined, context.types, value);
    const shape = [...ofRequired, shapeOfDefault(value), ofTypes, this.#ofSchema].reduce(overlayShapes);
    const { members, others } = this.#ofSchema;
    this.#shape = { ...shape, kinds: ['group'], others: members?.size ? others : shape.others };
  }

  /** What it reads of the whole configuration. */
  get reads(): Shape {
    return nestedShape(this.#section, this.#shape);
  }

  /** `whenUnset` has the last word when all that is wrong is keys without a value. */
  async bind(provider: ServiceProvider, whenUnset?: (error: ScanwireError) => unknown): Promise<unknown> {
    const { readers } = this.context;
    const { value: options } = this.#options;
    const found = this.#configuration.read(this.#section, this.#shape, this.#complain);
    // These need the shape of the defaults, which filling changes.
    const misses = nearMisses(this.#configuration, this.#section, this.#shape, readers);
    const texts = textsInside(found, this.#shape);
    const falseTexts = falseTextsIn(
      found,
      this.#shape,
      this.#section,
      this.#configuration,
      !this.binding.schema,
    );
    const { converted, unconverted } = this.#convert(found);
    this.#options.lay(converted);

    const ofOthers = await this.#configure(options, provider);
    for (const [path, trouble] of unconverted)
      if (this.#isComplete && sameData(this.#valueAt(options, path), this.#valueAt(converted, path)))
        this.#complain(path, trouble);
    for (const key of this.binding.required ?? []) {
      if ((valueIn(options, splitKey(key)) ?? '') === '')
        this.#complain([...this.#section, ...splitKey(key)], NOT_SET);
    }
    // What a setter or the configure step has changed is no longer the text that was given.
    const asGiven = (text: Text): Text[] =>
      sameData(valueIn(options, text.path), valueIn(converted, text.path))
        ? [text]
        : text.parts.flatMap(asGiven);
    const result = await this.#validate(texts.flatMap(asGiven));
    const output = result && !result.issues ? this.#outputOf(result.value) : options;
    this.#complainOfReadOnly(output, readers);
    for (const [path, text] of this.#isComplete ? falseTexts : [])
      if (this.#valueAt(output, path) === text)
        this.#complain(path, `${COUNTS_AS_TRUE}: give it a default, such as false, or '' to keep the text`);
    for (const miss of misses) if (await this.#isLost(miss, output, result)) this.#report(miss);
    const problems = [...ofOthers, ...this.#problems.values()];
    if (problems.length === 0) return output;
    if (whenUnset && problems.length === this.#unset) return whenUnset(invalidConfiguration(problems));
    throw invalidConfiguration(problems);
  }

  readonly #complain: Complain = (path, trouble) => {
    const key = path.join('.');
    if (trouble === NOT_SET && !this.#isComplete) return;
    // A value that could not be converted fails the schema too, so each key is reported once. The section may have several faults.
    const topic = path.length > this.#section.length ? key : trouble;
    if (this.#problems.has(topic)) return;
    this.#problems.set(topic, this.#configuration.problem(path, trouble, this.name));
    if (trouble === NOT_SET) this.#unset++;
  };

  readonly #refuse: Refuse = (path, value, thrown) => {
    const at = [...this.#section, ...path];
    if (thrown) this.#complain(at, `is invalid: ${maskedError(thrown.error, [value, this.#secrets])}`);
    else this.#readOnly.push([at, value]);
  };

  /** `path` starts with the section. */
  #valueAt(options: unknown, path: Path): unknown {
    return valueIn(options, path.slice(this.#section.length));
  }

  #shapeOfSchema(): Shape {
    const { schema } = this.binding;
    if (!schema) return {};
    const listed = shapeOfSchema(schema);
    if (listed) return listed;
    const probed = probeKeys(schema, this.#configuration, this.#section, this.#options.value);
    // A schema that cannot list its keys is offered everything in the section.
    return { ...probed, others: probed.others ?? {} };
  }

  /** `unconverted` are the values that only the configure step can still turn into what their fields take. */
  #convert(found: unknown = {}): { converted: Values; unconverted: [Path, string][] } {
    const unconverted: [Path, string][] = [];
    // The step must not meet a value of another type than its default.
    const isLeftToStep = (path: Path, trouble: string): boolean =>
      trouble === NOT_TEXT ||
      (this.#valueAt(this.#options.value, path.slice(0, this.#section.length + 1)) ?? null) === null;
    const complain: Complain = (path, trouble) =>
      this.binding.configure && isLeftToStep(path, trouble)
        ? unconverted.push([path, trouble])
        : this.#complain(path, trouble);
    const like = this.binding.schema ? undefined : this.#configuration.readObjects(this.#section);
    const converted = convert(found, this.#shape, this.#section, complain, like);
    this.#secrets.push(found, converted);
    if (isGroup(converted)) return { converted, unconverted };
    this.#complain(this.#section, 'must be an object');
    throw invalidConfiguration([...this.#problems.values()]);
  }

  /** Runs the configure step. If it fails on other options that it asked for, gives their bad settings. */
  async #configure(options: Values, provider: ServiceProvider): Promise<readonly ScanwireError[]> {
    if (!this.binding.configure) return [];
    this.#isComplete = false;
    if (this.#problems.size > 0) return [];
    this.#secrets.push(options);
    try {
      await this.binding.configure(options, provider);
      this.#isComplete = true;
    } catch (error) {
      const ofOthers = badSettingsIn(error);
      if (ofOthers) return ofOthers;
      this.#complain(this.#section, `failed in its configure step: ${maskedError(error, this.#secrets)}`);
    }
    return [];
  }

  async #validate(texts: readonly Text[]): Promise<Attempt | undefined> {
    const { schema } = this.binding;
    if (!schema) return undefined;
    const result = await validate(schema, this.#options.inputFor(this.#ofSchema), texts);
    const { input, thrown } = result;
    if (this.binding.configure) this.#secrets.push(input);
    if (thrown)
      this.#complain(this.#section, `made its schema throw: ${maskedError(thrown.error, this.#secrets)}`);
    else if (result.issues)
      complainOfIssues(result.issues, input, this.#section, this.#secrets, this.#complain);
    else complainOfImpossibleDates(input, result.value, this.#section, this.#complain);
    return result;
  }

  /** What consumers get for a schema's output. A class keeps its methods. */
  #outputOf(validated: unknown): unknown {
    if (!this.type || validated instanceof this.type) return validated;
    const declared = [
      ...(this.binding.required ?? []),
      ...fieldTypesOf(this.type, this.context.types).keys(),
    ];
    if (isGroup(validated)) this.#options.adopt(validated, this.#ofSchema, declared);
    else
      this.#complain(
        this.#section,
        'has a schema that gives no object, so bind a token in place of the class',
      );
    return this.#options.value;
  }

  #complainOfReadOnly(output: unknown, readers: () => readonly Shape[]): void {
    for (const [path, value] of this.#readOnly) {
      if (sameData(this.#valueAt(output, path), value)) continue;
      // A key for another reader may share its name with a getter.
      const isField = shapeAt(this.reads, path) !== undefined;
      if (isField || !isRead(path, readers()))
        this.#complain(
          path,
          'is read-only or a method: remove the key, or let the class take it with a field or setter',
        );
    }
  }

  /** The configure step or the schema may have taken the value over, as one that renames keys does. */
  async #isLost(miss: NearMiss, output: unknown, result: Attempt | undefined): Promise<boolean> {
    const { given, meant } = miss;
    if (hasArrived(miss, this.#valueAt(output, meant))) return false;
    if (!given || !result || result.issues) return true;
    const input = withValues(result.input, [[given.slice(this.#section.length), undefined]]);
    if (input === result.input) return true;
    const without = await validate(this.binding.schema!, input, []);
    return (
      !without.issues && sameData(this.#valueAt(without.value, meant), this.#valueAt(result.value, meant))
    );
  }

  /** It says more than "is not set", and so takes the place of that. */
  #report(miss: NearMiss): void {
    this.#problems.set(
      miss.meant.join('.'),
      this.#configuration.problem(miss.meant, troubleWith(miss), this.name),
    );
  }
}
