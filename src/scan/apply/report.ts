import { placeOf } from '../../model/declaration.js';
import { count, show } from '../../model/errors.js';
import type { ScanwireError } from '../../model/errors.js';
import type { Lifetime, Registration } from '../../model/registration.js';
import { INSPECT, nameOf } from '../../model/service.js';
import type { Class, Service } from '../../model/service.js';
import type { ScanFailure, ScanRecord, Transaction } from '../../model/target.js';
import type { TypeTable } from '../../model/type-table.js';
import { textTable } from './table.js';

export type { ScanFailure };

/** One registration that a scan made. */
export interface ReportedRegistration {
  readonly service: Service;
  readonly class: Class;
  readonly lifetime: Lifetime;
  readonly key: unknown;
  readonly file: string | undefined;
  readonly line: number | undefined;
  /** Counted from 1 over the whole chain. */
  readonly rule: number;
  /** The names of the decorators that this scan left around it, innermost first. */
  readonly decorators: readonly string[];
  /** The class whose parameter made `addRoots` draw it in. */
  readonly drawnBy?: Class;
}

/** A class that was left out, and why. It has only a name, since its file may never have been imported. */
export interface SkippedClass {
  readonly name: string;
  readonly file: string | undefined;
  readonly line: number | undefined;
  /** Absent when no rule could have selected it. */
  readonly rule: number | undefined;
  readonly reason: string;
}

/** What a scan did. It prints as a table. */
export interface ScanReport {
  readonly registrations: readonly ReportedRegistration[];
  readonly skipped: readonly SkippedClass[];
  readonly failures: readonly ScanFailure[];
  /** What works, but is very likely not what was meant. */
  readonly warnings: readonly ScanwireError[];
  /** The modules that ran, in order. */
  readonly modules: readonly Class[];
  toString(): string;
}

export function makeReport(
  { services, types }: Transaction,
  { id, failures, warnings, skips }: ScanRecord,
  modules: readonly Class[],
): ScanReport {
  let skipped: SkippedClass[] | undefined;
  const report: ScanReport = {
    registrations: [...services]
      .filter((each) => each.origin?.scan === id)
      .map((each) => reported(each, types)),
    failures,
    warnings,
    modules,
    get skipped() {
      return (skipped ??= skips().map(({ description: { name, file, line }, rule, reason }) => ({
        name,
        file,
        line,
        rule,
        reason,
      })));
    },
  };
  const print = { value: () => printed(report) };
  return Object.defineProperties(report, { toString: print, [INSPECT]: print });
}

function reported(registration: Registration, types: TypeTable): ReportedRegistration {
  const { service, class: type, lifetime, key, origin, decorators } = registration;
  const description = type && types.describe(type);
  return {
    service,
    class: type!,
    lifetime,
    key,
    file: description?.file,
    line: description?.line,
    rule: origin!.rule,
    decorators: decorators.map(
      (layer) => layer.name ?? (layer.class ? nameOf(layer.class) : layer.wrap?.name || 'a function'),
    ),
    ...(origin!.drawnBy && { drawnBy: origin!.drawnBy }),
  };
}

function printed({ registrations, skipped, failures }: ScanReport): string {
  const rows = registrations.map((each) => [
    nameOf(each.service),
    [nameOf(each.class), ...each.decorators].join(' ← '),
    each.lifetime,
    each.key === undefined ? '' : show(each.key),
    placeOf(each) ?? '',
    String(each.rule),
    each.drawnBy ? nameOf(each.drawnBy) : '',
  ]);
  const isDrawn = registrations.some((each) => each.drawnBy);
  const skippedClasses = new Set(skipped.map((each) => `${each.name} ${each.file}`)).size;
  return [
    textTable(
      ['Service', 'Class', 'Lifetime', 'Key', 'File', 'Rule', ...(isDrawn ? ['Drawn in by'] : [])],
      rows,
    ),
    `${count(rows.length, 'registration')}, ${skippedClasses} skipped, ${failures.length} failed`,
    ...failures.map((each) => `Failed: ${each.plugin}: ${each.reason}`),
  ].join('\n');
}
