// What importing scanwire adds on Node, Bun and Deno, in a bundle or not. This is the one module that has effects.
import 'reflect-metadata/lite';
import { enableHintSearch } from '../container/diagnostics/missing-hints.js';
import { generateMaker } from '../container/runtime/code-generation.js';
import { tiering } from '../container/runtime/tiering.js';
import { loadChunk } from '../load-disk/load-chunk.js';
import { diskChunk } from '../load-disk/load-disk.js';
import type { ApplyChecks } from '../scan/apply/filling.js';
import { shadowedDecorators, shadowedRule } from '../scan/apply/shadowed-rules.js';
import { ruleChecks } from '../scan/rules/rule-checks.js';
import type { SelectionChecks } from '../scan/select/group-selection.js';
import { slipsOfRule } from '../scan/select/rule-slips.js';

diskChunk.load = loadChunk;
tiering.generate = generateMaker;
enableHintSearch();
const checks: Required<SelectionChecks & ApplyChecks> = { slipsOfRule, shadowedRule, shadowedDecorators };
Object.assign(ruleChecks, checks);
