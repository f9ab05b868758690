import { execSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Project } from '../support/project.js';
import { outcome, under } from '../disk/support.js';

const INSTALLERS = [
  ['npm', 'npm install --offline --no-audit --no-fund', '*'],
  ['pnpm', 'npx --yes pnpm@10 install --offline', 'workspace:*'],
  ['Yarn', 'npx --yes yarn@1 install --offline', '*'],
];

function workspacePackage(name: string, dependencies: Record<string, string>, files: Record<string, string>) {
  const exports = { types: './dist/index.d.ts', default: './dist/index.js' };
  const compilerOptions = {
    module: 'nodenext',
    lib: ['es2022'],
    types: [],
    declaration: true,
    outDir: 'dist',
  };
  return under(`packages/${name}`, {
    'package.json': JSON.stringify({
      name: `@shop/${name}`,
      version: '1.0.0',
      type: 'module',
      exports,
      dependencies,
    }),
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    ...under('src', files),
  });
}

const SCRIPT = `
const report = await scan(import.meta).fromPackages('@shop/*').addClasses().asSelfWithInterfaces().into(services);
const checkout = services.build().get(contract('Checkout', '@shop/contracts'));
print([names([checkout, checkout.payments]), report.registrations.map((each) => each.file)]);`;

describe.each(INSTALLERS)('a workspace installed by %s', (manager, install, version) => {
  const contracts = { '@shop/contracts': version };
  const project = new Project({
    'package.json': JSON.stringify({
      private: true,
      workspaces: manager === 'pnpm' ? undefined : ['packages/*'],
    }),
    ...(manager === 'pnpm' && { 'pnpm-workspace.yaml': "packages:\n  - 'packages/*'\n" }),
    ...workspacePackage(
      'contracts',
      {},
      { 'index.ts': 'export interface Payments {} export interface Checkout {}' },
    ),
    ...workspacePackage('cards', contracts, {
      'index.ts': "export * from './cards.js';",
      'cards.ts':
        "import type { Payments } from '@shop/contracts'; export class Cards implements Payments {}",
    }),
    ...workspacePackage('orders', contracts, {
      'index.ts': `import type { Checkout, Payments } from '@shop/contracts';
        export class Orders implements Checkout { constructor(readonly payments: Payments) {} }`,
    }),
    // It does not depend on @shop/cards, which pnpm therefore links nowhere.
    ...workspacePackage('app', { ...contracts, '@shop/orders': version }, {}),
  });
  const files = (cards: string, orders: string) =>
    [cards, cards, orders, orders].map((file) => `../../${file}`);

  it('is wired from source before a build, and from the build without its sources', () => {
    execSync(install, { cwd: project.root, stdio: 'pipe' });
    project.install();
    expect(outcome(project, SCRIPT, 'packages/app/src/main.ts')).toEqual([
      ['Orders', 'Cards'],
      files('cards/src/cards.ts', 'orders/src/index.ts'),
    ]);

    project.run('tsc', '--build', 'packages/contracts', 'packages/cards', 'packages/orders');
    for (const name of ['contracts', 'cards', 'orders'])
      rmSync(project.path('packages', name, 'src'), { recursive: true });
    expect(outcome(project, SCRIPT, 'packages/app/dist/main.js')).toEqual([
      ['Orders', 'Cards'],
      files('cards/dist/cards.d.ts', 'orders/dist/index.d.ts'),
    ]);
  });
});

it('takes the source that a tsconfig alias names, as the application does, though a build exists', () => {
  const project = new Project({
    'package.json': '{ "type": "module", "workspaces": ["packages/*"] }',
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@shop/*": ["./packages/*/src/index.ts"] } } }',
    ...workspacePackage('orders', {}, { 'index.ts': 'export class Orders {}' }),
    'packages/orders/dist/index.js': 'export class Orders {}',
  }).install();
  const script = `import { Orders } from '@shop/orders';
    print((await scan(import.meta).fromPackages('@shop/*').addClasses().classes()).map((each) => each === Orders));`;
  expect(outcome(project, script)).toEqual([true]);
});
