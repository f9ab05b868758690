import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run, start } from './commands.mjs';
import { INSTALL_FLAGS } from './tools.mjs';

const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url));

/** No tool reports its use, or looks for updates. */
const env = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', NEXT_TELEMETRY_DISABLED: '1' };

/** The ways in which projects are set up. They differ in how imports end, and in where a file learns its place. */
const STYLES = {
  esm: { type: 'module', ending: '.js', options: { module: 'NodeNext' } },
  commonjs: {
    type: 'commonjs',
    ending: '',
    base: '__filename',
    options: { module: 'Node16', isolatedModules: true },
  },
  bundler: { type: 'module', ending: '', options: { module: 'ESNext', moduleResolution: 'Bundler' } },
  stripped: {
    type: 'module',
    ending: '.ts',
    options: { module: 'NodeNext', rewriteRelativeImportExtensions: true, erasableSyntaxOnly: true },
  },
};

/** A copy of the one application, beside the installed tools. */
export class App {
  constructor(folder, programs, style) {
    const { type, ending, base = 'import.meta', options } = STYLES[style];
    Object.assign(this, { folder, programs, ending, base });
    rmSync(folder, { recursive: true, force: true });
    const shared = {
      target: 'ES2022',
      lib: ['ES2023', 'DOM'],
      types: ['node'],
      strict: true,
      skipLibCheck: true,
    };
    const compilerOptions = { ...shared, ...options, declaration: true, rootDir: 'src', outDir: 'dist' };
    this.write({
      'package.json': JSON.stringify({ name: 'shop', type, dependencies: { scanwire: '*' } }),
      'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    });
    this.add('app');
  }

  /** Copies a folder of the fixtures into src. */
  add(fixture) {
    const sources = join(FIXTURES, fixture);
    for (const file of readdirSync(sources, { recursive: true }).filter((name) => /\.tsx?$/.test(name)))
      this.write({
        [`src/${file}`]: readFileSync(join(sources, file), 'utf8').replace('import.meta', this.base),
      });
    return this;
  }

  /** An old release of a tool goes into the project itself, where it cannot meet the parts of the new one. */
  async install(tool, version, script) {
    const manifest = readFileSync(this.path('package.json'), 'utf8');
    this.write({ 'package.json': JSON.stringify({ dependencies: { [tool]: version } }) });
    await this.run('npm', 'install', ...INSTALL_FLAGS);
    const scripts = { ...this.programs.scripts, [tool]: this.path(`node_modules/${tool}/${script}`) };
    this.programs = { ...this.programs, scripts };
    return this.write({ 'package.json': manifest });
  }

  path(file) {
    return join(this.folder, file);
  }

  /** Relative imports are written with `.js`, and get the ending of this project. */
  write(files) {
    for (const [file, text] of Object.entries(files)) {
      mkdirSync(dirname(this.path(file)), { recursive: true });
      writeFileSync(this.path(file), text.replace(/(from '\.[^']*)\.js'/g, `$1${this.ending}'`));
    }
    return this;
  }

  run(program, ...args) {
    return run(program, args, { cwd: this.folder, env });
  }

  /** Runs Node of that major version. The first argument may name a tool. */
  node(major, first, ...args) {
    return this.run(this.programs.node(major), this.programs.scripts[first] ?? first, ...args);
  }

  /** As `node`, for a server. */
  start(major, tool, ...args) {
    return start(this.programs.node(major), [this.programs.scripts[tool], ...args], {
      cwd: this.folder,
      env,
    });
  }

  /** Has src/main.ts use the catalog or the compiled wiring. `ending` gets the code of the promised result. */
  useOutput(compile, ending = (result) => `void ${result}.then(console.log);`) {
    const main = compile
      ? `import { OrderService } from './features/orders/order-service.js';
        import { createProvider } from './wiring.compiled.js';
        const run = async () => createProvider().createScope().get(OrderService).place(7).join('\\n');
        ${ending('run().catch(String)')}`
      : `import { run } from './run.js';
        import catalog from './wiring.catalog.js';
        import wiring from './wiring.js';
        ${ending('run(wiring.using(catalog)).catch(String)')}`;
    return this.write({ 'src/main.ts': main });
  }

  useCatalog(show = 'console.log') {
    return this.useOutput(false, (result) => `void ${result}.then(${show});`);
  }

  generate() {
    return this.node(20, 'scanwire', 'generate', 'src/wiring.ts', '--out', 'src/wiring.catalog.ts');
  }
}
