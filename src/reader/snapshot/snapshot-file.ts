import type { FileSystem, Observations } from '../../project/file-system.js';
import { isCode } from '../../project/module-names.js';
import { readSealed, writeSealed } from '../files/cache-file.js';
import type { FactStore } from '../files/fact-store.js';
import type { StoredReadings } from './encoding.js';

/** Each part is one line of JSON in the file. The last two are parsed only when they are needed. */
interface Snapshot {
  /** What was read. */
  readonly subject: string;
  readonly observations: Observations;
  /** The version of each file's facts. */
  readonly versions: string;
  readonly text: string;
  readings?: StoredReadings;
}

/** Spares a further scan of this process the reading and parsing. It still has to be confirmed by the disk. */
const inMemory = new Map<string, Snapshot>();

/** Keeps the linked results of one scan for as long as all that they rest on stays the same. */
export class SnapshotFile {
  #renewed: Snapshot | undefined;

  constructor(
    private readonly file: string,
    private readonly subject: string,
    private readonly files: FileSystem,
    private readonly store: FactStore,
  ) {}

  /** A file may have been written again, as long as its facts are the same: an edit inside a method changes none. */
  read(): StoredReadings | undefined {
    const snapshot = inMemory.get(this.file) ?? this.#load();
    if (snapshot?.subject !== this.subject) return undefined;
    let versions: Map<string, string> | undefined;
    let hasNewStamps = false;
    const isUnaffected = (file: string): boolean => {
      const version = (versions ??= new Map(JSON.parse(snapshot.versions) as [string, string][])).get(file);
      hasNewStamps ||= this.files.isSettled(this.files.entry(file)!);
      // A module without a version was never parsed, so only its existence mattered.
      return version === undefined ? isCode(file) : version === this.store.versionOf(file);
    };
    if (!this.files.confirms(snapshot.observations, isUnaffected)) return undefined;
    snapshot.readings ??= JSON.parse(snapshot.text) as StoredReadings;
    inMemory.set(this.file, snapshot);
    if (hasNewStamps) this.#renewed = { ...snapshot, observations: this.files.observations() };
    return snapshot.readings;
  }

  /** Stores the new time stamps that `read` met, so that the next start need not open those files. */
  renew(): void {
    if (this.#renewed) this.#save(this.#renewed);
  }

  write(readings: StoredReadings): void {
    this.#save({
      subject: this.subject,
      observations: this.files.observations(),
      versions: JSON.stringify(this.store.versions()),
      text: JSON.stringify(readings),
    });
  }

  #load(): Snapshot | undefined {
    const [subject, observations, versions, text] = readSealed(this.file) ?? [];
    if (subject !== this.subject) return undefined;
    return {
      subject,
      observations: JSON.parse(observations!) as Observations,
      versions: versions!,
      text: text!,
    };
  }

  #save(snapshot: Snapshot): void {
    const { subject, observations, versions, text } = snapshot;
    inMemory.set(this.file, snapshot);
    writeSealed(this.file, [subject, JSON.stringify(observations), versions, text]);
  }
}
