import { dirname } from 'node:path';
import { badArgument } from '../../model/arguments.js';
import { labelOf } from '../../model/declaration.js';
import type { ClassDescription } from '../../model/declaration.js';
import { dependenciesOf } from '../../model/dependency.js';
import type { Dependency } from '../../model/dependency.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { attempt } from '../../project/files.js';
import { endsInClassList } from '../../scan/internal.js';
import type { ScanPlan } from '../../scan/internal.js';
import type { Key } from '../../stored/format.js';
import { dialectOf } from '../shared/dialect.js';
import { ConstructorTypes } from './constructor-types.js';
import { differencesBetween } from './differences.js';
import { Encoder } from './encoder.js';
import { hasHeader } from '../shared/generated-file.js';
import type { FileGenerator, Place, Rendered } from '../shared/generator.js';
import { ImportFinder } from '../shared/import-finder.js';
import type { Import } from '../shared/import-finder.js';
import { Imports } from '../shared/imports.js';
import { mayStemFromMarks } from './mark-filters.js';
import { Names } from '../shared/names.js';
import { isScan } from '../shared/wiring-export.js';
import { CATALOG_HEADER, OWN_NAMES, printCatalog, readCatalog } from './printing.js';
import type { ConstructorCheck } from './printing.js';
import { isThrown } from '../shared/verdicts.js';
import { Recording } from './recording.js';

/** Writes the catalog of a scan. */
export function catalogGenerator(): FileGenerator {
  const catalog = {
    scanwireCatalog: 1,
    get sources(): never {
      throw new Error(
        'The module runs a scan on its catalog while it loads. Export the scan from a module that does not call into().',
      );
    },
  };
  return {
    isOwn: (text) => hasHeader(text, CATALOG_HEADER),
    noun: 'catalog',
    placeholder: {
      default: catalog,
      'module.exports': Object.assign(catalog, { __esModule: true, default: catalog }),
    },
    // Stand-ins need no marks: the catalog imports each class that may have some, and the rules read them at start-up.
    ignoresMarks: true,
    render: (wiring, place) => renderCatalog({ ...planOf(wiring), catalog: undefined }, place),
  };
}

function planOf(scan: unknown): ScanPlan {
  if (!isScan(scan)) throw badArgument('generate', 'a scan', scan);
  return endsInClassList(scan['~plan']) ? planOf(scan.addClasses()) : scan['~plan'];
}

async function renderCatalog(plan: ScanPlan, place: Place): Promise<Rendered> {
  const { standIns, module, out } = place;
  // Marks can change what a class takes and provides, and so which classes addRoots() reaches.
  if (plan.groups.some(({ rules }) => rules.some((rule) => rule.call === 'addRoots')))
    standIns.requireMarks();
  // A scan that reads the catalog has no files in which to see that a pattern is misspelt.
  const onWarning = (warning: ScanwireError): void => {
    if (isThrown(warning, plan.onWarning)) throw warning;
  };
  const disk = await plan.openSource({ ...plan, settings: { ...plan.settings, onWarning } });
  try {
    const recording = new Recording(plan, disk, out);
    await recording.run().catch((error: unknown) => {
      if (mayStemFromMarks(error, plan, recording.classes)) standIns.requireMarks();
      throw error;
    });
    const text = await textOf(recording, place);
    // The file that a broken import names may be written next, in a folder that no scan reads.
    const watch = recording.classes.some(hasBrokenImport) ? [dirname(module)] : [];
    return { text, watch, differencesFrom: (old) => differencesOfTexts(old, text) };
  } finally {
    await disk.close();
  }
}

function differencesOfTexts(old: string, fresh: string): string[] {
  // Editing may have left JSON of any shape in the old one.
  const differences = attempt(() => differencesBetween(readCatalog(old), readCatalog(fresh))) ?? [];
  if (differences.length === 0) return ['Its text is not what this scan and this release of scanwire give.'];
  return differences.map(({ sentence }) => sentence);
}

function hasBrokenImport({ unresolved = [], parameters }: ClassDescription): boolean {
  const isUnresolved = (part: Dependency): boolean => part.kind === 'unknown' && part.cause === 'unresolved';
  return unresolved.length > 0 || dependenciesOf(parameters).some(isUnresolved);
}

async function textOf(recording: Recording, place: Place): Promise<string> {
  const { standIns, out } = place;
  const encoder = new Encoder(recording.findings, (each) => recording.loaded.has(each), recording.compared);
  const dialect = dialectOf(out, standIns.files);
  const finder = new ImportFinder(standIns, out, dialect);
  const importsByValue = new Map<unknown, Import>();
  for (const each of recording.imported) {
    const found = await finder.importOf(each.value);
    if (!found) {
      const message = withHints(
        `A catalog cannot import ${labelOf(each)}: only a plugin of the bundler finds its module.`,
        'Give that module an alias, or an entry in the paths of tsconfig.json.',
      );
      throw new ScanwireError('unsupported-source', message, { file: each.file });
    }
    importsByValue.set(each.value, found);
  }
  const imports = new Imports(importsByValue, dialect, new Names(OWN_NAMES));
  const values = new Map(
    recording.imported.map((each) => [encoder.keyOf(each), imports.lateValue(each.value, each.name)]),
  );

  const typed = recording.imported.filter(
    (each) => dialect.typeScript && importsByValue.get(each.value)!.typed,
  );
  const types = new ConstructorTypes(typed, finder, imports, place);
  const checks = new Map<Key, ConstructorCheck>();
  // A library's class only names a service here, so an upgrade that changes its constructor must not fail the build.
  for (const each of typed.filter(({ external }) => !external)) {
    const parameters = types.parametersOf(each);
    if (parameters)
      checks.set(encoder.keyOf(each), [each.name, imports.typeOf(each.value, each.name), parameters]);
  }

  const unimported = recording.unimportedValues().length;
  const typeNames = [...recording.typeNames].sort();
  return printCatalog({ ...encoder.encode(), typeNames, values, checks, unimported }, imports, dialect);
}
