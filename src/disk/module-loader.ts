import { createRequire, isBuiltin } from 'node:module';
import type { Importer } from '../model/source.js';
import { codeOf } from './import-errors.js';
import type { Format, Formats } from '../project/manifest.js';
import { isTypeScript } from '../project/module-names.js';
import { NODE_IMPORTS, canRequireModules, importFile, importTogether, urlOf } from './native-import.js';
import { unlessStalled } from './stall-watch.js';

/** A module's namespace or `module.exports`, boxed so that an export named `then` is not awaited. */
export interface Loaded {
  readonly exports: unknown;
}

interface Job {
  readonly file: string;
  readonly format: Format;
  readonly resolve: (loaded: Loaded) => void;
  readonly reject: (error: unknown) => void;
}

/** The most modules that load at once. Each holds a file open, and limits start at 256. */
const WIDTH = 64;
/** Fewer modules than this gain too little from `require`. */
const WORTH_REQUIRING = 16;
const NEEDS_IMPORT = /^ERR_REQUIRE_(?:ESM|ASYNC_MODULE|CYCLE_MODULE)$/;
const ALREADY_IMPORTING = /^ERR_(?:INTERNAL_ASSERTION|REQUIRE_ESM_RACE_CONDITION)$/;

/** How the application loaded scanwire, and so how it loads its own files. */
export const OWN_FORMAT: Format =
  typeof SCANWIRE_FORMAT !== 'undefined' && SCANWIRE_FORMAT === 'cjs' ? 'require' : 'import';

const requireModule = createRequire(import.meta.url);

/**
 * Imports each file once. Files run in the order asked for, since files that import each other may work in
 * one order only. Each plugin has a queue of its own, so that one that hangs holds up no other.
 */
export class ModuleLoader {
  private readonly modules = new Map<string, Promise<Loaded>>();
  private readonly queues = new Map<string | undefined, Job[]>();
  /** `import()` takes a module that `require` gave up on for done, even while it awaits. A static import waits. */
  private hasRequired = false;
  private closed = false;

  constructor(
    private readonly importer: Importer | undefined,
    private readonly formats: Formats,
  ) {}

  load(file: string, format: Format, plugin?: string): Promise<Loaded> {
    let loading = this.modules.get(file);
    if (!loading) {
      loading = isBuiltin(file)
        ? Promise.resolve({ exports: requireModule(file) as unknown })
        : new Promise((resolve, reject) => this.enqueue({ file, format, resolve, reject }, plugin));
      this.modules.set(file, loading);
    }
    return loading;
  }

  /** A plugin that ran out of time may wake up later. Its remaining files must not run then. */
  close(): void {
    this.closed = true;
  }

  private enqueue(job: Job, plugin: string | undefined): void {
    const queue = this.queues.get(plugin);
    if (queue) return void queue.push(job);
    this.queues.set(plugin, [job]);
    // Loads that are asked for together are imported together.
    queueMicrotask(() => void this.drain(plugin));
  }

  private async drain(plugin: string | undefined): Promise<void> {
    const queue = this.queues.get(plugin) ?? [];
    let together = plugin === undefined && !this.importer && NODE_IMPORTS;
    if (together && queue.length >= WORTH_REQUIRING && canRequireModules())
      queue.splice(0, this.requireInTurn(queue));
    while (queue.length > 0) {
      const head = queue.slice(0, together ? WIDTH : 1);
      const firstRequired = head.findIndex((job) => this.isRequired(job));
      const jobs = queue.splice(0, firstRequired < 0 ? head.length : firstRequired || 1);
      if (jobs.length > 1) {
        const namespaces = await importTogether(jobs.map((job) => job.file)).catch(() => undefined);
        namespaces?.forEach((exports, at) => jobs[at]?.resolve({ exports }));
        if (namespaces) continue;
        // Importing them one by one tells whose failure it was.
        together = false;
      }
      for (const job of jobs) {
        if (this.closed && plugin !== undefined) job.reject(new Error('the scan has ended.'));
        else await this.importOne(job).then(job.resolve, job.reject);
      }
    }
    this.queues.delete(plugin);
  }

  /** Gives how many it settled. It leaves the first that fails or has to wait, and the rest, to `import()`. */
  private requireInTurn(jobs: readonly Job[]): number {
    for (const [at, { file, resolve, reject }] of jobs.entries()) {
      if (isTypeScript(file) || this.formats.of(file) !== 'import') return at;
      this.hasRequired = true;
      try {
        const exports: unknown = requireModule(file);
        // For a module with an export named "module.exports", `require` gives that export instead.
        if ((exports as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag] !== 'Module')
          return at;
        resolve({ exports });
      } catch (error) {
        if (NEEDS_IMPORT.test(codeOf(error)) || ALREADY_IMPORTING.test(codeOf(error))) return at;
        // Some releases would let a second try succeed, with the module half run.
        reject(error);
        return at + 1;
      }
    }
    return jobs.length;
  }

  private async importOne(job: Job): Promise<Loaded> {
    if (this.importer)
      return { exports: await unlessStalled(Promise.resolve(this.importer(urlOf(job.file)))) };
    if (this.isRequired(job)) {
      try {
        return { exports: requireModule(job.file) as unknown };
      } catch (error) {
        if (!NEEDS_IMPORT.test(codeOf(error))) throw error;
      }
    }
    return { exports: this.hasRequired ? (await importTogether([job.file]))[0] : await importFile(job.file) };
  }

  /** In Node, `import()` of CommonJS JavaScript ends in `require` too, several times more slowly. */
  private isRequired({ file, format }: Job): boolean {
    if (OWN_FORMAT === 'require') return format === 'require';
    return NODE_IMPORTS && !isTypeScript(file) && this.formats.of(file) === 'require';
  }
}
