import { ScanwireError, withHints } from '../model/errors.js';
import { FileSystem } from '../project/file-system.js';
import { Leftovers } from '../project/leftovers.js';
import { languageOf } from '../project/module-names.js';
import { FactStore } from './files/fact-store.js';
import { Augmentations } from './link/augmentations.js';
import { describe } from './link/described.js';
import { readExportedClasses } from './link/exported-classes.js';
import type { Module } from './link/graph.js';
import { likelyTargetOf } from './link/lost-aliases.js';
import { mayHaveMarks } from './link/marks.js';
import { Modules, placeOfFault } from './link/modules.js';
import { Placeholders } from './link/placeholders.js';
import { DeclarationLocator } from './link/declaration-locator.js';
import type { Fault } from './syntax/facts.js';
import type { ReaderSettings, TypeReader } from './type-reader.js';

const EXCLUDE = 'If it holds no service, leave it out of the scan with a "!" pattern.';
const HINTS: Record<Fault['code'], string | undefined> = {
  'syntax-error': undefined,
  'unsupported-encoding': 'Save it as UTF-8, which is what JavaScript runtimes read.',
  'source-too-large': EXCLUDE,
  'source-too-deep': EXCLUDE,
  'unreadable-file': undefined,
};

export interface LinkingReader extends Pick<TypeReader, 'read'> {
  /** Whether any class was asked for its `mayHaveMarks`. */
  wasAskedForMarks(): boolean;
  open(file: string): Module;
  /** The declaration file of a JavaScript file that has one, and otherwise the file itself. */
  openTypes(file: string): Module;
}

/**
 * Takes each file's facts from the parser or the cache, and links them on demand. TypeScript's checker could do this,
 * at three to eight times the CPU time.
 */
export function createLinkingReader(
  settings: ReaderSettings,
  store = new FactStore(new FileSystem()),
): LinkingReader {
  const placeholders = new Placeholders((unread) =>
    likelyTargetOf(unread, modules, locator.scannedModules()),
  );
  const augmentations = new Augmentations();
  let wasAskedForMarks = false;
  const modules: Modules = new Modules(settings, store, {
    targetOf: (importer, specifier) => modules.targetOf(importer, specifier),
    globalScopes: (module, name) => modules.ambient.globalScopes(module, name),
    augmentationsOf: (entity) => augmentations.of(entity),
    searchData: (module) => modules.ambient.searchData(module),
    isCompiled: ({ file, facts }) => facts.compiled ?? modules.project.trees.isCompiled(file),
    mayHaveMarks(entity) {
      wasAskedForMarks = true;
      return mayHaveMarks(entity, locator.findScript);
    },
    declarationOf: (entity) => (entity.declaration ??= describe(entity, locator)),
    placeholderOf: (unread, kind, written) => placeholders.get(unread, kind, written.path.at(-1)),
  });
  const locator: DeclarationLocator = new DeclarationLocator(modules);
  const leftovers = settings.search && new Leftovers(modules.project, settings.search);

  function openTypes(file: string, types?: string): Module {
    const own = languageOf(file) === 'javascript' ? modules.project.trees.typesOf(file) : undefined;
    const typed = types ?? own ?? file;
    // A package's `types` may point at the source of the JavaScript that gets imported.
    const module = modules.open(typed, typed !== file && languageOf(typed) === 'source');
    if (typed === (own ?? file)) module.runtimeFile = file;
    else if (typed !== file) locator.typedApart.add(module.package);
    return module;
  }

  return {
    read(file, types) {
      if (leftovers?.has(file)) return { classes: [], typeNames: [], open: false };
      const module = openTypes(file, types);
      if (module.facts.fault) throw faultError(module, module.facts.fault);
      locator.addScanned(module, file);
      augmentations.learn(module);
      if (types !== undefined) modules.enter({ scope: module.scope, module: file });
      return readExportedClasses(module, file);
    },
    openTypes,
    open: (file) => modules.open(file),
    wasAskedForMarks: () => wasAskedForMarks,
  };
}

function faultError(module: Module, fault: Fault): ScanwireError {
  const { code, detail, line, column } = fault;
  const verb = code === 'syntax-error' ? 'has a syntax error' : 'cannot be read';
  const message = withHints(`${placeOfFault(module, fault)} ${verb}: ${detail}.`, HINTS[code]);
  return new ScanwireError(code, message, { file: module.shown, line, column });
}
