import type { ScanwireError } from '../../model/errors.js';
import type { Service, TypeRef } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import type { PlanNode, ServiceRequest } from '../plan/plan-node.js';
import type { PlannedRequest } from './requests.js';

type Hint = string | false | undefined;

export interface PlatformDiagnostics {
  /** Searches all registrations and skipped classes for why a service is missing. */
  missingHints(request: ServiceRequest, contents: CollectionState): Hint[];
  dataClassHint?(path: readonly PlanNode[], contents: CollectionState): Hint;
  unknownContract(request: PlannedRequest, contents: CollectionState): ScanwireError[];
  bypassHints?(request: PlannedRequest, contents: CollectionState, service?: TypeRef, own?: unknown): Hint[];
  noteVainRemoval?(service: Service, key: unknown, contents: CollectionState): void;
  /** The analyses of calls that reach nothing, and of rules that disagree. */
  analyses: readonly ((
    requests: readonly PlannedRequest[],
    contents: CollectionState,
    nodes: readonly PlanNode[],
  ) => ScanwireError[])[];
}

/** Filled in by the platform. A production bundle for a browser or a worker goes without, and relies on `check`. */
export const platformDiagnostics: PlatformDiagnostics = {
  missingHints: () => ['This bundle does not search for the cause. "npx scanwire check" does.'],
  unknownContract: () => [],
  analyses: [],
};
