import type { FileSystem } from './file-system.js';
import { Packages } from './packages.js';
import { TypesResolver } from './resolver.js';
import type { Alias } from './resolver.js';
import { Trees } from './trees.js';
import { Tsconfigs } from './tsconfig.js';

export type { Alias };

/** What package.json and tsconfig files say of the code around a base. It sees one state of the disk. */
export class Project {
  readonly packages: Packages;
  readonly tsconfigs: Tsconfigs;
  readonly trees: Trees;
  readonly resolver: TypesResolver;

  constructor(
    base: string,
    readonly files: FileSystem,
    /** Present when Vite runs the code. */
    aliases?: readonly Alias[],
  ) {
    // Every path depends on the answer, so it has to be among the observations.
    files.ask('preservesSymlinks');
    const tsconfigs = (this.tsconfigs = new Tsconfigs(files));
    this.packages = new Packages(base, files);
    this.trees = new Trees(files, this.packages, tsconfigs);
    this.resolver = new TypesResolver(files, this.packages, tsconfigs, this.trees, aliases);
  }
}
