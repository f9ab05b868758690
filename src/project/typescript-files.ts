import { join } from 'node:path';
import { subfolders } from './build.js';
import type { FileSystem } from './file-system.js';
import { languageOf, sibling } from './module-names.js';
import type { Tsconfig } from './tsconfig.js';

/** A tree that shows no TypeScript in this many folders is taken for data, such as uploads. */
const DATA_FOLDERS = 5000;

/** A folder to list, and how many more may be listed in its tree. */
type Pending = readonly [folder: string, allowance?: { folders: number }];

/** The TypeScript files of one package, without those of the packages inside it. Data is searched only on request. */
export class TypeScriptFiles {
  /** Declaration files that describe no JavaScript beside them, where ambient declarations usually are. */
  readonly standalone: string[] = [];
  /** All other TypeScript. */
  readonly others: string[] = [];
  #data: string[] = [];

  constructor(
    private readonly root: string,
    private readonly files: FileSystem,
  ) {
    this.search([[root]], DATA_FOLDERS);
  }

  /** Searches the data that a tsconfig does not leave out. False when there is none. */
  searchData(config: Tsconfig | undefined): boolean {
    const wanted = new Set(this.#data.filter((each) => config?.includes(join(each, 'any.d.ts')) ?? true));
    this.#data = this.#data.filter((each) => !wanted.has(each));
    this.search(
      [...wanted].map((each) => [each]),
      Infinity,
    );
    return wanted.size > 0;
  }

  private search(pending: Pending[], folders: number): void {
    for (const [folder, allowance] of pending) {
      if (allowance && allowance.folders-- <= 0) {
        this.#data.push(folder);
        continue;
      }
      const listed = this.files.ask('list', folder);
      const names = new Set(listed.files);
      if (folder !== this.root && names.has('package.json')) continue;
      const own = listed.files.filter((name) => name[0] !== '.' && languageOf(name) !== 'javascript');
      for (const name of own) {
        const isStandalone = languageOf(name) === 'declaration' && !names.has(sibling(name, '.js'));
        this[isStandalone ? 'standalone' : 'others'].push(join(folder, name));
      }
      // Each folder beside code starts a tree of its own.
      const shared = own.length === 0 ? allowance : undefined;
      for (const inner of subfolders(folder, listed.folders)) pending.push([inner, shared ?? { folders }]);
    }
  }
}
