import { requireObject, requireOptions } from '../model/arguments.js';
import { combine, count } from '../model/errors.js';
import type { ScanwireError } from '../model/errors.js';
import type { ServiceProvider, ServiceScope } from '../model/provider.js';
import type { ScanFailure } from '../model/target.js';
import { announce, isUnderTool, requireWarningHandler } from '../model/warnings.js';
import type { WarningHandler } from '../model/warnings.js';
import type { CollectionState } from './collection/collection-state.js';
import { checkWiring } from './diagnostics/check-wiring.js';
import { eagerMustWait } from './diagnostics/faults.js';
import { awaitInstance, promiseOf } from './runtime/async-resolution.js';
import { inputProblems } from './runtime/build-inputs.js';
import { presentScope } from './runtime/provider.js';
import { InputResolver, instanceOf } from './runtime/resolution.js';
import { Runtime, newScope } from './runtime/scope-state.js';
import type { ScopeState } from './runtime/scope-state.js';
import { borrow, disposeScope } from './runtime/shared/disposal.js';
import { startRoot } from './runtime/shared/waiting.js';

/** Both validations are on unless turned off here. */
export interface BuildOptions {
  /** `false` leaves each mistake to the first lookup that meets it. */
  readonly validateOnBuild?: boolean;
  /** `false` lets the root provider, and singletons, resolve scoped services. */
  readonly validateScopes?: boolean;
  /** The value of each `input(name)` in the wiring. */
  readonly inputs?: object;
  /** By default a warning about the wiring is thrown. */
  readonly onWarning?: WarningHandler;
}

/** What `build` gives: a provider, with what its scans and the build found. */
export interface RootProvider extends ServiceProvider {
  /** What works, but is very likely not what was meant. */
  readonly warnings: readonly ScanwireError[];
  /** The isolated plugins that were left out. */
  readonly failures: readonly ScanFailure[];
  /** A new scope, which has the same warnings and failures. */
  createScope(): RootProvider & ServiceScope;
}

export function buildRoot(
  contents: CollectionState,
  options: BuildOptions | undefined,
  isSync?: boolean,
): ScopeState {
  const {
    inputs = {},
    onWarning,
    validateOnBuild = true,
  } = requireOptions('build', ['validateOnBuild', 'validateScopes', 'inputs', 'onWarning'], options);
  const handler = requireWarningHandler('build', onWarning);
  const given = new Map(Object.entries(requireObject('build', 'an object as inputs', inputs)));
  const { plan, problems: found, warnings } = checkWiring(contents.copy(), { ...options, isSync });
  const problems = found.map(({ error }) => error);
  if (validateOnBuild) problems.push(...inputProblems(plan, given));
  if (problems.length > 0) {
    throw combine(
      'invalid-wiring',
      `The services cannot be built: ${count(problems.length, 'problem')}.`,
      problems,
    );
  }
  announce(warnings, handler);
  const allWarnings = [...contents.scans.flatMap((scan) => scan.warnings), ...warnings];
  const runtime = new Runtime(plan, given, allWarnings, handler, presentScope, promiseOf);
  const root = newScope(runtime);
  for (const value of [root.provider, ...given.values()]) borrow(root, value);
  plan.contents.registrations.forEach((each) => each.kind === 'value' && borrow(root, each.value));
  return root;
}

/** Creates the eager singletons, unless one of them would have to wait. */
export function startSync(root: ScopeState): RootProvider {
  const { runtime } = root;
  const eager = isUnderTool() ? [] : runtime.plan.eagerNodes().map((node) => runtime.checked(node));
  const waiting = eager.find((node) => node.async);
  if (waiting) throw eagerMustWait(waiting, 'Build the provider with buildAsync().');
  try {
    for (const node of eager) instanceOf(node, new InputResolver(root));
  } catch (error) {
    // The caller gets no provider, and so could neither dispose it nor hear of a failure to.
    disposeScope(root).catch((failure: ScanwireError) => announce([failure], 'log'));
    throw error;
  }
  return root.provider as RootProvider;
}

/** Creates the async and the eager singletons. */
export function start(root: ScopeState): Promise<RootProvider> {
  const { runtime } = root;
  return startRoot(root, function* () {
    for (const node of runtime.plan.startOrder().map((each) => runtime.checked(each)))
      yield* awaitInstance(node, root);
  }) as Promise<RootProvider>;
}
