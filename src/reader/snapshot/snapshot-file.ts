import type { ClassDescription } from '../../model/declaration.js';
import { readSealed, writeSealed } from '../files/cache-file.js';
import type { FileSystem, Observations } from '../../project/file-system.js';
import type { ModuleReading } from '../type-reader.js';
import { encode } from './encoding.js';
import type { Encoded, Head } from './encoding.js';

/** The linked results of one scan's reading. */
export interface Snapshot extends Encoded {
  /** For each module, whether it is open and the numbers of its classes. */
  readonly modules: readonly (readonly [open: boolean, ...classes: number[]])[];
}

// The file is lines of JSON: what was read, the observations, the modules and heads, then one body per declaration.

/** The snapshot in a file, if it is of these very reads and the disk still confirms all that it rests on. */
export function readSnapshot(file: string, subject: string, files: FileSystem): Snapshot | undefined {
  const lines = readSealed(file)?.split('\n');
  if (lines?.[0] !== subject || !files.confirms(JSON.parse(lines[1]!) as Observations)) return undefined;
  const [modules, heads] = JSON.parse(lines[2]!) as [Snapshot['modules'], Head[]];
  return { modules, heads, bodies: lines.slice(3) };
}

/** Each class once, in the order that gives them their numbers. */
export function exportedBy(readings: readonly ModuleReading[]): ClassDescription[] {
  return [...new Set(readings.flatMap((reading) => reading.classes))];
}

export function writeSnapshot(
  file: string,
  subject: string,
  files: FileSystem,
  readings: readonly ModuleReading[],
  withMarks: boolean,
): void {
  if (!files.areAllSettled()) return;
  const exported = exportedBy(readings);
  const numbers = new Map(exported.map((each, at) => [each, at]));
  const { heads, bodies } = encode(exported, withMarks);
  const modules = readings.map(({ open, classes }) => [open, ...classes.map((each) => numbers.get(each))]);
  // Asked again, since encoding follows imports that the scan had no need of.
  if (!files.areAllSettled()) return;
  const observations = JSON.stringify(files.observations());
  writeSealed(file, [subject, observations, JSON.stringify([modules, heads]), ...bodies].join('\n'));
}
