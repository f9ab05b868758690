import { exportedType } from '../support.js';
import { badArgument, requireOptions, requireText } from '../../model/arguments.js';
import { injection } from '../../model/dependency.js';
import type { Dependency, Injection } from '../../model/dependency.js';
import type { ScanwireError } from '../../model/errors.js';
import { kindOf } from '../../model/service.js';
import type { Contract } from '../../model/service.js';
import type { Configuration } from './configuration.js';
import { complainOfImpossibleDates, convert } from './conversion.js';
import type { Complain } from './conversion.js';
import { shapeOfSchema } from './json-schema.js';
import { probeKeys } from './key-probe.js';
import { maskedError } from './masking.js';
import { invalidConfiguration } from './problems.js';
import { mergeGroups, splitKey } from './groups.js';
import type { Path } from './groups.js';
import { NOT_SET, complainOfIssues, isSchema } from './schema.js';
import type { StandardSchema } from './schema.js';
import { shapeOfDefault } from './shape.js';
import type { Shape } from './shape.js';

/** A synchronous function or schema that makes the injected value. It gets text from the environment. */
export type SettingTransform<T> = StandardSchema<T> | { transform(value: string): T }['transform'];

/** The long form of the second argument of `setting`. */
export interface SettingOptions<T> {
  /** Injected as it is when the setting is unset. Without a transform, text is converted to its type. */
  readonly default?: T;
  readonly transform?: SettingTransform<T>;
}

/** What one call of `setting()` was given. */
export interface SettingSpec extends SettingOptions<unknown> {
  readonly '~scanwire': 'setting';
  readonly path: Path;
  readonly shape: Shape;
}

/** What one provider knows of its `setting()`s. */
export interface SettingsContext {
  readonly configuration: Configuration;
  /** The settings that only optional parameters take. */
  readonly optional: ReadonlySet<SettingSpec>;
}

/** Named so that the error for a missing service says which call was left out. */
export const SettingsContext: Contract<SettingsContext> = exportedType('scanwire', 'addConfiguration()');

/** `Boolean("false")` is true and `Number("")` is 0, so these two stand for our own conversions. */
const CONVERTERS = new Map<unknown, Shape>([
  [Number, { kinds: ['number'] }],
  [Boolean, { kinds: ['boolean'] }],
]);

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
  const spec: SettingSpec = { ...options, '~scanwire': 'setting', path, shape: shapeFor(options) };
  const derive = (settings: unknown): unknown => {
    const problems: ScanwireError[] = [];
    const value = readSetting(spec, settings as SettingsContext, 'setting()', problems);
    if (problems.length > 0) throw invalidConfiguration(problems);
    return value;
  };
  return injection({ kind: 'derived', of: { kind: 'one', type: SettingsContext }, derive, data: spec });
}

function shapeFor({ transform, default: fallback }: SettingOptions<unknown>): Shape {
  if (transform === undefined) return shapeOfDefault(fallback);
  if (isSchema(transform)) return shapeOfSchema(transform) ?? probeKeys(transform);
  if (typeof transform !== 'function') throw badArgument('setting', 'a function or a schema', transform);
  return CONVERTERS.get(transform) ?? {};
}

export function settingIn(dependency: Dependency): SettingSpec | undefined {
  const data = dependency.kind === 'derived' ? dependency.data : undefined;
  return kindOf(data) === 'setting' ? (data as SettingSpec) : undefined;
}

/** The value to inject. Adds to `problems` when there is none. */
export function readSetting(
  spec: SettingSpec,
  { configuration, optional }: SettingsContext,
  reader: string,
  problems: ScanwireError[],
): unknown {
  const { path, shape, transform } = spec;
  const complain: Complain = (at, trouble) => problems.push(configuration.problem(at, trouble, reader));
  const found = configuration.read(path, shape, complain);
  if (found === undefined && ('default' in spec || optional.has(spec))) return spec.default;
  // A schema may have a default of its own.
  if (found === undefined && !isSchema(transform)) return complain(path, NOT_SET);

  const value = convert(found, shape, path, complain);
  if (!transform) return mergeGroups(spec.default, value);
  if (CONVERTERS.has(transform)) return value;
  try {
    const result = isSchema(transform)
      ? transform['~standard'].validate(value)
      : { value: transform(value as string) };
    const pending = [result, 'value' in result && result.value].find((each) => each instanceof Promise);
    if (pending) {
      pending.catch(() => {});
      return complain(
        path,
        'has an async transform: use addOptions(), whose schema and configure step may be async',
      );
    }
    const verdict = result as Awaited<typeof result>;
    if ('issues' in verdict && verdict.issues)
      return complainOfIssues(verdict.issues, value, path, [found, value], complain);
    complainOfImpossibleDates(value, verdict.value, path, complain);
    return Number.isNaN(verdict.value) ? complain(path, 'must be a number') : verdict.value;
  } catch (error) {
    return complain(path, `is invalid: ${maskedError(error, [found, value])}`);
  }
}
