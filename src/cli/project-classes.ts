import { sourcePatterns } from '../generate/shared/source-files.js';
import type { ScanwireError } from '../model/errors.js';
import type { ClassSource } from '../model/source.js';
import { inspectSources } from '../scan/internal.js';
import type { Chain, InspectedClass } from '../scan/internal.js';
import '../platform/node.js';
import { scan } from '../start-scan.js';

/** The exported classes beneath a folder. Runs no code and writes nothing. Goes on past an unreadable file. */
export async function projectClasses(
  folder: string,
  globs: readonly string[],
): Promise<{ classes: InspectedClass[]; unreadable: ScanwireError[] }> {
  const isDefault = globs.every((glob) => glob.startsWith('!'));
  const patterns = isDefault ? [...sourcePatterns(folder), ...globs] : globs;
  const chain = scan(folder, { cache: false }).from(...patterns, { optional: isDefault });
  const plan = (chain as unknown as Chain)['~plan'];
  const unreadable: ScanwireError[] = [];
  const openSource = async (): Promise<ClassSource> => {
    const disk = await plan.openSource(plan);
    return {
      ...disk,
      async find(request) {
        const modules = await disk.find(request);
        for (const { error } of modules) if (error) unreadable.push(error);
        return modules.filter((module) => !module.error);
      },
    };
  };
  return { classes: await inspectSources({ ...plan, openSource }), unreadable };
}
