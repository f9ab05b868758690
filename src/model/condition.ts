import { badArgument, requireOptions, requireText } from './arguments.js';
import { requireService } from './service.js';
import type { Service } from './service.js';

/** What conditions and modules know of the environment: the `profiles` and `config` given to `scan()`. */
export interface ScanContext {
  readonly profiles: readonly string[];
  readonly config: Readonly<Record<string, unknown>>;
}

/** A condition as plain data, so that a class can state one without importing anything. All its parts must hold. */
export interface ConditionData {
  /** One of these profiles is active. `'!prod'` holds when "prod" is not. */
  readonly profile?: string | readonly string[];
  /** A dotted path into the configuration. Without `equals`, its value must be on: not unset, empty, 0, false, "no" or "off". */
  readonly config?: string;
  /** Compared as text, since environment variables are text. */
  readonly equals?: string | number | boolean;
  /** This service is registered, by hand or by any other class or module of the scan. */
  readonly present?: Service;
  /** This service is not registered: the class is a fallback. */
  readonly missing?: Service;
  /** The key of the `present` or `missing` service. */
  readonly key?: unknown;
}

/** What `addConfiguration` was given, with a scan's own `config` laid over it. */
export type ConfigReader = (own: ScanContext['config']) => ScanContext['config'];

/** Decides whether a rule, class or module applies. */
export type Condition = boolean | ConditionData | ((context: ScanContext) => boolean);

export function requireCondition(call: string, value: unknown): Condition {
  if (typeof value === 'boolean' || typeof value === 'function') return value as Condition;
  const wanted = 'a boolean, a function or an object with profile, config, present or missing';
  if (typeof value !== 'object' || value === null) throw badArgument(call, wanted, value);
  const data = requireOptions<ConditionData>(
    call,
    ['profile', 'config', 'equals', 'present', 'missing', 'key'],
    value,
  );
  if ('profile' in data) for (const name of [data.profile].flat()) requireText(call, 'a profile name', name);
  if ('config' in data || 'equals' in data) requireText(call, 'a config path', data.config);
  if ('present' in data) requireService(call, data.present);
  if ('missing' in data) requireService(call, data.missing);
  if (!(data.profile ?? data.config ?? data.present ?? data.missing)) throw badArgument(call, wanted, value);
  return data;
}

/** The value at a dotted path, where a key that itself holds the dots comes first. */
export function valueAt(config: object, path: string): unknown {
  const step = (from: unknown, name: string): unknown =>
    from !== null && from !== undefined && Object.hasOwn(from, name)
      ? (from as Record<string, unknown>)[name]
      : undefined;
  return step(config, path) ?? path.split('.').reduce(step, config);
}
