// All that the rest of scanwire may use of the container. None of it is public.
export type { Contents, HostContainer } from './collection/contents.js';
export { innerDependency } from './collection/decoration.js';
export { RegistrationIndex } from './collection/registration-index.js';
export type { Match } from './collection/registration-index.js';
export { emptyService } from './diagnostics/faults.js';
export { classLabel, implementationLabel, serviceLabel } from './collection/labels.js';
export { ambiguousService, missingService } from './diagnostics/lookup-faults.js';
export type { Request } from './diagnostics/lookup-faults.js';
export { analyseOrder, analyseScopes } from './plan/analysis.js';
export { faultError } from './fault-error.js';
export { takesConsumer } from './plan/plan-node.js';
export type { Creation, Edge, Input, PlanFault, PlanNode } from './plan/plan-node.js';
export { Plan } from './plan/plan.js';
export { Planner } from './plan/planner.js';
export { ASYNC_DISPOSE, DISPOSE, cleanUp, isDisposable } from './runtime/disposal.js';
export { compoundValue, construct, objectFrom } from './runtime/inputs.js';
export type { InputSource } from './runtime/inputs.js';
export { ServiceCollection } from './service-collection.js';
