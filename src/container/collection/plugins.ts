import { sameKey } from '../../model/registration.js';
import type { Registration } from '../../model/registration.js';
import { sameType } from '../../model/wrapping.js';
import type { Contents, Removal } from './contents.js';

/** The isolated plugin that a registration stands or falls with. */
export function pluginOfRegistration({ origin, plugin }: Registration): string | undefined {
  return origin?.plugin ?? plugin;
}

/** The contents as they would be had the plugin never loaded: without what it added, and with what it displaced. */
export function withoutPlugin(contents: Contents, plugin: string): Contents {
  const isOthers = (each: { readonly plugin?: string }): boolean => each.plugin !== plugin;
  const isItsOwn = (each: Registration): boolean => pluginOfRegistration(each) === plugin;
  /** Another class of the same rule would have replaced it just as well. */
  const passOn = (removal: Removal): Removal => {
    const { by, registration: gone } = removal;
    const isHeir = (each: Registration): boolean =>
      each.origin?.scan === by!.scan &&
      each.origin.rule === by!.rule &&
      !isItsOwn(each) &&
      sameKey(each.key, gone.key) &&
      sameType(each.service, gone.service, contents.types);
    const heir = by && !isOthers(removal) && contents.registrations.find(isHeir);
    return heir ? { ...removal, plugin: pluginOfRegistration(heir) } : removal;
  };
  const removals = contents.removals.map(passOn);
  const displaced = new Set(removals.flatMap((each) => (isOthers(each) ? [] : each.registration)));
  for (const each of displaced) if (isItsOwn(each)) displaced.delete(each);

  /** What it replaced comes back in its place, inside the decorators that the replacement got since. */
  const standIns = (own: Registration): Registration[] =>
    [...displaced]
      .filter((each) => sameKey(each.key, own.key) && sameType(each.service, own.service, contents.types))
      .map((each) => {
        displaced.delete(each);
        const later = own.decorators
          .filter((layer) => !layer.perInstance)
          .filter((layer) => !layer.class || !each.decorators.some((had) => had.class === layer.class))
          .map((layer) => (layer.lifetime === own.lifetime ? { ...layer, lifetime: each.lifetime } : layer));
        return { ...each, decorators: [...each.decorators, ...later] };
      });
  const restore = (each: Registration): Registration[] =>
    (isItsOwn(each) ? standIns(each) : [each]).map((kept) =>
      kept.decorators.every(isOthers) ? kept : { ...kept, decorators: kept.decorators.filter(isOthers) },
    );

  const rest = contents.copy();
  const kept = contents.registrations.flatMap(restore);
  // Whoever removed the plugin's replacement would have removed what it replaced.
  rest.removals = removals
    .filter(isOthers)
    .flatMap((removal) =>
      restore(removal.registration).map((registration): Removal => ({ ...removal, registration })),
    )
    .concat(contents.registrations.filter(isItsOwn).map((registration) => ({ registration, plugin })));
  rest.replaceAll([...[...displaced].flatMap(restore), ...kept]);
  rest.initializers = contents.initializers.filter(isOthers);
  rest.classArguments = new Map(
    [...contents.classArguments].map(([type, calls]) => [type, calls.filter(isOthers)]),
  );
  return rest;
}
