import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import type { GenerateResult } from '../generate/shared/generator.js';
import { ScanwireError } from '../model/errors.js';
import { attempt } from '../project/files.js';
import type { Target } from './options.js';

type Answer = GenerateResult | { error: { code: string; message: string } };

/** Generates by the command line, since only a fresh process sees the modules as they are now. */
export async function generateByCommand(
  { wiring, out, compile }: Target,
  cwd: string,
): Promise<GenerateResult> {
  const command = compile ? 'compile' : 'generate';
  // In a variable, so that no bundler takes the file for an asset.
  const cli = 'cli.js';
  const args = [fileURLToPath(new URL(cli, import.meta.url)), command, wiring, '--out', out, '--json'];
  const child = spawn(process.execPath, args, { cwd, stdio: ['ignore', 'pipe', 'inherit'] });
  const [printed] = await Promise.all([text(child.stdout), once(child, 'close')]);
  const answer = attempt(() => JSON.parse(printed) as Answer);
  if (!answer) {
    const message = `"scanwire ${command}" ended (${child.signalCode ?? child.exitCode}) without a result.`;
    throw new ScanwireError('module-exited', message, { file: wiring });
  }
  if (!('error' in answer)) return answer;
  const { code, message, ...facts } = answer.error;
  throw new ScanwireError(code, message, facts);
}
