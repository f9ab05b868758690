// All that the rest of scanwire may use of a scan. None of it is public.
export type { ScanReport } from './apply/report.js';
export { textTable } from './apply/table.js';
export { Chain } from './chain/chain.js';
export type { Scan, ScanStart } from './chain/stages.js';
export { Candidate } from './rules/candidate.js';
export { judge, testsOf } from './rules/filter.js';
export type { FilterBuilder, Test } from './rules/filter.js';
export type { InspectedClass, InspectedParameter } from './rules/inspection.js';
export { endsInClassList, requestsOf, servicesNamedBy } from './rules/scan-plan.js';
export type { Group, ScanPlan } from './rules/scan-plan.js';
export { inspectSources } from './select/inspect-sources.js';
export { loadQuietly } from './select/loader.js';
export { select } from './select/selection.js';
