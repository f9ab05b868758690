import type { FileSystem } from './file-system.js';
import { Layout } from './layout.js';
import { sibling } from './module-names.js';
import { Packages } from './packages.js';
import type { Package } from './packages.js';
import { Resolver } from './resolver.js';

/** What package.json and tsconfig files say of the code around a base. It sees one state of the disk. */
export class Project {
  readonly packages: Packages;
  readonly resolver: Resolver;
  readonly #layouts = new Map<Package, Layout>();

  constructor(
    base: string,
    readonly files: FileSystem,
  ) {
    this.packages = new Packages(base, files);
    this.resolver = new Resolver(files, this.packages, (owner) => this.layoutOf(owner));
  }

  layoutOf(owner: Package): Layout {
    if (!this.#layouts.has(owner)) this.#layouts.set(owner, new Layout(owner, this.files));
    return this.#layouts.get(owner)!;
  }

  /** The declaration file of a JavaScript file. */
  typesOf(script: string): string | undefined {
    const file = sibling(script, '.d.ts');
    return this.files.isFile(file) ? this.files.realFile(file) : undefined;
  }

  /** The JavaScript file that a declaration file describes. */
  scriptOf(declaration: string): string | undefined {
    const script = sibling(declaration, '.js');
    return [script, `${script}x`].find((file) => this.files.isFile(file));
  }

  /** Whether a JavaScript file is the output of a TypeScript source. */
  isCompiled(script: string): boolean {
    return this.files.isFile(sibling(script, '.ts'));
  }
}
