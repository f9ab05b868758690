import { spawn } from 'node:child_process';
import { once } from 'node:events';

const TIME_LIMIT_MS = 600_000;

/** Copied at the start, since a Vite server in this process sets NODE_ENV, which `next build` refuses. */
const ENVIRONMENT = { ...process.env };

/** Starts a program, which ends at the time limit at the latest. */
export function start(program, args, { cwd, env } = {}) {
  const child = spawn(program, args, {
    cwd,
    env: { ...ENVIRONMENT, NO_COLOR: '1', ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: TIME_LIMIT_MS,
  });
  const printed = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (printed[stream] += text));
  const closed = once(child, 'close');
  return {
    printed,
    closed,
    output: () => printed.stdout + printed.stderr,
    isRunning: () => child.exitCode === null && child.signalCode === null,
    stop: () => (child.kill(), closed),
  };
}

/** Runs a program and gives what it printed. Throws, with all of its output, when it fails. */
export async function run(program, args, options) {
  const { printed, closed, output } = start(program, args, options);
  const [status, signal] = await closed;
  if (status === 0) return printed.stdout;
  throw new Error(`${[program, ...args].join(' ')} ended with ${signal ?? status}:\n${output()}`);
}
