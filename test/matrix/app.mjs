import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from './commands.mjs';

const SOURCES = fileURLToPath(new URL('fixtures/app', import.meta.url));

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
    Object.assign(this, { folder, programs, ending });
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
    for (const file of readdirSync(SOURCES, { recursive: true }).filter((name) => name.endsWith('.ts')))
      this.write({ [`src/${file}`]: readFileSync(join(SOURCES, file), 'utf8').replace('import.meta', base) });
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
    return run(program, args, { cwd: this.folder, env: { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' } });
  }

  /** Runs Node of that major version. The first argument may name a tool. */
  node(major, first, ...args) {
    return this.run(this.programs.node(major), this.programs.scripts[first] ?? first, ...args);
  }

  /** Has src/main.ts use the catalog, and `show` the result. */
  useCatalog(show = 'console.log') {
    return this.write({
      'src/main.ts': `import { run } from './run.js';
        import catalog from './wiring.catalog.js';
        import wiring from './wiring.js';
        void run(wiring.using(catalog)).catch(String).then(${show});`,
    });
  }

  generate() {
    return this.node(20, 'scanwire', 'generate', 'src/wiring.ts', '--out', 'src/wiring.catalog.ts');
  }
}
