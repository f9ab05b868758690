import { isBuiltin } from 'node:module';
import { ScanwireError, withHints } from '../model/errors.js';
import { Formats } from '../project/manifest.js';
import { hasRequireHooks } from '../project/node-flags.js';
import { codeOf } from './import-errors.js';
import type { Loaded, ModuleRequest } from './module-loader.js';
import { OWN_FORMAT, whyRequireDiffers } from './module-system.js';
import { requireModule } from './native-import.js';

const BEING_IMPORTED = 'it, or a file that it needs, is being imported at this moment';

/** Why Node's `require` gives up on an ES module, by the code of its error. */
const REFUSALS: Readonly<Record<string, string>> = {
  ERR_REQUIRE_ESM: 'it is an ES module, which require() cannot load here',
  ERR_REQUIRE_ASYNC_MODULE: 'it, or a file that it imports, has a top-level await',
  ERR_REQUIRE_CYCLE_MODULE: 'it imports a file that is still running, such as the one that scans',
  ERR_REQUIRE_ESM_RACE_CONDITION: BEING_IMPORTED,
  ERR_INTERNAL_ASSERTION: BEING_IMPORTED,
  ERR_VM_MODULE_LINK_FAILURE: BEING_IMPORTED,
};

/**
 * Node 20 has no code for a module that is half linked: its loader trips over it with a TypeError, and does so anew
 * each time. An ES module that threw one itself does not run again, but gives the same error.
 */
function isLoaderCrash(thrown: unknown, file: string): boolean {
  const { name, code } = Object(thrown) as NodeJS.ErrnoException;
  if (name !== 'TypeError' || code !== undefined || new Formats().of(file) !== 'import') return false;
  // Such hooks make CommonJS of it, which would run again.
  if (hasRequireHooks()) return false;
  try {
    requireModule(file);
    return false;
  } catch (again) {
    return again !== thrown;
  }
}

/** Loads modules without a promise, and only where that gives the copy that the application has. */
export class SyncLoader {
  private difference: [string | undefined] | undefined;

  constructor(
    private readonly hasImporter: boolean,
    private readonly show: (request: ModuleRequest) => string,
  ) {}

  load(request: ModuleRequest): Loaded {
    const obstacle = isBuiltin(request.file) ? undefined : this.obstacleTo(request);
    if (obstacle) throw this.unavailable(request, obstacle);
    try {
      return { exports: requireModule(request.file) };
    } catch (cause) {
      const refusal = REFUSALS[codeOf(cause)] ?? (isLoaderCrash(cause, request.file) && BEING_IMPORTED);
      throw refusal ? this.unavailable(request, refusal, cause) : cause;
    }
  }

  close(): void {}

  private obstacleTo({ format }: ModuleRequest): string | undefined {
    if (this.hasImporter)
      return 'the scan loads files through Vite or its "import" option, which require() would go round';
    if (OWN_FORMAT === 'require' && format === 'require') return undefined;
    return (this.difference ??= [whyRequireDiffers()])[0];
  }

  private unavailable(request: ModuleRequest, reason: string, cause?: unknown): ScanwireError {
    const file = this.show(request);
    const message = withHints(
      `intoSync() cannot load ${file}: ${reason}.`,
      'Write "await scan.into(target)", or "await scan.prepare()" once and then intoSync() on its result.',
      'Where nothing can be awaited, write a catalog with "scanwire generate", and scan with using(catalog).',
    );
    return new ScanwireError('sync-unavailable', message, cause === undefined ? { file } : { file, cause });
  }
}
