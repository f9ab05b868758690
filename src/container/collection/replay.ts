import { ScanwireError } from '../../model/errors.js';
import { nextRound, unmetByServices } from '../../model/service-conditions.js';
import type { ScanRecord, Skip } from '../../model/target.js';
import type { CollectionState, Verdicts } from './collection-state.js';

/** A change that failed when it was made again, as when a decorator would now outlive its service. */
export interface ReplayProblem {
  readonly error: ScanwireError;
  /** The plugin that had made the change. */
  readonly plugin?: string;
}

type Replayed = [contents: CollectionState, problems: ReplayProblem[]];

/**
 * The contents as they would be without the dropped plugins, and had each `present` and `missing` condition seen
 * all that was registered after its scan.
 */
export function replay(given: CollectionState, dropped?: ReadonlyMap<unknown, unknown>): Replayed {
  if (!dropped?.size && given.verdicts.size === 0) return [given, []];
  const pending = new Set(given.verdicts.keys());
  const verdicts: Verdicts = new Map();
  for (;;) {
    const [contents, problems] = repeatChanges(given, verdicts, dropped);
    if (pending.size === 0) {
      contents.scans = given.scans.map((scan) => withVerdicts(scan, verdicts));
      contents.modules = given.modules;
      return [contents, problems];
    }
    for (const each of nextRound(pending, given.types))
      verdicts.set(
        each,
        unmetByServices(each.conditions, (service, key) => contents.has(service, key)),
      );
  }
}

function repeatChanges(
  given: CollectionState,
  verdicts: Verdicts,
  dropped?: ReadonlyMap<unknown, unknown>,
): Replayed {
  const problems: ReplayProblem[] = [];
  let rest = (given.historyStart ?? given).copy();
  rest.verdicts = verdicts;
  for (const { change, plugins, module, types } of given.history) {
    if (plugins.some((plugin) => dropped?.has(plugin))) continue;
    if (types !== rest.types) rest = rest.copy(types);
    rest.activePlugins = plugins;
    rest.activeModule = module;
    try {
      rest.record(change);
    } catch (error) {
      if (!(error instanceof ScanwireError)) throw error;
      problems.push({ error, plugin: rest.plugin });
    }
  }
  return [rest.copy(given.types), problems];
}

/** Hints and tools read from a scan's skips why a class is absent. */
function withVerdicts(scan: ScanRecord, verdicts: Verdicts): ScanRecord {
  const skips = (): Skip[] => {
    const own = [...verdicts].filter(([conditional]) => conditional.scan === scan.id);
    const isJudgedAgain = (skip: Skip): boolean =>
      skip.code === 'condition' &&
      own.some(([{ description, rule }]) => description === skip.description && rule === skip.rule);
    return [
      ...scan.skips().filter((skip) => !isJudgedAgain(skip)),
      ...own.flatMap(([{ description, rule }, reason]): Skip[] =>
        reason ? [{ description, rule, code: 'condition', reason }] : [],
      ),
    ];
  };
  return { ...scan, skips };
}
