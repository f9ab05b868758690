import { isAbsolute, resolve } from 'node:path';
import { locateBase } from '../../disk/base.js';
import type { ClassDescription, Declaration } from '../../model/declaration.js';
import { LOST } from '../../model/doubts.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import type { ClassSource, FoundModule, SourceRequest } from '../../model/source.js';
import { loadQuietly, requestsOf, select } from '../../scan/internal.js';
import type { ScanPlan } from '../../scan/internal.js';
import { callOf, unimportedValues } from '../../stored/catalog-format.js';
import { isThrown } from '../shared/verdicts.js';
import { comparedClasses } from './wrapped-classes.js';

/** Stands between a scan and the disk, and remembers what was found and loaded. */
export class Recording implements ClassSource {
  /** The scan's base folder. */
  private readonly base: string;
  /** The classes that each request found, by `callOf`. */
  readonly findings = new Map<string, ClassDescription[]>();
  readonly typeNames = new Set<string>();
  /** Loaded without an error, in the order of loading. Some have no value, such as an export that is no class. */
  readonly loaded = new Set<Declaration>();
  /** The classes whose members the catalog keeps. */
  compared: ReadonlySet<Declaration> = new Set();

  constructor(
    private readonly plan: ScanPlan,
    private readonly disk: ClassSource,
    private readonly out: string,
  ) {
    this.base = locateBase(plan.settings).folder;
  }

  get typeChecks(): object | undefined {
    return this.disk.typeChecks;
  }

  get imported(): Declaration[] {
    return [...this.loaded].filter((each) => each.value);
  }

  get classes(): ClassDescription[] {
    return [...new Set([...this.findings.values()].flat())];
  }

  unimportedValues(groups = this.plan.groups): unknown[] {
    return unimportedValues(
      groups,
      this.imported.map((each) => each.value),
    );
  }

  /** Runs every rule, whatever its conditions: a catalog serves each profile and configuration. */
  async run(): Promise<void> {
    for (const request of this.plan.groups.flatMap(requestsOf)) requireStatic(request);
    const groups = this.plan.groups.map((group) => ({
      ...group,
      rules: group.rules.map((rule) => (rule.conditions.length > 0 ? { ...rule, optional: true } : rule)),
    }));
    // Rules that never run together may cause a warning here. Start-up gives those that are real.
    const plan: ScanPlan = { ...this.plan, groups, openSource: () => this, onWarning: 'ignore' };
    const selection = await select(plan, true);
    // But only the disk can show that types were lost, and a worker's bundle does not look for slips.
    const always = new Set<unknown>(
      groups.flatMap(({ rules }) =>
        rules.flatMap(({ conditions, number }) => (conditions.length > 0 ? [] : number)),
      ),
    );
    const isSure = ({ code, rule }: ScanwireError): boolean =>
      Object.values(LOST).includes(code) ||
      code === 'misspelt-name' ||
      (code === 'unused-preference' && always.has(rule));
    const refused = selection.warnings.find((each) => isSure(each) && isThrown(each, this.plan.onWarning));
    if (refused) throw refused;
    this.compared = comparedClasses(this.classes, selection);
    await this.complete();
  }

  async find(request: SourceRequest): Promise<readonly FoundModule[]> {
    const pathOf = (module: FoundModule): string => resolve(this.base, module.file);
    const modules = (await this.disk.find(request)).filter((module) => pathOf(module) !== this.out);
    const classes = modules.flatMap((module) => module.classes);
    for (const name of modules.flatMap((module) => module.typeNames ?? [])) this.typeNames.add(name);
    const discovered: Promise<readonly ClassDescription[]>[] = [];
    this.findings.set(callOf(request), classes);
    const record = async (
      discover: NonNullable<FoundModule['discover']>,
    ): Promise<readonly ClassDescription[]> => {
      const earlier = Promise.allSettled(discovered);
      const found = await discover();
      // In the order of the files, however long each takes to load.
      await earlier;
      classes.push(...found);
      return found;
    };
    return modules.map(({ discover, ...module }) => ({
      ...module,
      discover: discover && (() => discovered[discovered.push(record(discover)) - 1]!),
    }));
  }

  async load(declaration: Declaration): Promise<void> {
    this.loaded.add(declaration);
    try {
      await this.disk.load(declaration);
    } catch (error) {
      this.loaded.delete(declaration);
      throw error;
    }
  }

  /** The disk stays open until the imports are worked out. */
  close(): void {}

  /**
   * A class that was imported only to be tested may be selected once the rules are edited. The scan then loads its
   * base classes and parameter types, and would not notice that the catalog lacks them. So import those now.
   */
  private async complete(): Promise<void> {
    // `discover` loads a file's classes without calling `load`.
    for (const each of this.classes) if (each.value) this.loaded.add(each);
    // A filter names a class from outside the scan. Import all base classes too, so that changing the filter to one
    // of them still works.
    for (const group of this.plan.groups) {
      if (!this.unimportedValues([group]).some((value) => typeof value === 'function')) continue;
      const classes = requestsOf(group).flatMap((request) => this.findings.get(callOf(request))!);
      const supertypes = classes.flatMap((each) => each.supertypes.map((type) => type.declaration!));
      await loadQuietly(this, supertypes, []);
    }
    for (let size = 0; size < this.loaded.size;) {
      size = this.loaded.size;
      const candidates = this.classes.filter((each) => each.value && !each.abstract);
      await loadQuietly(this, [], candidates);
    }
  }
}

function requireStatic(request: SourceRequest): void {
  const call = callOf(request);
  const refuse = (reason: string, hint: string): never => {
    const message = withHints(`A catalog cannot hold ${call}: ${reason}.`, hint);
    throw new ScanwireError('unsupported-source', message, { patterns: request.patterns });
  };
  if (request.isolate) {
    refuse(
      'its imports are static, so one plugin that fails would stop the application',
      'Load the plugins from the disk with a second scan, or drop isolate.',
    );
  }
  if (request.patterns.some((pattern) => isAbsolute(pattern.replace(/^!/, '')))) {
    refuse(
      'an absolute path is different on the next machine',
      'Write the pattern relative to the base of the scan.',
    );
  }
}
