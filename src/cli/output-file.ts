import { fstatSync } from 'node:fs';
import { attempt, statOf } from '../project/files.js';

/** The file of `--out`, unless it is stdout by another name, such as /dev/stdout: there it would mix with the report. */
export function outputFile(out: string | undefined): string | undefined {
  const [named, stdout] = [out && statOf(out), attempt(() => fstatSync(process.stdout.fd))];
  return named && named.ino !== 0 && named.ino === stdout?.ino && named.dev === stdout.dev ? undefined : out;
}
