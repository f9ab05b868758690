import type { ClassDescription } from '../../model/declaration.js';
import { argumentsOf, declarationOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import { classesOf } from './load-groups.js';
import type { LazySource, LoadGroup } from './load-groups.js';
import { Loader } from './loader.js';
import type { Steps } from './steps.js';

/**
 * `getAll(handler.of(Placed))` holds a `Handler<in Audited>` when `Placed` implements `Audited`. A lookup cannot wait
 * for an import, and a name may be shared or minified, so the classes of such interfaces are imported now.
 */
export function* loadEvents(
  described: readonly ClassDescription[],
  loadGroups: readonly LoadGroup[],
  source: LazySource,
): Steps {
  const handled = new Set<string | undefined>();
  const add = (type: TypeRef): void => {
    const declaration = declarationOf(type);
    // A union may hold itself, as one of JSON does.
    if (declaration?.kind === 'class' || handled.has(declaration?.id)) return;
    if (declaration) handled.add(declaration.id);
    for (const part of declaration ? (declaration.union ?? []) : argumentsOf(type)) add(part);
  };
  for (const { supertypes } of described)
    for (const { args, declaration } of supertypes)
      for (const [at, argument] of args.entries()) if (declaration!.variance?.[at] === 'in') add(argument);
  if (handled.size === 0) return;
  // A plugin's files are imported only within its time limit.
  const events = loadGroups
    .flatMap((each) => (each.plugin === undefined ? classesOf(each) : []))
    .filter(({ supertypes }) => supertypes.some((each) => handled.has(each.declaration!.id)));
  yield* new Loader(source, [], () => {}).load(events, () => false);
}
