import { ScanwireError, combine, count, show, withHints } from '../model/errors.js';
import type { SourceRequest } from '../model/source.js';
import type { Base } from './base.js';
import { excludes, idleChoices, idleExclusion, meantExclusion } from './pattern-slips.js';
import { isModule, isTestFile, isTestFolder, preferredTwin, spellingsOf } from '../project/module-names.js';
import { attempt, nearestFolder, realPath } from '../project/files.js';
import { relativeTo, upFrom } from '../project/paths.js';
import { requireReadable } from '../project/node-flags.js';
import { exclusionOf, namedBy, parsePattern } from '../project/pattern.js';
import type { Exclusion, Pattern } from '../project/pattern.js';
import { Walk, isExcluded, modulePathOf, search } from '../project/walk.js';
import type { Match, WalkOptions } from '../project/walk.js';

/** A module to read. */
export interface ModuleFile {
  /** Absolute, as Node knows it. */
  readonly path: string;
  /** Its declaration file, where a package names one. */
  readonly types?: string;
  /** How the application imports it, where it is an entry point of an installed package. */
  readonly specifier?: string;
  /** The plugin that it belongs to, which is left out whole if the module fails. */
  readonly plugin?: Match;
  readonly error?: ScanwireError;
  readonly warning?: ScanwireError;
}

type Slip = readonly [warning: ScanwireError, isMeantFor?: (file: string) => boolean];

/** Finds the modules that the patterns of one `from` call match. */
export class FileFinder {
  private readonly patterns: readonly Pattern[];
  /** What each pattern has found so far, or else excluded. */
  private readonly matched: ReadonlyMap<Pattern, string[]>;
  private readonly excluded: Exclusion | undefined;
  private readonly scanningFiles: ReadonlySet<string>;

  constructor(
    readonly base: Base,
    private readonly request: SourceRequest,
    private readonly warn: (warning: ScanwireError) => void,
  ) {
    const patterns = request.patterns.map((text) => parsePattern(text, base.folder));
    this.patterns = patterns.filter((pattern) => !pattern.negated);
    this.matched = new Map(patterns.map((pattern) => [pattern, []]));
    this.excluded = exclusionOf(
      patterns.filter((pattern) => pattern.negated),
      (pattern, path) => this.matched.get(pattern)!.push(path),
    );
    const caller = base.caller && realPath(base.caller);
    this.scanningFiles = new Set(caller ? [caller, ...spellingsOf(caller)] : []);
    if (this.patterns.length === 0) throw onlyExclusions('from', request.patterns);
  }

  modules(): ModuleFile[] {
    const found = this.distinct(this.matches(false));
    for (const [warning] of this.slips(found)) this.warn(warning);
    return found.map((entry) => ({ path: modulePathOf(entry) }));
  }

  /** The modules of plugins, each with the warning for an exclusion that was probably meant for it. */
  withWarnings(modules: readonly ModuleFile[]): ModuleFile[] {
    const slips = this.slips(modules);
    for (const [warning, isMeantFor] of slips) if (!isMeantFor) this.warn(warning);
    return modules.map((module) => ({
      ...module,
      warning: slips.find(([, isMeantFor]) => isMeantFor?.(module.path))?.[0],
    }));
  }

  /** Call it when the search is over, with all that it kept. */
  private slips(kept: readonly Pick<Match, 'path'>[]): Slip[] {
    const base = this.base.folder;
    const finished = { base, patterns: this.patterns, kept: kept.map(({ path }) => path) };
    return [...this.matched].flatMap(([pattern, matched]): Slip[] => {
      if (!pattern.negated && this.request.optional) return [];
      if (!pattern.negated) return this.idleChoicesOf(pattern).map((warning) => [warning]);
      const meant = meantExclusion(pattern, matched, finished);
      return meant ? [[idleExclusion('from', pattern.text, meant), excludes(meant, base)]] : [];
    });
  }

  private idleChoicesOf(pattern: Pattern): ScanwireError[] {
    const base = this.base.folder;
    // Another folder that cannot be listed is no reason to fail.
    const find = (each: Pattern, whole: boolean): string[] =>
      attempt(() => this.matchesOf(each, whole, { excluded: this.excluded }).map(({ path }) => path)) ?? [];
    const relative = (paths: readonly string[]): string[] => paths.map((path) => relativeTo(base, path));
    const findsMore = (respelt: string): boolean => {
      const found = new Set(this.patterns.flatMap((each) => this.matched.get(each)!));
      return find(parsePattern(respelt, base), !!this.request.isolate).some((path) => !found.has(path));
    };
    return idleChoices(
      'from',
      pattern.text,
      () => relative(this.matched.get(pattern)!),
      () => relative(find({ ...pattern, glob: '**' }, false)),
      findsMore,
    );
  }

