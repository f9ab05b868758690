import { Candidate, byPlace } from '../rules/candidate.js';
import { inspectClass } from '../rules/inspection.js';
import type { InspectedClass } from '../rules/inspection.js';
import type { ScanPlan } from '../rules/scan-plan.js';
import { LazySource, classesOf, findLoadGroups } from './load-groups.js';
import type { LoadGroup } from './load-groups.js';
import { throwProblems } from './problems.js';
import { runAsync } from './steps.js';

/** Describes what the sources hold, without importing any of it. */
export async function inspectSources(plan: ScanPlan): Promise<InspectedClass[]> {
  const source = new LazySource(plan);
  try {
    const loadGroups: LoadGroup[] = [];
    for (const group of plan.groups) loadGroups.push(...(await runAsync(findLoadGroups(group, source)))[0]);
    throwProblems(loadGroups.flatMap(({ plugin, errors }) => (plugin === undefined ? errors : [])));
    const classes = loadGroups.flatMap(classesOf).filter((each) => !each.uncertain);
    const distinct = new Map(classes.map((each) => [each.id ? each : each.value, new Candidate(each)]));
    return [...distinct.values()].sort(byPlace).map(({ description }) => inspectClass(description));
  } finally {
    await runAsync(source.close());
  }
}
