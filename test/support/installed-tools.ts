import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtPackage, repository } from './built-package.js';
import { Project } from './project.js';

export function npm(args: string[], cwd: string) {
  const quiet = { npm_config_audit: 'false', npm_config_fund: 'false', npm_config_prefer_offline: 'true' };
  return execFileSync('npm', args, {
    cwd,
    encoding: 'utf8',
    stdio: 'pipe',
    env: { ...process.env, ...quiet },
  });
}

/** The node_modules of a folder that holds these packages, installed on first use. */
export function installed(...packages: string[]) {
  const folder = join(
    repository,
    'node_modules/.cache/scanwire-test-tools',
    packages.join('+').replace(/[^\w.+-]/g, '_'),
  );
  if (!existsSync(join(folder, '.done'))) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    npm(['install', ...packages], folder);
    writeFileSync(join(folder, '.done'), '');
  }
  return join(folder, 'node_modules');
}

/** The path of the tarball that `npm pack` makes of the built package. */
export function packedPackage() {
  const staging = new Project();
  cpSync(builtPackage(), staging.root, { recursive: true });
  for (const name of ['README.md', 'CHANGELOG.md', 'LICENSE', 'docs', 'build'])
    cpSync(join(repository, name), staging.path(name), { recursive: true });
  // The copy is already built, and has no tools to build with.
  const manifest = JSON.parse(readFileSync(staging.path('package.json'), 'utf8'));
  staging.write({
    'package.json': JSON.stringify({ ...manifest, scripts: { ...manifest.scripts, prepare: undefined } }),
  });
  return staging.path(npm(['pack', '--silent'], staging.root).trim());
}
