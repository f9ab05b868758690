import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { installInto, repository } from './built-package.js';

const made: string[] = [];
afterAll(() => {
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true });
});

const TOOLS = {
  tsx: join(repository, 'node_modules/tsx/dist/cli.mjs'),
  tsc: join(repository, 'node_modules/typescript/bin/tsc'),
};

/** A folder outside the checkout, removed when the test file ends. */
export class Project {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'scanwire-')));

  /** An ES module package, unless `files` has a package.json of its own. */
  constructor(files: Record<string, string | Uint8Array> = {}) {
    made.push(this.root);
    this.write({ 'package.json': '{ "name": "app", "type": "module" }', ...files });
  }

  path(...parts: string[]) {
    return join(this.root, ...parts);
  }

  write(files: Record<string, string | Uint8Array>) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
    return this;
  }

  /** Installs the built scanwire, and links these packages from the checkout's node_modules. */
  install(...others: string[]) {
    installInto(this.root, others);
    return this;
  }

  /** Runs Node in the project, whatever the outcome. */
  attempt(args: string[], options: { cwd?: string; env?: Record<string, string> } = {}) {
    const [tool, ...rest] = args;
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [TOOLS[tool as keyof typeof TOOLS] ?? tool, ...rest],
      {
        cwd: options.cwd ?? this.root,
        env: { ...process.env, NO_COLOR: '1', ...options.env },
        encoding: 'utf8',
        timeout: 110_000,
      },
    );
    return { status, stdout, stderr };
  }

  /** Runs `node …args`, `tsx …` or `tsc …` and gives what it printed. Throws when it fails. */
  run(...args: string[]) {
    const { status, stdout, stderr } = this.attempt(args);
    if (status !== 0) throw new Error(`${args.join(' ')} exited with ${status}:\n${stdout}${stderr}`);
    return stdout;
  }
}
