import { requireOptions } from '../model/arguments.js';
import { ScanwireError, combine, count, messageOf } from '../model/errors.js';
import type { ServiceProvider } from '../model/provider.js';
import { awaitInstance, promiseOf } from './runtime/async-resolution.js';
import type { Contents } from './collection/contents.js';
import type { PlanNode } from './plan/plan-node.js';
import { Plan } from './plan/plan.js';
import { Provider } from './runtime/provider.js';
import { Runtime, ScopeState } from './runtime/scope-state.js';

/** Both validations are on unless turned off here. */
export interface BuildOptions {
  /** `false` leaves each mistake to the first lookup that meets it. */
  readonly validateOnBuild?: boolean;
  /** `false` lets the root provider, and singletons, resolve scoped services. */
  readonly validateScopes?: boolean;
}

export function buildRoot(contents: Contents, options: BuildOptions | undefined): ScopeState {
  const { validateOnBuild = true, validateScopes } = requireOptions(
    'build',
    ['validateOnBuild', 'validateScopes'],
    options,
  );
  const plan = new Plan(contents.copy(), validateScopes);
  const problems = validateOnBuild ? plan.validate() : [];
  if (problems.length > 0) {
    throw combine(
      'invalid-wiring',
      `The services cannot be built: ${count(problems.length, 'problem')}.`,
      problems,
    );
  }
  const runtime = new Runtime(plan, (scope, task) => new Provider(scope, task), promiseOf);
  const root = new ScopeState(runtime);
  runtime.protect(root.provider);
  for (const registration of contents.registrations)
    if (registration.kind === 'value') runtime.protect(registration.value);
  return root;
}

/** Creates the singletons that `get` could not, and then the eager ones, each in the order of registration. */
export async function start(root: ScopeState): Promise<ServiceProvider> {
  const { plan } = root.runtime;
  try {
    const awaited: PlanNode[] = [];
    const eager: PlanNode[] = [];
    for (const registration of plan.contents.registrations) {
      if (registration.lifetime !== 'singleton') continue;
      const layers: PlanNode[] = [];
      for (let node = plan.entry(registration); node; node = node.inner)
        if (node.lifetime === 'singleton') layers.unshift(node);
      awaited.push(...layers.filter((node) => node.awaitsEachTime));
      if (registration.eager) eager.push(...layers);
    }
    // Members of open generic classes have no registration of their own, so only the plan knows them.
    for (const node of [...awaited, ...plan.asyncSingletons, ...eager])
      await awaitInstance(node, root, undefined);
    return root.provider;
  } catch (cause) {
    await root.dispose().catch((disposal: ScanwireError) => {
      const failure = new ScanwireError('start-failed', messageOf(cause), { cause });
      throw combine('start-failed', 'Starting failed, and so did disposing what had been made.', [
        failure,
        ...disposal.problems,
      ]);
    });
    throw cause;
  }
}
