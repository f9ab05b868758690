import { DeclarationDecoder } from '../stored/decode.js';
import type { ClassDescription } from '../model/declaration.js';
import { mayBeOptionsClass } from '../model/field-types.js';
import { FileSystem } from '../project/file-system.js';
import { attempt } from '../project/files.js';
import { pathBehind } from '../project/queries.js';
import { cacheFileFor } from './files/cache-file.js';
import { checksum } from './files/digest.js';
import { FactStore } from './files/fact-store.js';
import { createLinkingReader } from './linking-reader.js';
import type { LinkingReader } from './linking-reader.js';
import { encodeReadings, exportedBy } from './snapshot/encoding.js';
import { SnapshotFile } from './snapshot/snapshot-file.js';
import type { ModuleReading, ReaderSettings, TypeReader } from './type-reader.js';

/**
 * A reader sees each file once, so every run of a scan makes its own. Linking costs more than all else in a warm
 * start, so a reader that is told its reads ahead answers from a snapshot of the linked results where it can.
 */
export function createReader(settings: ReaderSettings): TypeReader {
  const { ahead, base } = settings;
  const files = new FileSystem();
  const factsFile = cacheFileFor(settings.base, files, settings.cache);
  const store = new FactStore(files, factsFile);
  let reader: LinkingReader | undefined;
  const linking = (): LinkingReader => (reader ??= createLinkingReader(settings, store));
  const observedPaths = (): string[] => pathsObservedBy(files);
  if (!ahead || !factsFile) return { read: linking().read, observedPaths, store, save: () => store.save() };

  const { name, reads } = ahead;
  const aliases = settings.aliases?.map(({ find, replacement }) => `${find} ${replacement}`);
  // Which modules are built in depends on the runtime.
  const subject = JSON.stringify([process.versions, base, aliases, reads]);
  const snapshot = new SnapshotFile(
    `${factsFile}-${checksum(JSON.stringify([base, name, aliases]))}`,
    subject,
    files,
    store,
  );
  const linked: ModuleReading[] = [];
  const link: TypeReader['read'] = (file, types) => linked[linked.push(linking().read(file, types)) - 1]!;
  const save = (): void => {
    if (linked.length < reads.length) snapshot.renew();
    // Encoding follows imports that the scan had no need of, and must not fail it.
    else attempt(() => snapshot.write(encodeReadings(linked, linking().wasAskedForMarks())));
    store.save();
  };

  const stored = snapshot.read();
  if (!stored) return { read: link, observedPaths, store, save };

  let exported: ClassDescription[] | undefined;
  const linkedAgain = (key: string): ClassDescription | undefined =>
    (exported ??= exportedBy(reads.map((each) => link(...each))))[Number(key)];
  const decoder = new DeclarationDecoder((key) => stored.declarations[Number(key)]!, {
    // The first rule to ask costs one more linking, after which the snapshot has the marks too.
    mayHaveMarks: (key) => !stored.withMarks && linkedAgain(key)?.mayHaveMarks !== false,
    fields: (key, decoded) => (mayBeOptionsClass(decoded) ? undefined : linkedAgain(key)?.fields),
  });
  let next = 0;
  return {
    read() {
      const [open, keys, typeNames] = stored.modules[next++]!;
      return { open, classes: keys.map((key) => decoder.declaration(key)), typeNames };
    },
    observedPaths,
    store,
    save,
  };
}

/** A folder among them was listed. One that was only found to exist says no more than the files in it. */
function pathsObservedBy(files: FileSystem): string[] {
  const { entries, answers } = files.observations();
  return [
    ...entries.flatMap(([path]) => (files.isFolder(path) ? [] : path)),
    ...answers.flatMap(([question]) => pathBehind(question) ?? []),
  ];
}
