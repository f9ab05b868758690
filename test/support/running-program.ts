import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { repository } from './built-package.js';

/** Starts a TypeScript program in one process, so that a signal reaches the program itself. */
export function startProgram(file: string, cwd: string, env: Record<string, string> = {}) {
  const loader = pathToFileURL(`${repository}/node_modules/tsx/dist/loader.mjs`).href;
  const child = spawn(process.execPath, ['--import', loader, file], { cwd, env: { ...process.env, ...env } });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, output }));
  const printed = (pattern: RegExp) =>
    vi.waitFor(
      () => {
        const match = pattern.exec(output);
        if (!match) throw new Error(`Nothing like ${pattern} in:\n${output}`);
        return match;
      },
      { timeout: 90_000 },
    );
  return { child, ended, printed };
}
