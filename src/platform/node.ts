// What importing scanwire adds on Node, Bun and Deno, in a bundle or not. This is the one module that has effects.
import 'reflect-metadata/lite';
import { bypassHints } from '../container/diagnostics/bypass-hints.js';
import { dataClassHint } from '../container/diagnostics/data-classes.js';
import { missedReplacements, noteVainRemoval } from '../container/diagnostics/missed-replacements.js';
import { missingHints } from '../container/diagnostics/missing-hints.js';
import { platformDiagnostics } from '../container/diagnostics/platform-diagnostics.js';
import type { PlatformDiagnostics } from '../container/diagnostics/platform-diagnostics.js';
import { lostEagerness, twoLifetimes } from '../container/diagnostics/two-lifetimes.js';
import { unknownContract, unusedContracts } from '../container/diagnostics/unknown-contracts.js';
import { unusedArguments } from '../container/diagnostics/unused-arguments.js';
import { unusedInitializers } from '../container/diagnostics/unused-initializers.js';
import { generateMaker } from '../container/runtime/code-generation.js';
import { tiering } from '../container/runtime/tiering.js';
import { loadDisk } from '../load-disk/load-disk.js';
import { platformDisk } from '../load-disk/platform-disk.js';
import type { ApplyChecks } from '../scan/apply/filling.js';
import { shadowedDecorators, shadowedRule } from '../scan/apply/shadowed-rules.js';
import { ruleChecks } from '../scan/rules/rule-checks.js';
import type { SelectionChecks } from '../scan/select/group-selection.js';
import { slipsOfRule } from '../scan/select/rule-slips.js';

platformDisk.open = loadDisk;
tiering.generate = generateMaker;
const diagnostics: Required<PlatformDiagnostics> = {
  missingHints,
  dataClassHint,
  unknownContract,
  bypassHints,
  noteVainRemoval,
  ofCalls: [
    unusedContracts,
    twoLifetimes,
    lostEagerness,
    unusedInitializers,
    unusedArguments,
    missedReplacements,
  ],
};
Object.assign(platformDiagnostics, diagnostics);
const checks: Required<SelectionChecks & ApplyChecks> = { slipsOfRule, shadowedRule, shadowedDecorators };
Object.assign(ruleChecks, checks);
