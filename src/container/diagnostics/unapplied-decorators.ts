import { labelOf } from '../../model/declaration.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { lineage } from '../../model/lineage.js';
import type { Registration } from '../../model/registration.js';
import { nameOf } from '../../model/service.js';
import type { Class, TypeRef } from '../../model/service.js';
import type { SelectedDecorator } from '../../model/target.js';
import type { CollectionState } from '../collection/collection-state.js';
import type { PlannedRequest } from './requests.js';

/** The decorator classes that a rule selected, and that nothing applies or puts to another use. */
export function unappliedDecorators(
  requests: readonly PlannedRequest[],
  contents: CollectionState,
): ScanwireError[] {
  const { scans, types } = contents;
  const selected = scans.flatMap((scan) => scan.decorators ?? []);
  // A plugin that failed may have been the one to apply them.
  if (selected.length === 0 || contents.failures.length > 0) return [];
  // A test may have replaced the registration that applied one.
  const registrations = contents.everRegistered;
  const wrappers = [...contents.wrappers.keys()];
  const used = new Set<unknown>(
    [
      ...[...wrappers, ...registrations.flatMap((each) => each.decorators)].map((each) => each.class),
      ...registrations.map(
        (each) => (!each.origin || each.eager || each.key !== undefined) && (each.class ?? each.service),
      ),
    ].flatMap((type) => (typeof type === 'function' ? lineage(type) : [])),
  );
  const classes = new Set(selected.map(({ description }) => description.value as Class));
  const taken = new Set<unknown>();
  for (const { type, consumer } of requests) {
    const identity = types.identify(type);
    if (classes.has(identity as Class)) used.add(identity);
    else if (consumer!.class && !classes.has(consumer!.class)) taken.add(identity);
  }

  /** Only running the user's own code could show that it does not call `new` on a decorator. */
  const mayBeWrappedByHand = (service: TypeRef): boolean => {
    const identity = types.identify(service);
    const isOwn = (each: { service?: TypeRef }): boolean =>
      !!each.service && types.identify(each.service) === identity;
    const own = registrations.filter(isOwn);
    const mayWrap = (each: Registration): boolean =>
      each.kind === 'value'
        ? !!each.override || [...classes].some((type) => each.value instanceof type)
        : !each.class || !!each.override || each.decorators.some((layer) => layer.perInstance && layer.wrap);
    return (
      // With nothing to wrap, nothing goes unguarded.
      own.length === 0 ||
      own.some(mayWrap) ||
      wrappers.some((each) => !each.class && isOwn(each)) ||
      (!taken.has(identity) && registrations.some(mayLookUp))
    );
  };

  return selected.flatMap((each): ScanwireError | [] => {
    const type = each.description.value as Class;
    const isGiven = (name: string): unknown =>
      contents.classArguments.get(type)?.some(({ args }) => name in args);
    const isMeant =
      used.has(type) ||
      isGiven(each.parameter) ||
      // The container could not build it, so it is for the application to make with `new`.
      each.unfilled.some(({ name }) => !isGiven(name)) ||
      mayBeWrappedByHand(each.service) ||
      scans.some((scan) => each.isLeftOutBy(scan, types));
    used.add(type);
    return isMeant ? [] : neverApplied(each);
  });
}

/** Whether it is a factory of the user's that can get hold of another service. */
function mayLookUp(registration: Registration): boolean {
  if (registration.kind !== 'factory') return false;
  return registration.needs ? !!registration.method : registration.factory.length > 0;
}

function neverApplied({ description, service, rule }: SelectedDecorator): ScanwireError {
  const { name, file, line, value } = description;
  const message = withHints(
    `${labelOf(description)} is a decorator of ${nameOf(service)}, but is never applied.`,
    'Apply it with addDecorators() or decorate().',
    `If that is meant, keep it out of rule ${rule} with except(), or add .addDecorators((c) => c.named("${name}")).when(false).`,
  );
  return new ScanwireError('unapplied-decorator', message, { class: value, service, file, line });
}
