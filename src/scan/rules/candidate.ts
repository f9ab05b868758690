import { supertypesOfClass } from '../../model/assignability.js';
import type { ClassDescription } from '../../model/declaration.js';
import type { Mark } from '../../model/marks.js';
import type { Preference } from '../../model/registration.js';
import type { Class, Service } from '../../model/service.js';
import { TypeTable } from '../../model/type-table.js';
import { ownMarks } from './class-marks.js';
import type { OwnMarks } from './class-marks.js';
import { inspectParameter } from './inspection.js';
import type { InspectedParameter } from './inspection.js';

/** What filters and selectors are told of a class. */
export interface ClassInfo {
  /** As declared, whatever a minifier has made of it. */
  readonly name: string;
  /** The file that runs, relative to the base, with `/`. Absent for a class from `fromClasses`. */
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly abstract: boolean;
  /** Every interface and base class, direct or not. Each has a `name`, and can be used as a service. */
  readonly assignableTo: readonly Service[];
  readonly parameters: readonly InspectedParameter[];
  /** The class itself. Reading it in a filter makes the scan import the file. */
  readonly class: Class;
  /** The data of each use of a mark, inherited ones included. */
  marks<Data>(mark: Mark<Data>): Data[];
}

/** Computes a setting for one class. */
export type PerClass<Result> = (type: Class, info: ClassInfo) => Result;

/** A class that a source offers to the rules, loaded or not. */
export class Candidate implements ClassInfo {
  /** Set when a filter has asked for something that only the loaded class can tell. */
  wanted = false;
  /** From the first rule whose `prefer()` chose it. */
  preference: Preference | undefined;
  #ownMarks: OwnMarks | undefined;
  #sortKey: string | undefined;
  #answers: Map<unknown, unknown> | undefined;

  constructor(
    readonly description: ClassDescription,
    readonly plugin?: string,
  ) {}

  get name(): string {
    return this.description.name;
  }

  get file(): string | undefined {
    const { script, file } = this.description;
    return script ?? file?.replace(/\.d\.([cm]?)ts$/, '.$1js');
  }

  /** Its path without the extension, which compiling changes. The `c` or `m` of a module format stays. */
  get sortKey(): string | undefined {
    return (this.#sortKey ??= this.file?.replace(/\.([cm]?)[jt]sx?$/, '\0$1'));
  }

  get line(): number | undefined {
    return this.description.line;
  }

  get abstract(): boolean {
    return this.description.abstract ?? false;
  }

  get loaded(): boolean {
    return typeof this.description.value === 'function';
  }

  /** Whether loading could show marks or supertypes that syntax does not. */
  get mayHideFacts(): boolean {
    return !this.loaded && Boolean(this.description.opaqueBase || this.description.mayHaveMarks !== false);
  }

  get assignableTo(): readonly Service[] {
    if (!this.loaded && !this.mayHideFacts) return this.description.supertypes;
    const type = this.class;
    const types = new TypeTable();
    types.learnClass(this.description);
    return supertypesOfClass(type, types);
  }

  get parameters(): readonly InspectedParameter[] {
    return (this.description.parameters ?? []).map(inspectParameter);
  }

  get class(): Class {
    if (this.loaded) return this.description.value as Class;
    // The filter is run again once the file is imported.
    this.wanted = true;
    throw new Error(`${this.name} is not loaded yet.`);
  }

  get ownMarks(): OwnMarks {
    return (this.#ownMarks ??= ownMarks(this.class, this.description));
  }

  /** What a rule's function says of this class. It is asked once, however often a prepared scan is applied. */
  ask<Result>(setting: PerClass<Result> | undefined): Result | undefined {
    if (!setting) return undefined;
    const answers = (this.#answers ??= new Map());
    if (!answers.has(setting)) answers.set(setting, setting(this.class, this));
    return answers.get(setting) as Result;
  }

  marks<Data>(mark: Mark<Data>): Data[] {
    return this.loaded || this.mayHideFacts ? mark.of(this.class) : [];
  }
}

/** By code point, which `<` gets wrong for characters beyond U+FFFF. */
export function compareText(one: string, other: string): number {
  let at = 0;
  while (at < one.length && one[at] === other[at]) at++;
  return (one.codePointAt(at) ?? -1) - (other.codePointAt(at) ?? -1);
}

/** By path, then position in the file. Classes without a file come last, in the order given. */
export function byPlace(one: Candidate, other: Candidate): number {
  if (one.sortKey === undefined || other.sortKey === undefined)
    return Number(one.sortKey === undefined) - Number(other.sortKey === undefined);
  const [here, there] = [one.description, other.description];
  return (
    compareText(one.sortKey, other.sortKey) ||
    // One bundle may have many declaration files.
    compareText(here.script ? here.file! : '', there.script ? there.file! : '') ||
    (here.line ?? 0) - (there.line ?? 0) ||
    (here.position ?? 0) - (there.position ?? 0)
  );
}
