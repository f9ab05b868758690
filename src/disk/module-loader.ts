import { isBuiltin } from 'node:module';
import type { Importer } from '../model/source.js';
import type { Formats } from '../project/manifest.js';
import { isTypeScript } from '../project/module-names.js';
import type { Format } from '../project/node-flags.js';
import { hasRequireHooks } from '../project/node-flags.js';
import { codeOf } from './import-errors.js';
import { OWN_FORMAT, hasImportHooks } from './module-system.js';
import {
  NODE_IMPORTS,
  importFile,
  importSafely,
  importTogether,
  requireModule,
  urlOf,
} from './native-import.js';
import type { SharedImporter } from './shared-globals.js';
import { unlessStalled, whenOverdue } from './stall-watch.js';

/** A module's namespace or `module.exports`, boxed so that an export named `then` is not awaited. */
export interface Loaded {
  readonly exports: unknown;
}

/** A module to load. */
export interface ModuleRequest {
  readonly file: string;
  readonly format: Format;
  /** Under Vite: load what this specifier means in `file`, and not the file itself. */
  readonly specifier?: string;
}

interface Job extends ModuleRequest {
  readonly resolve: (loaded: Loaded) => void;
  readonly reject: (error: unknown) => void;
}

/** The most modules that load at once. Each holds a file open, and limits start at 256. */
const WIDTH = 64;
const NEEDS_IMPORT = /^ERR_REQUIRE_(?:ESM|ASYNC_MODULE|CYCLE_MODULE)$/;

/** Node never forgets what it has imported, so a further scan need not ask again. */
const imported = new Map<string, Loaded>();

/**
 * Imports each file once. Files run in the order asked for, since files that import each other may work in
 * one order only. Each plugin has a queue of its own, so that one that hangs holds up no other.
 */
export class ModuleLoader {
  private readonly modules = new Map<string, Promise<Loaded>>();
  private readonly queues = new Map<string | undefined, Job[]>();
  private readonly isNative: boolean;
  private hasOnlyImportHooks: boolean | undefined;
  private closed = false;

  constructor(
    private readonly importer: Importer | SharedImporter | undefined,
    private readonly formats: Formats,
    /** Told of imports that take very long. If it throws, they fail with that. */
    private readonly onOverdue: (waiting: ModuleRequest) => void,
  ) {
    this.isNative = !importer && NODE_IMPORTS;
  }

  load(request: ModuleRequest, plugin?: string): Loaded | Promise<Loaded> {
    const { file, specifier } = request;
    if (isBuiltin(file)) return { exports: requireModule(file) };
    const known = this.isNative && imported.get(file);
    if (known) return known;
    const key = specifier === undefined ? file : `${file}\0${specifier}`;
    let loading = this.modules.get(key);
    if (!loading) {
      loading = new Promise((resolve, reject) => this.enqueue({ ...request, resolve, reject }, plugin));
      this.modules.set(key, loading);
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
    let together = plugin === undefined && this.isNative && OWN_FORMAT === 'import';
    while (queue.length > 0) {
      const jobs = queue.splice(0, together ? WIDTH : 1);
      const started = Date.now();
      if (jobs.length > 1) {
        // Importing them one by one tells whose failure it was, or which of them keeps the others waiting.
        const all = importTogether(jobs.map((job) => job.file));
        const namespaces = await whenOverdue(all, () => Promise.reject()).catch(() => undefined);
        namespaces?.forEach((exports, at) => jobs[at]!.resolve(remembered(jobs[at]!.file, exports)));
        if (namespaces) continue;
        together = false;
      }
      for (const job of jobs) {
        if (this.closed && plugin !== undefined) job.reject(new Error('the scan has ended.'));
        else await this.importOne(job, Date.now() - started).then(job.resolve, job.reject);
      }
    }
    this.queues.delete(plugin);
  }

  /** `waited` is how many milliseconds it has been importing already, together with others. */
  private async importOne(job: Job, waited: number): Promise<Loaded> {
    const { file, specifier } = job;
    if (!this.importer && this.isRequired(job)) {
      try {
        return { exports: requireModule(file) };
      } catch (error) {
        if (!NEEDS_IMPORT.test(codeOf(error))) throw error;
      }
    }
    const warn = (): void => void (this.closed || this.onOverdue(job));
    if (this.isNative) return remembered(file, await whenOverdue(importFile(file), warn, waited));
    const importer: SharedImporter = this.importer ?? importSafely;
    const pending = specifier === undefined ? importer(urlOf(file)) : importer(urlOf(file), specifier);
    return { exports: await whenOverdue(unlessStalled(Promise.resolve(pending)), warn, waited) };
  }

  /** A CommonJS application requires its files, but an ES module must not go round the hooks that imports have. */
  private isRequired({ file, format }: Job): boolean {
    if (OWN_FORMAT === 'import' || format === 'import') return false;
    this.hasOnlyImportHooks ??= hasImportHooks() && !hasRequireHooks();
    return !this.hasOnlyImportHooks || isTypeScript(file) || this.formats.of(file) === 'require';
  }
}

function remembered(file: string, exports: unknown): Loaded {
  imported.set(file, { exports });
  return imported.get(file)!;
}
