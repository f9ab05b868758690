import { exportedType } from '../support.js';
import { badArgument, requireOptions, requireText } from '../../model/arguments.js';
import { injection, withoutOptional } from '../../model/dependency.js';
import type { Injection, Parameter } from '../../model/dependency.js';
import type { ScanwireError } from '../../model/errors.js';
import { kindOf } from '../../model/service.js';
import type { Class, Contract } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import type { Configuration } from './configuration.js';
import { IGNORE, complainOfImpossibleDates, convert, readingsOf } from './conversion.js';
import type { Complain } from './conversion.js';
import { derivedIn, fieldTypesOf, shapeOfDeclared, shapeOfField } from './declared-types.js';
import type { Placed } from './declared-types.js';
import { COUNTS_AS_TRUE, isFalseText } from './false-text.js';
import { isInstance, mergeGroups, splitKey, valueIn } from './groups.js';
import type { Path } from './groups.js';
import { shapeOfSchema } from './json-schema.js';
import { probeKeys } from './key-probe.js';
import { maskedError } from './masking.js';
import { hasArrived, nearMisses, troubleWith } from './near-misses.js';
import type { NearMiss } from './near-misses.js';
import { invalidConfiguration } from './problems.js';
import { NOT_SET, complainOfIssues, isSchema } from './schema.js';
import type { StandardSchema } from './schema.js';
import { nestedShape, overlayShapes, shapeOfDefault, takesText } from './shape.js';
import type { Shape } from './shape.js';
import { textsIn, validateSync } from './validation.js';

/** A synchronous function or schema that makes the injected value. It gets text from the environment. */
export type SettingTransform<T> = StandardSchema<T> | { transform(value: string): T }['transform'];

/** The long form of the second argument of `setting`. */
export interface SettingOptions<T> {
  /** Injected as it is when the setting is unset. Without a transform, text is converted to its type. */
  readonly default?: T;
  readonly transform?: SettingTransform<T>;
}

/** What one call of `setting()` was given. */
interface SettingSpec extends SettingOptions<unknown> {
  readonly '~scanwire': 'setting';
  readonly path: Path;
}

/** What one provider knows of its settings. */
export interface SettingsContext {
  readonly configuration: Configuration;
  readonly types: TypeTable;
  /** What each options object and each `setting()` reads of the configuration. */
  readonly readers: () => readonly Shape[];
  readonly settingsOf: (parameter: Parameter) => readonly Setting[];
}

/** Named so that the error for a missing service says which call was left out. */
export const SettingsContext: Contract<SettingsContext> = exportedType('scanwire', 'addConfiguration()');

/** `Boolean("false")` is true and `Number("")` is 0, so these two stand for our own conversions. */
const CONVERTERS = new Map<unknown, Shape>([
  [Number, { kinds: ['number'] }],
  [Boolean, { kinds: ['boolean'] }],
]);

const ASYNC = 'has an async transform: use addOptions(), whose schema and configure step may be async';

/** One value of the configuration, by dotted key: for `static inject`, `withArguments` or `@inject`. */
export function setting<T = unknown>(
  key: string,
  how?: SettingTransform<T> | SettingOptions<T>,
): Injection<T> {
  const path = splitKey(requireText('setting', 'a key', key));
  const options: SettingOptions<unknown> =
    typeof how === 'function' || isSchema(how)
      ? { transform: how as SettingTransform<T> }
      : requireOptions('setting', ['default', 'transform'], how);
  const { transform } = options;
  if (transform !== undefined && typeof transform !== 'function' && !isSchema(transform))
    throw badArgument('setting', 'a function or a schema', transform);
  const spec: SettingSpec = { ...options, '~scanwire': 'setting', path };
  const derive = (given: unknown, parameter: Parameter): unknown => {
    const context = given as SettingsContext;
    const problems: ScanwireError[] = [];
    // `lazy(() => setting(…))` makes another one each time that it is read.
    const placed =
      context.settingsOf(parameter).find((each) => each.spec === spec) ??
      new Setting(spec, { data: spec, declared: undefined, isOptional: false }, context);
    const value = placed.read('setting()', problems);
    if (problems.length > 0) throw invalidConfiguration(problems);
    return value;
  };
  return injection({ kind: 'derived', of: { kind: 'one', type: SettingsContext }, derive, data: spec });
}

/** `owner` is the class, where the parameter is an injected field. */
export function settingsIn(
  parameter: Parameter,
  owner: Class | undefined,
  context: SettingsContext,
): Setting[] {
  return derivedIn(parameter).flatMap((placed) => {
    if (kindOf(placed.data) !== 'setting') return [];
    const field = owner && fieldTypesOf(owner, context.types).get(parameter.name);
    return new Setting(placed.data as SettingSpec, { ...placed, field }, context);
  });
}

/** One `setting()`, as one parameter takes it. */
export class Setting {
  readonly #shape: Shape;
  #misses: NearMiss[] | undefined;

