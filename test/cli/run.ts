import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { Project } from '../support/project.js';

export const CLI = 'node_modules/scanwire/dist/cli.js';

/** A project with scanwire installed, and nothing else. */
export class App extends Project {
  constructor(files: Record<string, string>) {
    super(files);
    this.install();
  }

  scanwire(...args: string[]) {
    return this.attempt([CLI, ...args]);
  }

  /** The whole of stdout must be one JSON value. */
  json(...args: string[]) {
    const { status, stdout, stderr } = this.scanwire(...args, '--json');
    return { status, stderr, data: JSON.parse(stdout) };
  }
}

export function onPath(program: string) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find(existsSync);
}

const chromiumPath = process.env.CHROMIUM_PATH || onPath('chromium');

/** In CI nothing is skipped: a missing browser fails the tests that need one. */
export const skipsBrowser = !chromiumPath && [undefined, '', '0', 'false'].includes(process.env.CI);

export function launchBrowser() {
  if (!chromiumPath) throw new Error('Chromium is missing: put it on the PATH, or set CHROMIUM_PATH.');
  return chromium.launch({ executablePath: chromiumPath });
}
