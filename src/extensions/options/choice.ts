import type { ServiceCollection } from '../../container/internal.js';
import { contentsOf, requireCollection } from '../support.js';
import { requireOptions, requireText } from '../../model/arguments.js';
import { ScanwireError, show, withHints } from '../../model/errors.js';
import type { Registration } from '../../model/registration.js';
import { nameOf, requireService } from '../../model/service.js';
import type { Service } from '../../model/service.js';
import { Configuration } from './configuration.js';
import { invalidConfiguration } from './problems.js';
import { readingSettings } from './settings-reader.js';
import { splitKey } from './groups.js';
import { hasArrived, nearMisses, troubleWith } from './near-misses.js';
import { nestedShape } from './shape.js';

const CALL = 'chooseImplementation';

/** The options of `chooseImplementation`. */
export interface ChoiceOptions {
  /** The name to use when the setting is unset. */
  readonly default?: string;
}

/**
 * Of the present registrations of a service, keeps the one that a setting names, and makes it the unkeyed one.
 * A registration goes by its key, or else by the name of its class.
 */
export function chooseImplementation(
  services: ServiceCollection,
  service: Service,
  key: string,
  options?: ChoiceOptions,
): void {
  requireCollection(CALL, services);
  requireService(CALL, service);
  requireText(CALL, 'the key of a setting', key);
  const { default: fallback } = requireOptions(CALL, ['default'], options);
  services['~record']((current) => choose(current, service, key, fallback));
}

function choose(services: ServiceCollection, service: Service, key: string, fallback?: string): void {
  const contents = contentsOf(CALL, services);
  const path = splitKey(key);
  const refuse = (trouble: string, hint: string): ScanwireError => {
    const message = withHints(`No implementation of ${nameOf(service)} can be chosen: ${trouble}.`, hint);
    return new ScanwireError('invalid-choice', message, { service, key });
  };

  const { index, types } = contents;
  const candidates = [undefined, ...index.keys(service)].flatMap((each) => index.matches(service, each));
  const named = candidates.flatMap(({ registration }) => {
    const { key: own, class: type } = registration;
    const name = own ?? (type && (types.describe(type)?.name ?? type.name));
    return typeof name === 'string' || typeof name === 'number' ? [{ name: String(name), registration }] : [];
  });
  const choices = `one of ${[...new Set(named.map(({ name }) => show(name)))].join(', ')}`;
  const find = (wanted: unknown): Registration[] =>
    named.filter(({ name }) => name === wanted).map(({ registration }) => registration);
  const configuration = Configuration.of(contents);
  if (!configuration) throw refuse('there is no configuration yet', 'Call addConfiguration() first.');
  if (named.length === 0) throw refuse('it has no keyed registration and no class', 'Register them first.');
  if (fallback !== undefined && find(fallback).length === 0)
    throw refuse(`the default ${show(fallback)} names none`, `It must be ${choices}.`);

  const wanted = configuration.read(path) ?? fallback;
  const [chosen, rival] = find(typeof wanted === 'number' ? String(wanted) : wanted).reverse();
  if (chosen && rival && chosen.key === undefined && chosen.class !== rival.class)
    throw refuse(`two classes have the name that ${key} gives`, 'Register them with keys.');
  contents.remove(candidates.map(({ registration }) => registration));
  const miss = nearMisses(configuration, path, {}, () => []).find((each) => !hasArrived(each, wanted));
  if (chosen && !miss) return void services.add(unkeyed(chosen));

  // Failing at start-up, rather than here, lets this be reported together with all other bad settings.
  const trouble = wanted === undefined ? `is not set, and must be ${choices}` : `must be ${choices}`;
  const fail = (): never => {
    throw invalidConfiguration([
      configuration.problem(path, miss ? troubleWith(miss) : trouble, nameOf(service)),
    ]);
  };
  services.addFactory(service, readingSettings(fail, { reads: () => nestedShape(path, {}) }), {
    lifetime: 'singleton',
  });
}

function unkeyed(chosen: Registration): Registration {
  if (chosen.kind !== 'factory') return { ...chosen, key: undefined };
  return {
    ...chosen,
    key: undefined,
    factory: (provider, _key, ...needs) => chosen.factory(provider, chosen.key, ...needs),
  };
}
