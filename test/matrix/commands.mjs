import { spawn } from 'node:child_process';

const TIME_LIMIT_MS = 600_000;

/** Runs a program and gives what it printed. Throws, with all of its output, when it fails. */
export function run(program, args, { cwd, env } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, {
      cwd,
      env: { ...process.env, NO_COLOR: '1', ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
      timeout: TIME_LIMIT_MS,
    });
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr'])
      child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
    child.on('error', reject).on('close', (status, signal) => {
      const failure = `${[program, ...args].join(' ')} ended with ${signal ?? status}`;
      if (status === 0) resolve(output.stdout);
      else reject(new Error(`${failure}:\n${output.stdout}${output.stderr}`));
    });
  });
}
