import type { GenerateResult } from '../generate/shared/generator.js';
import { messageOf } from '../model/errors.js';
import { entryAt } from '../project/files.js';
import { generateByCommand } from './command.js';
import { inputsIn } from './inputs.js';
import { locateTarget } from './options.js';
import type { Target } from './options.js';

/** What a plugin has to tell its bundler. */
export interface Update {
  /** Why the file was left as it was. */
  readonly error?: string;
  readonly warnings: readonly string[];
  /** The folders and files whose change calls for another update. */
  readonly watch: readonly string[];
}

/** File times come from a coarser clock than `Date.now()`. */
const CLOCK_SLACK_MS = 20;

/** The core of every plugin: brings one generated file up to date, one run at a time. */
export class Updater {
  readonly target: Target;
  #last: Update = { warnings: [], watch: [] };
  /** Of the inputs and the output after the last run, if that succeeded and nothing changed during it. */
  #state: string | undefined;
  #running: Promise<unknown> = Promise.resolve();

  constructor(
    target: Target,
    private readonly root: string,
    private readonly generate: (target: Target, root: string) => Promise<GenerateResult> = generateByCommand,
  ) {
    this.target = locateTarget(target, root);
  }

  /** Never rejects. Costs only a look at file times when nothing has changed. */
  update(): Promise<Update> {
    const update = this.#running.then(() => this.#run());
    this.#running = update;
    return update;
  }

  async #run(): Promise<Update> {
    if (this.#state !== undefined && this.#state === this.#stateBefore(Infinity)) return this.#last;
    const started = Date.now() - CLOCK_SLACK_MS;
    try {
      const { watch, warnings } = await this.generate(this.target, this.root);
      this.#last = { watch, warnings: warnings.map(({ code, message }) => `${message} (${code})`) };
      this.#state = this.#stateBefore(started);
    } catch (error) {
      // A run that failed may not have got to all that the last one read.
      const { watch = [] } = Object(error) as { watch?: string[] };
      const paths = new Set([this.target.wiring, ...this.#last.watch, ...watch]);
      this.#last = { error: messageOf(error), warnings: [], watch: [...paths] };
      this.#state = undefined;
    }
    return this.#last;
  }

  #stateBefore(time: number): string | undefined {
    const { out } = this.target;
    const files = inputsIn(this.#last.watch).files.filter((file) => file !== out);
    const entries = files.map(entryAt);
    if (entries.some((entry) => !entry || entry.changed >= time)) return undefined;
    return JSON.stringify([files, entries, entryAt(out), process.env]);
  }
}