  constructor(
    readonly spec: SettingSpec,
    private readonly place: Placed,
    private readonly context: SettingsContext,
  ) {
    const { transform, path } = spec;
    if (isSchema(transform))
      this.#shape = shapeOfSchema(transform) ?? probeKeys(transform, context.configuration, path);
    else if (transform) this.#shape = CONVERTERS.get(transform) ?? {};
    else {
      const declared = place.field
        ? shapeOfField(place.field, context.types)
        : shapeOfDeclared(place.declared);
      this.#shape = overlayShapes(shapeOfDefault(spec.default), declared);
    }
  }

  /** What it reads of the whole configuration. */
  get reads(): Shape {
    return nestedShape(this.spec.path, this.#shape);
  }

  /** The value to inject. Adds to `problems` when there is none. */
  read(reader: string, problems: ScanwireError[]): unknown {
    const { configuration, readers } = this.context;
    const { path } = this.spec;
    const troubles: [Path, string][] = [];
    const value = this.#value((at, trouble) => troubles.push([at, trouble]));
    const lost = (this.#misses ??= nearMisses(configuration, path, this.#shape, readers)).filter(
      (miss) => !hasArrived(miss, valueIn(value, miss.meant.slice(path.length))),
    );
    for (const miss of lost) problems.push(configuration.problem(miss.meant, troubleWith(miss), reader));
    for (const [at, trouble] of troubles)
      if (trouble !== NOT_SET || lost.length === 0) problems.push(configuration.problem(at, trouble, reader));
    return value;
  }

  #value(complain: Complain): unknown {
    const { spec } = this;
    const { configuration } = this.context;
    const { path, transform } = spec;
    const found = configuration.read(path, this.#shape, complain);
    if (found === undefined) return this.#unset(complain);
    // An object of a class, such as a logger, would not survive a copy.
    if (isInstance(found) && !transform && !('default' in spec)) return found;
    const like = transform ? undefined : configuration.readObjects(path);
    const value = convert(found, this.#shape, path, complain, like);
    if (isSchema(transform)) return this.#validate(transform, found, value, complain);
    if (transform) return CONVERTERS.has(transform) ? value : this.#transform(transform, value, complain);
    const trouble =
      typeof value === 'string' && !this.#shape.kinds?.length && this.#troubleWithText(value, like);
    if (trouble) complain(path, trouble);
    return mergeGroups(spec.default ?? (this.#shape.kinds?.includes('map') ? new Map() : undefined), value);
  }

  /** Why text of no known type must not be injected as it is. `like` is what the objects among the sources hold. */
  #troubleWithText(text: string, like: unknown): string | undefined {
    const { declared, field } = this.place;
    const type = declared && withoutOptional(declared);
    // In these two cases source and build know different types, and one would convert what the other cannot.
    const erased = field && 'erased' in field ? shapeOfField(field.erased, this.context.types) : {};
    if (erased.kinds?.length && !takesText(erased, text))
      return 'is for a private field, whose type a build does not keep: make it protected, or give setting() a transform';
    const isInferred = type?.kind === 'unknown' && type.dataTypes?.length === 0;
    if (isInferred && readingsOf(text).some((each) => typeof each !== 'object'))
      return 'is for a parameter without a type annotation: declare it as a number, a boolean or a string';
    // The first catalogs tell that a parameter is a primitive, but not that it is a string.
    const isPrimitive = type?.kind === 'unknown' && type.cause === 'primitive';
    if (isPrimitive || !isFalseText(text, like)) return undefined;
    return `${COUNTS_AS_TRUE}: give setting() the transform Boolean, or String to keep the text`;
  }

  #unset(complain: Complain): unknown {
    const { spec } = this;
    const { declared, isOptional } = this.place;
    const absent = declared?.kind === 'optional' ? declared.absent : undefined;
    if ('default' in spec) return spec.default;
    if (isOptional) return absent;
    const orComplain = declared?.kind === 'optional' ? IGNORE : complain;
    // A schema may have a default of its own.
    const value = isSchema(spec.transform)
      ? this.#validate(spec.transform, undefined, undefined, orComplain)
      : void orComplain(spec.path, NOT_SET);
    return value === undefined ? absent : value;
  }

  #validate(schema: StandardSchema, found: unknown, value: unknown, complain: Complain): unknown {
    const { path } = this.spec;
    const result = validateSync(schema, value, textsIn(found, this.#shape));
    if (!result) complain(path, ASYNC);
    else if (result.thrown) complain(path, `is invalid: ${maskedError(result.thrown.error, [found, value])}`);
    else if (result.issues) complainOfIssues(result.issues, result.input, path, [found, value], complain);
    else return this.#checked(result.input, result.value, complain);
    return undefined;
  }

  #transform(transform: (value: string) => unknown, value: unknown, complain: Complain): unknown {
    try {
      return this.#checked(value, transform(value as string), complain);
    } catch (error) {
      return void complain(this.spec.path, `is invalid: ${maskedError(error, [value])}`);
    }
  }

  #checked(input: unknown, output: unknown, complain: Complain): unknown {
    const { path } = this.spec;
    if (output instanceof Promise) {
      output.catch(() => {});
      complain(path, ASYNC);
    }
    if (Number.isNaN(output)) complain(path, 'must be a number');
    complainOfImpossibleDates(input, output, path, complain);
    return output;
  }
}
