import type { ScanwireError } from '../../model/errors.js';
import type { ServiceProvider } from '../../model/provider.js';
import type { Service } from '../../model/service.js';
import type { Configuration } from './configuration.js';
import { complainOfImpossibleDates, convert } from './conversion.js';
import type { Complain } from './conversion.js';
import { shapeOfSchema } from './json-schema.js';
import { probeKeys } from './key-probe.js';
import { maskedError } from './masking.js';
import { invalidConfiguration, badSettingsIn } from './problems.js';
import { isGroup, mergeGroups, splitKey, valueIn } from './groups.js';
import type { Path, Values } from './groups.js';
import { NOT_SET, complainOfIssues } from './schema.js';
import type { StandardSchema } from './schema.js';
import { overlayShapes, shapeOfDefault } from './shape.js';
import type { Shape } from './shape.js';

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
  readonly #section: Path;
  readonly #problems = new Map<string, ScanwireError>();
  /** Everything that a message must not repeat. */
  readonly #secrets: unknown[] = [];
  /** False when the configure step did not finish, so that what it would have set is not reported as missing. */
  #isComplete = true;

  constructor(
    private readonly name: string,
    private readonly binding: OptionsBinding<Values> & { readonly section: string },
    private readonly configuration: Configuration,
  ) {
    this.#section = splitKey(binding.section);
  }

  /** `instance` is a new object of the options class, if there is one. */
  async bind(instance: Values | undefined, provider: ServiceProvider): Promise<unknown> {
    const options = instance ?? {};
    const defaults = mergeGroups(fieldsOf(options), this.binding.defaults) as Values;
    const shape = this.#shapeOf(defaults);
    const found = this.configuration.read(this.#section, shape, this.#complain);
    const converted = convert(found, shape, this.#section, this.#complain);
    if (converted !== undefined && !isGroup(converted)) {
      this.#complain(this.#section, 'must be an object');
      throw invalidConfiguration([...this.#problems.values()]);
    }
    this.#secrets.push(found, converted);
    assign(options, mergeGroups(defaults, converted) as Values);

    const ofOthers = await this.#configure(options, provider);
    for (const key of this.binding.required ?? []) {
      if ((valueIn(options, splitKey(key)) ?? '') === '')
        this.#complain([...this.#section, ...splitKey(key)], NOT_SET);
    }
    const output = await this.#validate(options);
    const problems = [...ofOthers, ...this.#problems.values()];
    if (problems.length > 0) throw invalidConfiguration(problems);
    return instance ? assign(instance, output as Values) : output;
  }

  readonly #complain: Complain = (path, trouble) => {
    const key = path.join('.');
    if (trouble === NOT_SET && !this.#isComplete) return;
    // A value that could not be converted fails the schema too, so each key is reported once. The section may have several faults.
    const topic = path.length > this.#section.length ? key : trouble;
    if (!this.#problems.has(topic))
      this.#problems.set(topic, this.configuration.problem(path, trouble, this.name));
  };

  #shapeOf(defaults: Values): Shape {
    const { schema, required = [] } = this.binding;
    const ofRequired = required.map((key) =>
      splitKey(key).reduceRight<Shape>(
        (inner, name) => ({ kinds: ['group'], members: new Map([[name, inner]]) }),
        {},
      ),
    );
    const valueAt = (path: Path): unknown =>
      this.configuration.read([...this.#section, ...path]) ?? valueIn(defaults, path);
    // A schema that cannot list its keys is offered everything in the section.
    const ofSchema = schema ? (shapeOfSchema(schema) ?? { ...probeKeys(schema, valueAt), others: {} }) : {};
    const shape = [...ofRequired, shapeOfDefault(defaults), ofSchema].reduce(overlayShapes);
    return { ...shape, kinds: ['group'], others: ofSchema.members?.size ? ofSchema.others : shape.others };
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

  async #validate(options: Values): Promise<unknown> {
    const { schema } = this.binding;
    if (!schema) return options;
    const input = fieldsOf(options);
    try {
      const verdict = await schema['~standard'].validate(input);
      if (!verdict.issues) {
        complainOfImpossibleDates(input, verdict.value, this.#section, this.#complain);
        return verdict.value;
      }
      complainOfIssues(verdict.issues, input, this.#section, this.#secrets, this.#complain);
    } catch (error) {
      this.#complain(this.#section, `made its schema throw: ${maskedError(error, this.#secrets)}`);
    }
    return undefined;
  }
}

function fieldsOf(options: Values): Values {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => typeof value !== 'function'));
}

/** No setting replaces a method, a getter or the prototype. */
function assign(options: Values, values: Values): Values {
  for (const [name, value] of Object.entries(values ?? {})) {
    const isField = Object.hasOwn(options, name) ? typeof options[name] !== 'function' : !(name in options);
    if (isField) options[name] = value;
  }
  return options;
}