  /** The modules and folders that the patterns match. A plain folder path means all beneath it, unless `whole`. */
  matches(whole: boolean): Match[] {
    const problems: ScanwireError[] = [];
    const found = this.patterns.flatMap((pattern) => {
      requireReadable(pattern.root);
      const kept = this.matchesOf(pattern, whole, this.walking);
      for (const { path } of kept) this.matched.get(pattern)!.push(path);
      if (kept.length === 0 && !this.request.optional) problems.push(this.nothingFound(pattern));
      return kept;
    });
    if (problems.length > 1)
      throw combine('no-files', `${count(problems.length, 'pattern')} found no file.`, problems);
    if (problems[0]) throw problems[0];
    return found;
  }

  beneath(folder: Match): Match[] {
    const entries = new Walk(folder, '**', this.walking).matches();
    return this.distinct(entries.filter((entry) => !entry.folder && this.isScanned(entry)));
  }

  /** Each real file or folder once, and one of `a.ts` beside `a.js`. */
  distinct(entries: readonly Match[]): Match[] {
    const byPath = new Map<string, Match>();
    for (const entry of entries) {
      if (!byPath.has(entry.real) || entry.path === entry.real) byPath.set(entry.real, entry);
    }
    const found = (file: string): boolean => byPath.get(file)?.folder === false;
    return [...byPath.values()].filter(
      ({ real, folder }) => folder || preferredTwin(real, this.base.prefersTypeScript, found) === real,
    );
  }

  private matchesOf(pattern: Pattern, whole: boolean, options: WalkOptions): Match[] {
    const entries = inTestFolder(this.base, pattern) ? [] : search(pattern, whole, options);
    const usable = entries.filter((entry) => (entry.folder ? whole : this.isScanned(entry)));
    return whole ? outermost(usable).filter((each) => !isExcluded(each, this.excluded)) : usable;
  }

  private get walking(): WalkOptions {
    return { excluded: this.excluded, searched: this.base.searched };
  }

  private isScanned({ name, real }: Match): boolean {
    return isModule(name) && !isTestFile(name) && !this.scanningFiles.has(real);
  }

  private nothingFound(pattern: Pattern): ScanwireError {
    const base = this.base.folder;
    const nearest = nearestFolder(pattern.root);
    const exists = namedBy(pattern.root).length > 0;
    const withoutAdvice = withHints(
      `The pattern ${show(pattern.text)} found no file in ${base}.`,
      exists ? this.whyNothing(pattern) : `${pattern.root} does not exist.`,
      `The nearest folder that exists is ${nearest}.`,
    );
    const message = withHints(
      withoutAdvice,
      'If it may find nothing, pass { optional: true } as the last argument of from().',
    );
    return new ScanwireError('no-files', message, { base, pattern: pattern.text, nearest, withoutAdvice });
  }

  private whyNothing(pattern: Pattern): string | undefined {
    if (inTestFolder(this.base, pattern)) return 'Files in __tests__ and __mocks__ are never scanned.';
    const entries = search(pattern, false);
    const files = entries.filter((entry) => !entry.folder);
    if (files.some((entry) => this.isScanned(entry)))
      return 'A "!" pattern excludes every file that it matches.';
    if (files[0]) {
      const example = relativeTo(this.base.folder, files[0].path);
      return `It matches ${example}, but tests, declaration files, the scanning file and files that are not modules are never scanned.`;
    }
    if (entries.length === 0 || pattern.glob === '' || pattern.glob.endsWith('**')) return undefined;
    return `It matches only folders. For the files in them, write ${show(`${pattern.text.replace(/\/$/, '')}/**`)}.`;
  }
}

/** `plugins/**` matches a folder and all that is in it; the folder is the plugin. */
export function outermost(entries: readonly Match[]): Match[] {
  const folders = new Set(entries.filter((entry) => entry.folder).map((entry) => entry.path));
  return entries.filter((entry) => !upFrom(entry.path).some((above, at) => at > 0 && folders.has(above)));
}

export function onlyExclusions(call: string, patterns: readonly string[]): ScanwireError {
  const message = withHints(
    `${call}(${patterns.map(show).join(', ')}) only excludes.`,
    `A "!" pattern applies to the other patterns of the same ${call}() call.`,
  );
  return new ScanwireError('invalid-argument', message, { call, value: patterns });
}

/** Only the way from the base counts, so that a project kept inside a test folder can scan itself. */
function inTestFolder(base: Base, pattern: Pattern): boolean {
  return `${relativeTo(base.folder, pattern.root)}/${pattern.glob}`.split('/').some(isTestFolder);
}
