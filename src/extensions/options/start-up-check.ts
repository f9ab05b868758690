import type { Plan, PlanNode, ServiceCollection } from '../../container/internal.js';
import { contentsOf, exportedType } from '../hosting/internals.js';
import { ScanwireError } from '../../model/errors.js';
import type { Dependency } from '../../model/dependency.js';
import type { ServiceProvider } from '../../model/provider.js';
import { kindOf } from '../../model/service.js';
import { Configuration } from './configuration.js';
import { environment } from './environment.js';
import type { EnvironmentSource } from './environment.js';
import { invalidConfiguration, problemsIn, readsSettings } from './problems.js';
import { Settings, readSetting, requestIn } from './setting.js';
import type { SettingRequest } from './setting.js';
import { requireFilled } from './unfilled.js';

const ConfigurationCheck = exportedType<true>('scanwire', 'ConfigurationCheck');

/**
 * Says where settings come from: objects, and `environment()`. Later sources win, also over those of an earlier
 * call. `buildAsync` then checks every setting before it creates anything else.
 */
export function addConfiguration(
  services: ServiceCollection,
  ...sources: readonly (object | EnvironmentSource)[]
): void {
  const contents = contentsOf('addConfiguration', services);
  const added = sources.map(requireSource);
  const earlier = Configuration.of(contents);
  services.addValue(Configuration, earlier?.with(added) ?? new Configuration(added), {
    onDuplicate: 'replace',
  });
  if (earlier) return;
  services.addFactory(Settings, settingsOf, { lifetime: 'singleton' });
  services.addAsyncFactory(ConfigurationCheck, checkEverything, { lifetime: 'singleton' });
  // Async singletons are created in order, and none may start on bad settings.
  const { registrations } = contents;
  contents.replaceAll([registrations.at(-1)!, ...registrations.slice(0, -1)]);
}

function requireSource(source: object, at: number): object {
  if (source && source === globalThis.process?.env) return environment();
  const isObject = typeof source === 'object' && source !== null && !Array.isArray(source);
  if (kindOf(source) === 'environment' || (isObject && !(source instanceof Promise))) return source;
  // The usual error would show the argument, which may be a file's whole text.
  const got = source instanceof Promise ? 'a promise' : Array.isArray(source) ? 'an array' : typeof source;
  const message = `addConfiguration() needs objects or environment(), but source ${at + 1} is ${source === null ? 'null' : got}.`;
  throw new ScanwireError('invalid-argument', message, { call: 'addConfiguration' });
}

interface Use {
  readonly request: SettingRequest;
  readonly reader: string;
  readonly isOptional: boolean;
}

function planOf(provider: ServiceProvider): Plan {
  return (provider as unknown as { '~plan'(): Plan })['~plan']();
}

/** Every `setting()` that anything in the provider takes. */
function usesIn(provider: ServiceProvider): Use[] {
  const uses: Use[] = [];
  const search = (dependency: Dependency, reader: string, isOptional: boolean): void => {
    const request = requestIn(dependency);
    if (request) uses.push({ request, reader, isOptional });
    else if ('of' in dependency) search(dependency.of, reader, dependency.kind === 'optional');
    else if (dependency.kind === 'object')
      for (const property of dependency.properties) search(property.dependency, reader, false);
  };
  const nodes = new Set<PlanNode>(planOf(provider).entries.values());
  for (const { name, parameters, fields, edges } of nodes) {
    for (const { dependency } of [...parameters, ...fields]) search(dependency, name, false);
    for (const { to } of edges) nodes.add(to);
  }
  return uses;
}

function settingsOf(provider: ServiceProvider): Settings {
  const uses = usesIn(provider);
  const optional = new Set(uses.map(({ request }) => request));
  for (const { request, isOptional } of uses) if (!isOptional) optional.delete(request);
  return { configuration: provider.get(Configuration), optional };
}

async function checkEverything(provider: ServiceProvider): Promise<true> {
  requireFilled(planOf(provider));
  const ofSettings: ScanwireError[] = [];
  const settings = provider.get(Settings);
  for (const { request, reader } of usesIn(provider)) readSetting(request, settings, reader, ofSettings);

  const ofOptions: ScanwireError[] = [];
  for (const registration of planOf(provider).contents.registrations) {
    if (registration.kind !== 'factory' || !readsSettings(registration.factory)) continue;
    await provider.getAsync(registration.service, registration.key).catch((error: unknown) => {
      const problems = problemsIn(error);
      if (!problems) throw error;
      // A step may have met a bad setting() that is known already, by the class that takes it.
      ofOptions.push(...problems.filter(({ key }) => !ofSettings.some((known) => known.key === key)));
    });
  }
  if (ofOptions.length + ofSettings.length > 0) throw invalidConfiguration([...ofOptions, ...ofSettings]);
  return true;
}
