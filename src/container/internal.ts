// All that the rest of scanwire may use of the container. None of it is public.
export type { Contents } from './collection/contents.js';
export { innerDependency } from './collection/decoration.js';
export { RegistrationIndex } from './collection/registration-index.js';
export type { Match } from './collection/registration-index.js';
export { emptyService } from './diagnostics/faults.js';
export { classLabel, implementationLabel, serviceLabel } from './collection/labels.js';
export { ambiguousService, missingService } from './diagnostics/lookup-faults.js';
export type { Request } from './diagnostics/lookup-faults.js';
export { analyseOrder, analyseScopes } from './plan/analysis.js';
export type { Edge, Input, PlanNode } from './plan/plan-node.js';
export { Plan } from './plan/plan.js';
export { Planner } from './plan/planner.js';
export { construct, objectFrom } from './runtime/resolution.js';
export { ASYNC_DISPOSE, DISPOSE, isDisposable } from './runtime/scope-state.js';
export { ServiceCollection } from './service-collection.js';
