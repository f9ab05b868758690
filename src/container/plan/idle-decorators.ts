import type { ClassRegistration, Registration } from '../../model/registration.js';
import type { Class, TypeRef } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import type { Chooser } from './chooser.js';
import { filledParameters } from './node-linking.js';

/**
 * What rules have registered for decorators that wrap nothing, and that cannot be built for want of one inner
 * object. That is a mistake only for whoever takes them.
 */
export function idleDecorators(contents: CollectionState, chooser: Chooser): Set<Registration> {
  const { index, types } = contents;
  const idle = new Set<Registration>();
  const consider = (type: Class, service: TypeRef, fewest: number): void => {
    for (const each of index.wrappedBy(type)[0] ? [] : (index.scanned(type) as ClassRegistration[]))
      for (const { dependency } of each.eager ? [] : filledParameters(type, each, contents)) {
        if (dependency.kind !== 'one' || types.identify(dependency.type) !== types.identify(service))
          continue;
        const { length } = chooser.one(dependency.type, dependency.key);
        if (length > 1 || length < fewest) idle.add(each);
      }
  };
  for (const { class: type, service } of contents.wrappers.keys()) if (service) consider(type!, service, 1);
  // Where no call applies the class, a missing service may well have been forgotten.
  for (const { description, service } of contents.scans.flatMap((scan) => scan.decorators ?? []))
    consider(description.value as Class, service, 0);
  return idle;
}
