import { createRequire, isBuiltin } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { Importer } from '../model/source.js';
import { codeOf } from './import-errors.js';
import type { Format } from './manifest.js';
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

/** The most modules, or plugins, that load at once. Each holds a file open, and limits start at 256. */
const WIDTH = 64;
/** Milliseconds after which a plugin that is still loading stops holding up those that wait for a turn. */
const PATIENCE = 250;
const NEEDS_IMPORT = /^ERR_REQUIRE_(?:ESM|ASYNC_MODULE|CYCLE_MODULE)$/;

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
  private readonly waitingPlugins: string[] = [];
  private loadingPlugins = 0;
  private closed = false;

  constructor(private readonly importer: Importer | undefined) {}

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
    if (plugin === undefined) return queueMicrotask(() => void this.drain(undefined));
    this.waitingPlugins.push(plugin);
    queueMicrotask(() => this.startPlugins());
  }

  private startPlugins(): void {
    while (this.loadingPlugins < WIDTH && this.waitingPlugins.length > 0) {
      this.loadingPlugins++;
      const slow = new Promise((resolve) => setTimeout(resolve, PATIENCE).unref());
      void Promise.race([this.drain(this.waitingPlugins.shift()), slow]).then(() => {
        this.loadingPlugins--;
        this.startPlugins();
      });
    }
  }

  private async drain(plugin: string | undefined): Promise<void> {
    const queue = this.queues.get(plugin) ?? [];
    let failed = false;
    while (queue.length > 0) {
      const jobs = queue.splice(0, WIDTH);
      if (plugin === undefined && !failed && (await this.importTogether(jobs))) continue;
      for (const job of jobs) {
        try {
          if (this.closed && plugin !== undefined) throw new Error('the scan has ended.');
          job.resolve(await this.importOne(job));
        } catch (error) {
          failed = true;
          job.reject(error);
        }
      }
    }
    this.queues.delete(plugin);
  }

  private async importOne({ file, format }: Job): Promise<Loaded> {
    const url = pathToFileURL(file).href;
    if (this.importer) return { exports: await unlessStalled(Promise.resolve(this.importer(url))) };
    if (OWN_FORMAT === 'require' && format === 'require') {
      try {
        return { exports: requireModule(file) as unknown };
      } catch (error) {
        if (!NEEDS_IMPORT.test(codeOf(error))) throw error;
      }
    }
    return { exports: await unlessStalled(import(/* @vite-ignore */ url)) };
  }

  /**
   * Imports files through one module of static imports, which Node reads in parallel and runs in order.
   * Separate `import()` calls either race or take three times as long. After a failure, those say whose it was.
   */
  private async importTogether(jobs: readonly Job[]): Promise<boolean> {
    const plainNode = !('bun' in process.versions || 'deno' in process.versions);
    if (jobs.length < 2 || this.importer || OWN_FORMAT === 'require' || !plainNode) return false;
    const imports = jobs.map(
      ({ file }, at) => `import * as m${at} from ${JSON.stringify(pathToFileURL(file).href)};`,
    );
    const text = `${imports.join('')}export default [${jobs.map((_, at) => `m${at}`).join()}];`;
    try {
      const url = `data:text/javascript;base64,${Buffer.from(text).toString('base64')}`;
      const all = (await unlessStalled(import(/* @vite-ignore */ url))) as { default: unknown[] };
      jobs.forEach((job, at) => job.resolve({ exports: all.default[at] }));
      return true;
    } catch {
      return false;
    }
  }
}
