import type { ClassDescription } from '../model/declaration.js';
import { cacheFileFor } from './files/cache-file.js';
import { checksum } from './files/digest.js';
import { FileSystem } from '../project/file-system.js';
import { createLinkingReader } from './linking-reader.js';
import type { LinkingReader } from './linking-reader.js';
import { Decoder } from './snapshot/decoding.js';
import { exportedBy, readSnapshot, writeSnapshot } from './snapshot/snapshot-file.js';
import type { ModuleReading, ReaderSettings, TypeReader } from './type-reader.js';

/**
 * A reader sees each file once, so every run of a scan makes its own. Linking costs more than all else in a warm
 * start, so a reader that is told its reads ahead answers from a snapshot of the linked results where it can.
 */
export function createReader(settings: ReaderSettings): TypeReader {
  const files = new FileSystem();
  const { ahead, base } = settings;
  const factsFile = ahead && cacheFileFor(settings, files);
  if (!factsFile) return createLinkingReader(settings, files);

  const { name, reads } = ahead;
  const file = `${factsFile}-${checksum(base + name)}`;
  // Which names are global, and which modules are built in, depends on the runtime.
  const subject = JSON.stringify([process.versions, base, reads]);
  let reader: LinkingReader | undefined;
  const linking = (): LinkingReader => (reader ??= createLinkingReader(settings, files));
  const readAll = (): ModuleReading[] => reads.map((each) => linking().read(...each));

  const snapshot = readSnapshot(file, subject, files);
  if (!snapshot) {
    const readings: ModuleReading[] = [];
    return {
      read: (...given) => readings[readings.push(linking().read(...given)) - 1]!,
      save() {
        // A start that had to parse is slow enough already, and its files are likely to change again.
        if (readings.length === reads.length && !linking().hasParsed())
          writeSnapshot(file, subject, files, readings, false);
        linking().save();
      },
    };
  }

  // Marks take a look at each class's JavaScript, so they join the snapshot only once a rule has asked for them.
  let exported: ClassDescription[] | undefined;
  const decoder = new Decoder(
    snapshot,
    (number) => (exported ??= exportedBy(readAll()))[number]?.mayHaveMarks,
  );
  let next = 0;
  return {
    read() {
      const module = snapshot.modules[next++]!;
      return {
        open: module[0],
        classes: module.slice(1).map((number) => decoder.declaration(number as number)),
      };
    },
    save() {
      if (exported) writeSnapshot(file, subject, files, readAll(), true);
      reader?.save();
    },
  };
}
