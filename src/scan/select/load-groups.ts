import { describeUnread } from '../../model/declaration.js';
import type { ClassDescription, Declaration } from '../../model/declaration.js';
import { ScanwireError, messageOf } from '../../model/errors.js';
import { isClass } from '../../model/lineage.js';
import { propertyOf } from '../../model/plain-data.js';
import type { Class, TypeRef } from '../../model/service.js';
import type { ClassSource, FoundModule } from '../../model/source.js';
import type { ScanFailure } from '../../model/target.js';
import type { TypeTable } from '../../model/type-table.js';
import type { WarningHandler } from '../../model/warnings.js';
import type { Candidate } from '../rules/candidate.js';
import type { Group, ModuleMap, Rule, ScanPlan } from '../rules/scan-plan.js';
import { keepProblem } from './problems.js';
import { awaitIfPromise } from './steps.js';
import type { Steps } from './steps.js';

/** Modules that load, or fail, together: one plugin, or everything else in a group of sources. */
export interface LoadGroup {
  readonly plugin?: string;
  readonly timeout?: number;
  readonly modules: FoundModule[];
  readonly errors: ScanwireError[];
  /** Absent for the host. */
  readonly isolation?: SelectionIsolation;
}

/** What selecting needs of a source's `isolation`. */
export interface SelectionIsolation {
  withinTimeLimit(loadGroup: LoadGroup, work: Steps): Steps;
  /** `choose` gives its warnings. Where they stop the start, those that come from a plugin fail it. */
  chooseWithoutBroken(
    loadGroups: readonly LoadGroup[],
    choose: () => Steps<ScanwireError[]>,
    onWarning: WarningHandler | undefined,
  ): Steps<[warnings: ScanwireError[], failures: ScanFailure[]]>;
}

/** What selecting needs of a source's `typeChecks`. */
export interface TypeChecks {
  recognise(
    loader: DeclarationLoader,
    services: readonly TypeRef[],
    classes: readonly ClassDescription[],
    isWorthTrying: (base: Declaration) => unknown,
  ): Steps;
  loadEvents(
    described: readonly ClassDescription[],
    loadGroups: readonly LoadGroup[],
    source: LazySource,
  ): Steps;
  lostTypesOfRule(
    rule: Rule,
    candidates: readonly Candidate[],
    taken: ReadonlySet<Candidate>,
    types: () => TypeTable,
  ): ScanwireError[];
}

export interface DeclarationLoader {
  load(declarations: Iterable<Declaration>, required: (declaration: Declaration) => boolean): Steps;
}

/** Runs work that imports a load group's files. Only a plugin has a time limit. */
export function importing(loadGroup: LoadGroup, work: Steps): Steps {
  return loadGroup.isolation?.withinTimeLimit(loadGroup, work) ?? work;
}

const SOURCES = 'its sources';

/** The disk or the catalog, opened on first need. */
export class LazySource {
  #opened: ClassSource | undefined;

  constructor(private readonly plan: ScanPlan) {}

  get typeChecks(): TypeChecks | undefined {
    return this.#opened?.typeChecks as TypeChecks | undefined;
  }

  *get(): Steps<ClassSource> {
    return (this.#opened ??= yield* awaitIfPromise(SOURCES, this.plan.openSource(this.plan)));
  }

  *close(): Steps {
    yield* awaitIfPromise(SOURCES, this.#opened?.close());
  }
}

/** What a group's sources hold, and whether an optional one holds no class. Imports nothing. */
export function* findLoadGroups(
  group: Group,
  lazySource: LazySource,
): Steps<[loadGroups: LoadGroup[], cameUpEmpty: boolean]> {
  const host: LoadGroup = { modules: [], errors: [] };
  const byPlugin = new Map<string | undefined, LoadGroup>([[undefined, host]]);
  let cameUpEmpty = false;
  for (const source of group.sources) {
    if (source.kind === 'classes') {
      host.modules.push({ file: '', classes: source.classes.map((type) => describeUnread(type)) });
    } else if (source.kind === 'modules') {
      host.modules.push(...modulesOfMap(source.modules));
    } else {
      const opened = yield* lazySource.get();
      let found: readonly FoundModule[] = [];
      try {
        found = yield* awaitIfPromise(SOURCES, opened.find(source));
      } catch (error) {
        keepProblem(host.errors, error);
      }
      if (source.optional && !found.some((module) => module.classes[0])) cameUpEmpty = true;
      const isolation = opened.isolation as SelectionIsolation;
      for (const module of found) {
        const { plugin } = module;
        if (!byPlugin.has(plugin))
          byPlugin.set(plugin, { plugin, timeout: source.timeout, modules: [], errors: [], isolation });
        const loadGroup = byPlugin.get(plugin)!;
        if (module.error) loadGroup.errors.push(module.error);
        else loadGroup.modules.push(module);
      }
    }
  }
  return [[...byPlugin.values()], cameUpEmpty];
}

export function classesOf({ modules }: LoadGroup): ClassDescription[] {
  return modules.flatMap((module) => module.classes);
}

export function typeNamesOf({ modules }: LoadGroup): string[] {
  return modules.flatMap((module) => module.typeNames ?? []);
}

const NEVER_IMPORTED = /\.(test|spec)\.|\.d\.[cm]?ts$|\.map$|(^|\/)__(tests|mocks)__\//;

function modulesOfMap(map: ModuleMap): FoundModule[] {
  return Object.entries(map)
    .filter(([path]) => !NEVER_IMPORTED.test(path))
    .map(([path, entry]) => {
      const file = path.replaceAll('\\', '/').replace(/^\.\//, '');
      const describe = (module: unknown): ClassDescription[] =>
        classesIn(module).map((type) => describeUnread(type, type.name, file));
      if (typeof entry !== 'function' || isClass(entry)) return { file, classes: describe(entry) };
      return { file, classes: [], discover: async () => describe(await entry()) };
    });
}

/** `default` may hold the whole of a CommonJS module. */
function classesIn(module: unknown): Class[] {
  const withExports = (value: unknown): unknown[] => [
    value,
    ...Object.values(typeof value === 'object' ? (value ?? {}) : {}),
  ];
  const values = [...withExports(module), ...withExports(propertyOf(module, 'default'))];
  return [...new Set(values.filter(isClass) as Class[])];
}

export function importError(file: string | undefined, cause: unknown): ScanwireError {
  if (cause instanceof ScanwireError && 'file' in cause) return cause;
  return new ScanwireError('import-failed', `${file} failed to load: ${messageOf(cause)}`, { file, cause });
}
