import { describeUnread } from '../../model/declaration.js';
import type { ClassDescription } from '../../model/declaration.js';
import { ScanwireError, messageOf } from '../../model/errors.js';
import { isClass } from '../../model/lineage.js';
import type { Class } from '../../model/service.js';
import type { ClassSource, FoundModule } from '../../model/source.js';
import type { Group, ModuleMap, ScanPlan } from '../rules/scan-plan.js';

/** Modules that load, or fail, together: one plugin, or everything else in a group. */
export interface Unit {
  readonly plugin?: string;
  readonly timeout?: number;
  readonly modules: FoundModule[];
  readonly errors: ScanwireError[];
}

/** The disk or the catalog, opened on first need. */
export class LazySource {
  #opened: Promise<ClassSource> | undefined;

  constructor(private readonly plan: ScanPlan) {}

  get(): Promise<ClassSource> {
    return (this.#opened ??= (async () => this.plan.openSource(this.plan))());
  }

  async close(): Promise<void> {
    // A source that failed to open has already failed the scan.
    await (await this.#opened?.catch(() => undefined))?.close();
  }
}

/** What a group's sources hold. Imports nothing. */
export async function findUnits(group: Group, lazySource: LazySource): Promise<Unit[]> {
  const host: Unit = { modules: [], errors: [] };
  const units = new Map<string | undefined, Unit>([[undefined, host]]);
  for (const source of group.sources) {
    if (source.kind === 'classes') {
      host.modules.push({ file: '', classes: source.classes.map((type) => describeUnread(type)) });
    } else if (source.kind === 'modules') {
      host.modules.push(...modulesOfMap(source.modules));
    } else {
      const opened = await lazySource.get();
      const found = await opened.find(source).catch((error: unknown) => {
        if (!(error instanceof ScanwireError)) throw error;
        host.errors.push(error);
        return [];
      });
      for (const module of found) {
        const { plugin } = module;
        if (!units.has(plugin))
          units.set(plugin, { plugin, timeout: source.timeout, modules: [], errors: [] });
        const unit = units.get(plugin)!;
        if (module.error) unit.errors.push(module.error);
        else unit.modules.push(module);
      }
    }
  }
  return [...units.values()];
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
  const values = [
    ...withExports(module),
    ...withExports((module as { default?: unknown } | undefined)?.default),
  ];
  return [...new Set(values.filter(isClass) as Class[])];
}

export function importError(file: string | undefined, cause: unknown): ScanwireError {
  if (cause instanceof ScanwireError && 'file' in cause) return cause;
  return new ScanwireError('import-failed', `${file} failed to load: ${messageOf(cause)}`, { file, cause });
}
