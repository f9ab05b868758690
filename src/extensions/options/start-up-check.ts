import type { ServiceCollection } from '../../container/internal.js';
import { contentsOf, exportedType, planOf, requireCollection } from '../support.js';
import { ScanwireError } from '../../model/errors.js';
import { walkDependency } from '../../model/dependency.js';
import type { Dependency } from '../../model/dependency.js';
import type { ServiceProvider } from '../../model/provider.js';
import { Configuration } from './configuration.js';
import { environment } from './environment.js';
import type { EnvironmentSource } from './environment.js';
import { invalidConfiguration, badSettingsIn, readsSettings } from './problems.js';
import { SettingsContext, readSetting, settingIn } from './setting.js';
import type { SettingSpec } from './setting.js';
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
  requireCollection('addConfiguration', services);
  const added = sources.map(requireSource);
  services['~record']((current) => addSources(current, added));
}

function addSources(services: ServiceCollection, added: readonly object[]): void {
  const earlier = Configuration.of(contentsOf('addConfiguration', services));
  services.addValue(Configuration, earlier?.with(added) ?? new Configuration(added), {
    onDuplicate: 'replace',
  });
  if (earlier) return;
  services.addFactory(SettingsContext, settingsOf, { lifetime: 'singleton' });
  services.add({
    kind: 'factory',
    service: ConfigurationCheck,
    key: undefined,
    lifetime: 'singleton',
    decorators: [],
    async: true,
    // Nothing may start on bad settings.
    startsFirst: true,
    factory: checkEverything,
  });
}

function requireSource(source: object, at: number): object {
  if (source && source === globalThis.process?.env) return environment();
  const got = source instanceof Promise ? 'a promise' : Array.isArray(source) ? 'an array' : typeof source;
  if (got === 'object' && source !== null) return source;
  // The usual error would show the argument, which may be a file's whole text.
  const message = `addConfiguration() needs objects or environment(), but source ${at + 1} is ${source === null ? 'null' : got}.`;
  throw new ScanwireError('invalid-argument', message, { call: 'addConfiguration' });
}

interface Use {
  readonly spec: SettingSpec;
  readonly reader: string;
  readonly isOptional: boolean;
}

/** Every `setting()` that anything in the provider takes. */
function usesIn(provider: ServiceProvider): Use[] {
  const uses: Use[] = [];
  const nodes = new Set(planOf(provider)!.entries.values());
  for (const { name, parameters, fields, edges } of nodes) {
    for (const { to } of edges) nodes.add(to);
    const optional = new Set<Dependency>();
    for (const { dependency } of [...parameters, ...fields]) {
      walkDependency(dependency, (found) => {
        if (found.kind === 'optional') optional.add(found.of);
        const spec = settingIn(found);
        if (spec) uses.push({ spec, reader: name, isOptional: optional.has(found) });
      });
    }
  }
  return uses;
}

function settingsOf(provider: ServiceProvider): SettingsContext {
  const uses = usesIn(provider);
  const optional = new Set(uses.map(({ spec }) => spec));
  for (const { spec, isOptional } of uses) if (!isOptional) optional.delete(spec);
  return { configuration: provider.get(Configuration), optional };
}

async function checkEverything(provider: ServiceProvider): Promise<true> {
  const plan = planOf(provider)!;
  requireFilled(plan);
  const ofSettings: ScanwireError[] = [];
  const settings = provider.get(SettingsContext);
  for (const { spec, reader } of usesIn(provider)) readSetting(spec, settings, reader, ofSettings);

  const ofOptions: ScanwireError[] = [];
  for (const registration of plan.entries.keys()) {
    if (registration.kind !== 'factory' || !readsSettings(registration.factory)) continue;
    await provider.getAsync(registration.service, registration.key).catch((error: unknown) => {
      const problems = badSettingsIn(error);
      if (!problems) throw error;
      // A configure step may have met a bad setting() that is already reported for the class that takes it.
      ofOptions.push(...problems.filter(({ key }) => !ofSettings.some((known) => known.key === key)));
    });
  }
  if (ofOptions.length + ofSettings.length > 0) throw invalidConfiguration([...ofOptions, ...ofSettings]);
  return true;
}
