import { existsSync, readFileSync } from 'node:fs';
import { messageOf } from '../../model/errors.js';
import type { FileFacts } from '../syntax/facts.js';
import { faulty, parseFacts } from '../syntax/parse.js';
import type { ReaderSettings } from '../type-reader.js';
import { cacheFileFor, readCache, writeCache } from './cache-file.js';
import type { CacheEntry } from './cache-file.js';
import { digest } from './digest.js';
import type { FileSystem } from '../../project/file-system.js';

const MAX_MEGABYTES = 16;

/** Gives the facts of a file, from the cache where that is provably right and from the parser otherwise. */
export class FactStore {
  readonly #files: FileSystem;
  readonly #cacheFile: string | undefined;
  readonly #used = new Map<string, CacheEntry>();
  #cached: Map<string, CacheEntry> | undefined;
  #changed = false;

  constructor(settings: ReaderSettings, files: FileSystem) {
    this.#files = files;
    this.#cacheFile = cacheFileFor(settings, files);
  }

  get changed(): boolean {
    return this.#changed;
  }

  factsOf(file: string): FileFacts {
    const entry = this.#files.entry(file);
    if (entry?.kind !== 'file') return faulty({ code: 'unreadable-file', detail: 'there is no such file' });
    if (entry.size > MAX_MEGABYTES * 2 ** 20) {
      return faulty({ code: 'source-too-large', detail: `it is larger than ${MAX_MEGABYTES} MB` });
    }
    if (this.#cacheFile) this.#cached ??= readCache(this.#cacheFile);
    const cached = this.#used.get(file) ?? this.#cached?.get(file);
    const isSettled = this.#files.isSettled(entry);
    if (cached && entry.stamp.every((part, at) => part === cached[1][at])) {
      this.#used.set(file, cached);
      return cached[3];
    }

    let bytes: Buffer;
    try {
      bytes = readFileSync(file);
    } catch (error) {
      return faulty({ code: 'unreadable-file', detail: messageOf(error).replace(/, \w+ '.*/, '') });
    }
    const content = this.#cacheFile ? digest(bytes) : '';
    const facts = cached?.[2] === content ? cached[3] : parseFacts(file, bytes);
    this.#changed ||= facts !== cached?.[3] || isSettled;
    this.#used.set(file, [file, isSettled ? entry.stamp : [], content, facts]);
    return facts;
  }

  save(): void {
    if (!this.#cacheFile || !this.#changed) return;
    this.#changed = false;
    // Another scan of this project may have written since, and may need other files than this one did.
    const others = [...readCache(this.#cacheFile).values()].filter(([file]) => !this.#used.has(file));
    writeCache(this.#cacheFile, [...others.filter(([file]) => existsSync(file)), ...this.#used.values()]);
  }
}
