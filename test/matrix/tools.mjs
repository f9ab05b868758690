import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from './commands.mjs';

const repository = fileURLToPath(new URL('../..', import.meta.url));

export const NODES = { 20: '20.20.2', 22: '22.24.0', 24: '24.24.0' };

export const OLD_VITE = '5.4.21';
export const OLD_JEST = '27.5.1';

const PACKAGES = {
  '@types/node': '20.19.43',
  '@types/react': '19.3.4',
  bun: '1.5.0',
  deno: '2.9.6',
  esbuild: '0.28.2',
  jest: '30.5.2',
  jsdom: '26.1.0',
  miniflare: '5.20261208.1',
  next: '16.5.2',
  react: '19.3.1',
  'react-dom': '19.3.1',
  rollup: '4.71.1',
  'ts-jest': '29.4.15',
  'ts-loader': '9.6.2',
  'ts-node': '10.9.2',
  tsx: '4.23.16',
  typescript: '5.9.3',
  vite: '8.4.4',
  vitest: '4.1.12',
  webpack: '5.113.0',
  'webpack-cli': '7.3.3',
};

export const INSTALL_FLAGS = [
  '--ignore-scripts',
  '--no-bin-links',
  '--no-package-lock',
  '--no-audit',
  '--no-fund',
];

/** Packs the checkout, and installs the tarball and every tool into a folder that holds the projects too. */
export async function install(root) {
  const platform = `${process.platform}-${process.arch}`;
  // The package "node" only fetches one of these in an install script, and no script is run here.
  const nodePackage = platform === 'darwin-arm64' ? `node-bin-${platform}` : `node-${platform}`;
  const nodes = Object.entries(NODES).map(([major, version]) => [
    `node-${major}`,
    `npm:${nodePackage}@${version}`,
  ]);
  const packed = await run('npm', ['pack', '--silent', '--pack-destination', root], { cwd: repository });
  const scanwire = `file:${packed.trim().split('\n').at(-1)}`;
  const dependencies = { ...PACKAGES, ...Object.fromEntries(nodes), scanwire };
  writeFileSync(join(root, 'package.json'), JSON.stringify({ private: true, dependencies }, null, 2));
  // A folder that is used again must not keep the last tarball.
  for (const old of ['node_modules/scanwire', 'node_modules/.package-lock.json'])
    rmSync(join(root, old), { recursive: true, force: true });
  await run('npm', ['install', ...INSTALL_FLAGS], { cwd: root });
}

/** The path of each program in the folder that `install` filled. */
export function programsIn(root) {
  const at = (...parts) => join(root, 'node_modules', ...parts);
  const platformBinary = (scope, path) => {
    const folders = existsSync(at(scope)) ? readdirSync(at(scope)).sort() : [];
    const binary = folders.map((folder) => at(scope, folder, path)).find(existsSync);
    if (!binary) throw new Error(`npm installed no package of ${scope} for this platform.`);
    return binary;
  };
  return {
    node: (major) => at(`node-${major}`, 'bin/node'),
    '@types/react': '19.3.4',
    bun: () => platformBinary('@oven', 'bin/bun'),
    deno: () => platformBinary('@deno', 'deno'),
    esbuild: () => platformBinary('@esbuild', 'bin/esbuild'),
    scripts: {
      jest: at('jest/bin/jest.js'),
      next: at('next/dist/bin/next'),
      rollup: at('rollup/dist/bin/rollup'),
      scanwire: at('scanwire/dist/cli.js'),
      'ts-node': at('ts-node/dist/bin.js'),
      tsc: at('typescript/bin/tsc'),
      tsx: at('tsx/dist/cli.mjs'),
      vite: at('vite/bin/vite.js'),
      vitest: at('vitest/vitest.mjs'),
      webpack: at('webpack-cli/bin/cli.js'),
    },
  };
}
