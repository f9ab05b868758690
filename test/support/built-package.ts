import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const repository = fileURLToPath(new URL('../..', import.meta.url));

function fingerprint() {
  const hash = createHash('sha1');
  const sources = readdirSync(join(repository, 'src'), { recursive: true, encoding: 'utf8' });
  const files = sources.filter((file) => file.endsWith('.ts')).map((file) => join('src', file));
  const steps = readdirSync(join(repository, 'build')).map((file) => join('build', file));
  for (const file of [...files.sort(), ...steps, 'package.json', 'tsup.config.ts']) {
    hash.update(file).update(readFileSync(join(repository, file)));
  }
  return hash.digest('hex').slice(0, 12);
}

/** The folder of the package as built from the present source. The first test file to ask builds it. */
export function builtPackage() {
  // SCANWIRE_PACKAGE=<folder with package.json and dist> tests that build instead.
  if (process.env.SCANWIRE_PACKAGE) return process.env.SCANWIRE_PACKAGE;
  const builds = join(repository, 'node_modules/.cache/scanwire-test-builds');
  const folder = join(builds, fingerprint());
  const [done, failed] = [join(folder, '.done'), join(folder, '.failed')];
  mkdirSync(builds, { recursive: true });
  try {
    mkdirSync(folder);
  } catch {
    for (let waited = 0; !existsSync(done); waited += 200) {
      if (existsSync(failed) || waited > 240_000)
        throw new Error(`The build failed: delete ${folder} to retry.`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
    }
    return folder;
  }
  try {
    for (const old of readdirSync(builds))
      if (join(builds, old) !== folder) rmSync(join(builds, old), { recursive: true, force: true });
    const tsup = join(repository, 'node_modules/tsup/dist/cli-default.js');
    execFileSync(process.execPath, [tsup, '--out-dir', join(folder, 'dist')], {
      cwd: repository,
      encoding: 'utf8',
    });
    cpSync(join(repository, 'package.json'), join(folder, 'package.json'));
    mkdirSync(done);
  } catch (error) {
    mkdirSync(failed);
    throw error;
  }
  return folder;
}

/** Puts a copy of the built package into a node_modules, with links to its dependencies and to `others`. */
export function installInto(project: string, others: readonly string[] = []) {
  const modules = join(project, 'node_modules');
  cpSync(builtPackage(), join(modules, 'scanwire'), { recursive: true });
  const { dependencies } = JSON.parse(readFileSync(join(repository, 'package.json'), 'utf8'));
  for (const name of new Set([...Object.keys(dependencies), ...others])) {
    const link = join(modules, name);
    mkdirSync(join(link, '..'), { recursive: true });
    if (!existsSync(link)) symlinkSync(join(repository, 'node_modules', name), link, 'junction');
  }
}
