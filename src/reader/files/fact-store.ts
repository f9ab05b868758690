import { existsSync, readFileSync } from 'node:fs';
import { messageOf } from '../../model/errors.js';
import type { FileSystem } from '../../project/file-system.js';
import type { Fault, FileFacts } from '../syntax/facts.js';
import { faulty, parseFacts } from '../syntax/parse.js';
import { readSealed, writeSealed } from './cache-file.js';
import { checksum } from './digest.js';

const MAX_MEGABYTES = 16;

/** What is known of one file. It has `facts`, their JSON `text`, or both. */
interface FileRecord {
  /** Empty for a file that was too fresh for its times to prove anything. */
  readonly stamp: readonly number[];
  /** The length and checksum of its content. */
  readonly content: string;
  /** Those of the first content that gave these facts. It outlasts edits that leave them as they are. */
  readonly version: string;
  facts?: FileFacts;
  text?: string;
}

/** The cache's first line lists these, and each file's facts follow on a line of their own. */
type Heading = [file: string, stamp: readonly number[], content: string, version: string];

/** Gives the facts of a file, from the cache where that is provably right and from the parser otherwise. */
export class FactStore {
  readonly #used = new Map<string, FileRecord>();
  #cached: Map<string, FileRecord> | undefined;
  #changed = false;

  constructor(
    readonly files: FileSystem,
    private readonly cacheFile?: string,
  ) {}

  factsOf(file: string): FileFacts {
    const known = this.#known(file);
    return (known.facts ??= JSON.parse(known.text!) as FileFacts);
  }

  /** Two equal versions of a file have the same facts. */
  versionOf(file: string): string {
    return this.#known(file).version;
  }

  /** Those of every file that was asked for. */
  versions(): [file: string, version: string][] {
    return Array.from(this.#used, ([file, { version }]) => [file, version]);
  }

  save(): void {
    if (!this.cacheFile || !this.#changed) return;
    this.#changed = false;
    // Another scan of this project may have written since, and may need other files than this one did.
    const others = [...this.#load()].filter(([file]) => !this.#used.has(file) && existsSync(file));
    const all = [...others, ...this.#used];
    const headings = all.map(([file, { stamp, content, version }]): Heading => [
      file,
      stamp,
      content,
      version,
    ]);
    writeSealed(this.cacheFile, [JSON.stringify(headings), ...all.map(([, known]) => textOf(known))]);
  }

  #known(file: string): FileRecord {
    let known = this.#used.get(file);
    if (!known) this.#used.set(file, (known = this.#read(file)));
    return known;
  }

  #read(file: string): FileRecord {
    const entry = this.files.entry(file);
    if (entry?.kind !== 'file') return unread('unreadable-file', 'there is no such file');
    if (entry.size > MAX_MEGABYTES * 2 ** 20)
      return unread('source-too-large', `it is larger than ${MAX_MEGABYTES} MB`);
    const cached = (this.#cached ??= this.#load()).get(file);
    if (cached && entry.stamp.every((part, at) => part === cached.stamp[at])) return cached;

    let source: string;
    try {
      source = readFileSync(file, 'utf8');
    } catch (error) {
      return unread('unreadable-file', messageOf(error).replace(/, \w+ '.*/, ''));
    }
    const stamp = this.files.isSettled(entry) ? entry.stamp : [];
    const content = this.cacheFile ? `${source.length} ${checksum(source)}` : '';
    this.#changed ||= cached?.content !== content || stamp.length > 0;
    if (cached?.content === content) return { ...cached, stamp };
    const parsed: FileRecord = { stamp, content, version: content, facts: parseFacts(file, source) };
    return cached && cached.text === textOf(parsed) ? { ...parsed, version: cached.version } : parsed;
  }

  #load(): Map<string, FileRecord> {
    const [headings = '[]', ...texts] = (this.cacheFile && readSealed(this.cacheFile)) || [];
    return new Map(
      (JSON.parse(headings) as Heading[]).map(([file, stamp, content, version], at) => [
        file,
        { stamp, content, version, text: texts[at] },
      ]),
    );
  }
}

function textOf(known: FileRecord): string {
  return (known.text ??= JSON.stringify(known.facts));
}

function unread(code: Fault['code'], detail: string): FileRecord {
  return { stamp: [], content: '', version: detail, facts: faulty({ code, detail }) };
}
