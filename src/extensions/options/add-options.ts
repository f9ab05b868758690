import type { ServiceCollection } from '../../container/internal.js';
import { contentsOf } from '../support.js';
import {
  badArgument,
  requireFunction,
  requireObject,
  requireOptions,
  requireText,
} from '../../model/arguments.js';
import { OPTIONS_SUFFIX } from '../../model/field-types.js';
import { lineage } from '../../model/lineage.js';
import { ownStatic } from '../../model/mark-store.js';
import type { ClassMark, Mark } from '../../model/marks.js';
import type { ServiceProvider } from '../../model/provider.js';
import type { Registration } from '../../model/registration.js';
import { requireService } from '../../model/service.js';
import type { Service, ServiceClass } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import { ScanwireError } from '../../model/errors.js';
import { OptionsBinder } from './binding.js';
import type { OptionsBinding } from './binding.js';
import { readingSettings } from './settings-reader.js';
import { isGroup } from './groups.js';
import type { Values } from './groups.js';
import { isSchema } from './schema.js';
import { SettingsContext } from './setting.js';

/** Set by `@options()`. */
const OPTIONS_MARK = Symbol.for('scanwire.options');

const BINDING_KEYS = ['section', 'defaults', 'required', 'configure', 'schema', 'as', 'key'] as const;

/**
 * Registers a class or token as a singleton that is filled from a section of the configuration. `binding` is
 * laid over a class's `static options`. Replaces what was registered as the service.
 */
export function addOptions<T>(
  services: ServiceCollection,
  service: Service<T>,
  binding?: OptionsBinding<NoInfer<T>>,
): void {
  const { types } = contentsOf('addOptions', services);
  const registration = optionsRegistration(requireService('addOptions', service), binding, types);
  const { service: as, key } = registration;
  // Removing what is not there would count as a replacement that missed.
  services['~record']((current) => current.has(as, key) && current.remove(as, key));
  services.add(registration);
}

export function optionsRegistration<T>(
  service: Service,
  binding: OptionsBinding<T> | undefined,
  types: TypeTable,
  whenUnset?: (error: ScanwireError, provider: ServiceProvider) => unknown,
): Registration {
  const type = typeof service === 'function' ? (service as new () => Values) : undefined;
  // A catalog knows the name that a minifier has taken from the class.
  const name = (type && types.describe(type)?.name) ?? service.name;
  if (type && type.length > 0) {
    const hint = 'An options class gets its services in the configure step.';
    throw badArgument('addOptions', 'a class without constructor parameters', type, hint);
  }
  const inherited = (type ? bindingsOf(type) : []).map((each) => requireBinding(`${name}.options`, each));
  const { section = sectionNamed(name), ...rest }: OptionsBinding<Values> = Object.assign(
    {},
    ...inherited.reverse(),
    requireBinding('addOptions', binding),
  );

  const binderFor = (context: SettingsContext): OptionsBinder =>
    new OptionsBinder(name, type, { ...rest, section }, context);
  const factory = (provider: ServiceProvider, _key: unknown, context: SettingsContext): Promise<unknown> =>
    binderFor(context).bind(provider, whenUnset && ((error) => whenUnset(error, provider)));
  const { as = service, key } = rest;
  return {
    kind: 'factory',
    service: as,
    key: key ?? undefined,
    name,
    lifetime: 'singleton',
    async: true,
    decorators: [],
    needs: [{ name: 'configuration', dependency: { kind: 'one', type: SettingsContext } }],
    factory: readingSettings(factory, {
      fills: type,
      reads: (context) => binderFor(context).reads,
    }),
  };
}

function mark(binding?: OptionsBinding): ClassMark {
  if (typeof binding === 'function')
    throw badArgument('options', 'a binding', binding, 'Write @options(), with parentheses.');
  const value = requireBinding('options', binding);
  return (type, context) => {
    if (typeof type !== 'function' || (context && context.kind !== 'class'))
      throw new ScanwireError('invalid-mark', '@options() belongs on a class.', { call: 'options' });
    Object.defineProperty(type, 'options', { value, configurable: true, writable: true });
    Object.defineProperty(type, OPTIONS_MARK, { value: true });
  };
}

/** Says what `static options` says. `withMark(options)` selects the classes that have either. */
export const options: Mark<OptionsBinding> & (() => ClassMark) = Object.assign(
  Object.defineProperty(mark, 'name', { value: 'options' }),
  { of: bindingsOf },
);

/** Any class may have a `static options`, as a command has for its flags. Without the mark it must look like a binding. */
export function isOptionsClass(type: ServiceClass): boolean {
  if (!('options' in type)) return false;
  if (OPTIONS_MARK in type) return true;
  const binding: OptionsBinding = Object.assign({}, ...bindingsOf(type));
  const names = Object.keys(binding);
  if (type.length > 0 || !names.every((name) => (BINDING_KEYS as readonly string[]).includes(name)))
    return false;
  const { section, schema, configure } = binding;
  const isTelling = typeof section === 'string' || isSchema(schema) || typeof configure === 'function';
  return isTelling || (names.length > 0 && OPTIONS_SUFFIX.test(type.name));
}

/** The class's own, then those of its bases. */
function bindingsOf(type: ServiceClass): OptionsBinding[] {
  return lineage(type)
    .map((each) => ownStatic(each, 'options'))
    .filter(isGroup);
}

function requireBinding<T>(call: string, given: OptionsBinding<T> | undefined): OptionsBinding<T> {
  const binding = requireOptions(call, BINDING_KEYS, given);
  const { section = '', defaults = {}, required = [], configure, schema } = binding;
  if (section !== '') requireText(call, 'a dotted path as section', section);
  requireObject(call, 'an object as defaults', defaults);
  if (!Array.isArray(required)) throw badArgument(call, 'an array of keys as required', required);
  for (const key of required) requireText(call, 'keys in required', key);
  if (configure !== undefined) requireFunction(call, configure);
  if ('schema' in binding && !isSchema(schema)) throw badArgument(call, 'a Standard Schema', schema);
  if ('as' in binding) requireService(call, binding.as);
  return binding;
}

/** `SMTPServerOptions` gives `smtpServer`. */
function sectionNamed(name: string): string {
  return name
    .replace(OPTIONS_SUFFIX, '')
    .replace(/^\p{Lu}+(?!\p{Ll})|^\p{Lu}/u, (capitals) => capitals.toLowerCase());
}
