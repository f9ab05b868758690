import { bypassHints } from '../container/diagnostics/bypass-hints.js';
import { dataClassHint } from '../container/diagnostics/data-classes.js';
import { missedReplacements, noteVainRemoval } from '../container/diagnostics/missed-replacements.js';
import { missingHints } from '../container/diagnostics/missing-hints.js';
import { platformDiagnostics } from '../container/diagnostics/platform-diagnostics.js';
import type { PlatformDiagnostics } from '../container/diagnostics/platform-diagnostics.js';
import { lostEagerness, twoLifetimes } from '../container/diagnostics/two-lifetimes.js';
import { unappliedDecorators } from '../container/diagnostics/unapplied-decorators.js';
import { unknownContract, unusedContracts } from '../container/diagnostics/unknown-contracts.js';
import { unusedArguments } from '../container/diagnostics/unused-arguments.js';
import { unusedInitializers } from '../container/diagnostics/unused-initializers.js';
import type { ApplyChecks } from '../scan/apply/filling.js';
import { selectedDecorators } from '../scan/apply/selected-decorators.js';
import { shadowedDecorators, shadowedRule } from '../scan/apply/shadowed-rules.js';
import { ruleChecks } from '../scan/rules/rule-checks.js';
import type { SelectionChecks } from '../scan/select/group-selection.js';
import { slipsOfRule } from '../scan/select/rule-slips.js';

/** Adds the searches for slips, and for the causes of errors, that a production bundle for a browser or a worker lacks. */
export function addChecks(): void {
  const diagnostics: Required<PlatformDiagnostics> = {
    missingHints,
    dataClassHint,
    unknownContract,
    bypassHints,
    noteVainRemoval,
    analyses: [
      unusedContracts,
      unappliedDecorators,
      twoLifetimes,
      lostEagerness,
      unusedInitializers,
      unusedArguments,
      missedReplacements,
    ],
  };
  Object.assign(platformDiagnostics, diagnostics);
  const checks: Required<SelectionChecks & ApplyChecks> = {
    slipsOfRule,
    shadowedRule,
    shadowedDecorators,
    selectedDecorators,
  };
  Object.assign(ruleChecks, checks);
}
