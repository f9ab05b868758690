/** Where a scan stands. Paths are absolute, and spelt as Node's module loaders spell them. */
export interface Base {
  readonly folder: string;
  /** The scanning file. Where the scan was given only a folder, the script that started the process. */
  readonly caller: string | undefined;
  /** Whether the application's own import gets `a.ts` when `a.js` lies beside it. */
  readonly prefersTypeScript: boolean;
  /**
   * Filled while the scan finds its files: each folder that it listed, and each path that it looked for or read
   * on the way, such as a workspace's package.json. A change to one of them may change what it finds.
   */
  readonly searched: Set<string>;
}
