import type { Plan, PlanNode, ServiceCollection } from '../../container/internal.js';
import { contentsOf, exportedType, planOf, requireCollection } from '../support.js';
import { ScanwireError } from '../../model/errors.js';
import type { Parameter } from '../../model/dependency.js';
import type { ServiceProvider } from '../../model/provider.js';
import type { Class } from '../../model/service.js';
import { shareWithConditions } from './conditions.js';
import { Configuration } from './configuration.js';
import { environment } from './environment.js';
import type { EnvironmentSource } from './environment.js';
import { invalidConfiguration, badSettingsIn } from './problems.js';
import { readerOf } from './settings-reader.js';
import { bindScannedOptions } from './scanned-options.js';
import { SettingsContext, settingsIn } from './setting.js';
import type { Setting } from './setting.js';
import type { Shape } from './shape.js';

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
  const contents = contentsOf('addConfiguration', services);
  const earlier = Configuration.of(contents);
  const configuration = earlier?.with(added) ?? new Configuration(added);
  shareWithConditions(contents, configuration);
  services.addValue(Configuration, configuration, { onDuplicate: 'replace' });
  if (earlier) return;
  contents.complete = bindScannedOptions;
  // Stated needs tell the analyses that these make no service of the user's.
  const own = { kind: 'factory', key: undefined, lifetime: 'singleton', decorators: [], needs: [] } as const;
  services.add({ ...own, service: SettingsContext, async: false, factory: contextOf });
  // Nothing may start on bad settings.
  services.add({
    ...own,
    service: ConfigurationCheck,
    async: true,
    startsFirst: true,
    factory: checkEverything,
  });
}

function requireSource(source: object, at: number): object {
  if (source && source === globalThis.process?.env) return environment();
  const kinds = [
    [Promise, 'a promise'],
    [Array, 'an array'],
    [Map, 'a Map'],
  ] as const;
  const got = kinds.find(([type]) => source instanceof type)?.[1] ?? typeof source;
  if (got === 'object' && source !== null) return source;
  // The usual error would show the argument, which may be a file's whole text.
  const message = `addConfiguration() needs objects or environment(), but source ${at + 1} is ${source === null ? 'null' : got}.`;
  throw new ScanwireError('invalid-argument', message, { call: 'addConfiguration' });
}

/** Every `setting()` that anything in the provider takes, with the name of what takes it. */
function usesIn(plan: Plan, { settingsOf }: SettingsContext): [Setting, string][] {
  return [...nodesOf(plan)].flatMap(({ name, parameters, fields }) =>
    [...parameters, ...fields].flatMap(settingsOf).map((each): [Setting, string] => [each, name]),
  );
}

function nodesOf(plan: Plan): Set<PlanNode> {
  const nodes = new Set(plan.entries.values());
  for (const { edges } of nodes) for (const { to } of edges) nodes.add(to);
  return nodes;
}

function contextOf(provider: ServiceProvider): SettingsContext {
  const plan = planOf(provider)!;
  const configuration = provider.get(Configuration);
  const settings = new WeakMap<Parameter, Setting[]>();
  let readers: Shape[] | undefined;
  const marking = [...nodesOf(plan)].filter(({ fields }) => fields.length > 0);
  const owners = new Map<Parameter, Class | undefined>(
    marking.flatMap((node) => node.fields.map((each) => [each, node.class])),
  );
  const context: SettingsContext = {
    configuration,
    types: plan.contents.types,
    // It makes each options object once more, and only a near miss asks for it.
    readers: () =>
      (readers ??= [
        ...plan.contents.registrations.flatMap((each) => readerOf(each)?.reads(context) ?? []),
        ...usesIn(plan, context).map(([each]) => each.reads),
      ]),
    settingsOf(parameter) {
      if (!settings.has(parameter))
        settings.set(parameter, settingsIn(parameter, owners.get(parameter), context));
      return settings.get(parameter)!;
    },
  };
  return context;
}

async function checkEverything(provider: ServiceProvider): Promise<true> {
  const plan = planOf(provider)!;
  const ofSettings: ScanwireError[] = [];
  for (const [each, reader] of usesIn(plan, provider.get(SettingsContext))) each.read(reader, ofSettings);

  const ofOptions: ScanwireError[] = [];
  for (const registration of plan.entries.keys()) {
    if (!readerOf(registration)) continue;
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
