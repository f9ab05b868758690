import { posix } from 'node:path';
import { KIT, compile, under, withWiring } from './application.js';
import type { Application, Files, Random } from './application.js';

/** An application with one mistake, as it is shipped. */
export interface Mutant {
  what: string;
  files: Files;
  /** A diagnostic names the place when it holds one of these. */
  places: string[];
  /** Files that change after the catalog was generated. */
  afterCatalog?: Files;
}

export function shipped(app: Application, files = withWiring(app)): Files {
  return app.compiled ? compile(files) : files;
}

const mapFiles = (files: Files, change: (text: string, name: string) => string): Files =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text, name)]));
const featuresOf = (files: Files) => Object.keys(files).filter((name) => name.startsWith('src/features/'));
const classIn = (file: string) => posix.basename(file).replace(/\..*/, '');

const USED_PORTS = ['Store', 'Sink', 'Page', 'Metrics', 'Mailer', 'Clock', 'Handler', 'Event', 'Banner'];

/** An editor renames all but strings, and a merge may bring back one file that has the old name. */
function renameType(app: Application, random: Random): Mutant {
  const name = random.pick(USED_PORTS);
  const files = withWiring(app);
  const word = new RegExp(`(?<!')\\b${name}\\b(?!')`, 'g');
  const users = featuresOf(files).filter((file) => files[file].match(word));
  const missed = users.length > 0 && random.below(2) ? random.pick(users) : undefined;
  const renamed = mapFiles(files, (text, file) => (file === missed ? text : text.replace(word, 'Renamed')));
  return {
    what: `${name} is renamed${missed ? `, but not in ${missed}` : ''}`,
    files: shipped(app, renamed),
    places: [`"${name}"`, `assignable to ${name}`, missed ? `${classIn(missed)}.` : 'Renamed'],
  };
}

/** Imports of types alone are erased, so a file still loads when they lead nowhere. */
function moveFile(app: Application, random: Random): Mutant {
  const files = withWiring(app);
  const port = `src/ports/${random.pick(USED_PORTS).toLowerCase()}.ts`;
  const file = random.below(2) ? port : random.pick(featuresOf(files));
  const { [file]: text, ...others } = files;
  const moved = { ...others, [posix.join(file, '../moved', posix.basename(file))]: text };
  if (file === port)
    moved['src/ports/index.ts'] = files['src/ports/index.ts'].replace(`/${classIn(port)}.js`, '/moved$&');
  return { what: `${file} is moved`, files: shipped(app, moved), places: [`${classIn(file)}.`] };
}

function breakAlias(app: Application, random: Random): Mutant {
  const { 'tsconfig.json': tsconfig, ...files } = shipped(app);
  const [what, broken] = random.pick([
    ['is not shipped', undefined],
    ['has another name', tsconfig.replace('@shop/', '@app/')],
    ['leads elsewhere', tsconfig.replace('./src/*', './lib/*')],
  ]);
  return {
    what: `the alias ${what}`,
    files: broken ? { ...files, 'tsconfig.json': broken } : files,
    places: ['@shop/'],
  };
}

function dropDeclarations(app: Application, random: Random): Mutant {
  const files = compile(withWiring(app));
  const all = Object.keys(files).filter((name) => name.endsWith('.d.ts'));
  const part = random.pick([
    'dist/',
    'dist/features/',
    'dist/ports/',
    'node_modules/',
    random.pick(all),
    random.pick(all),
  ]);
  const kept = Object.entries(files).filter(([name]) => !all.includes(name) || !name.startsWith(part));
  return {
    what: `no declarations in ${part}`,
    files: Object.fromEntries(kept),
    places: ['"declaration": true'],
  };
}

function loadPackageTwice(app: Application, random: Random): Mutant {
  const users = featuresOf(app.files).filter((file) => app.files[file].includes(`'kit'`));
  const folder = posix.dirname(random.pick(users));
  const files = { ...withWiring(app), ...under(`${folder}/node_modules/kit`, KIT) };
  return { what: `${folder} has its own copy of kit`, files: shipped(app, files), places: ['Job'] };
}

function misspellContract(app: Application, random: Random): Mutant {
  const files = withWiring(app);
  const file = random.pick(['src/wiring.ts', 'src/services.ts']);
  const { index, 0: name } = random.pick([...files[file].matchAll(/(?<=>\(')\w+/g)]);
  const at = 1 + random.below(name.length - 2);
  const [before, letter, next, after] = [name.slice(0, at), name[at], name[at + 1], name.slice(at + 2)];
  const slips = [`${next}`, `${letter}${letter}${next}`, `x${next}`, `${next}${letter}`];
  const wrong = random.pick(slips.map((slip) => before + slip + after).filter((each) => each !== name));
  const text = files[file].slice(0, index) + wrong + files[file].slice(index + name.length);
  return {
    what: `${name} is spelt ${wrong} in ${file}`,
    files: shipped(app, { ...files, [file]: text }),
    places: [wrong],
  };
}

function swapRules(app: Application, random: Random): Mutant {
  // Two rules overlap, and a swap at random would seldom meet them.
  const overlapping = app.rules.findIndex((rule) => rule.includes('Hash*'));
  const one = random.below(2) ? overlapping : random.below(app.rules.length);
  const other = (one + 1 + random.below(3)) % app.rules.length;
  const rules = app.rules.with(one, app.rules[other]).with(other, app.rules[one]);
  return {
    what: `rules ${one + 1} and ${other + 1} are swapped`,
    files: shipped({ ...app, rules }),
    places: ['HashService'],
  };
}

export function leaveCatalogStale(app: Application, random: Random): Mutant {
  const files = withWiring(app);
  const named = (name: string) => featuresOf(files).find((file) => classIn(file) === name)!;
  const [what, file, text] = random.pick([
    ['is new', named('FileSink').replace('File', 'Late'), files[named('FileSink')].replace('File', 'Late')],
    [
      'has moved on',
      named('HashService'),
      'export class HashService { constructor(readonly salt = 1, readonly rounds = 4) {} }',
    ],
    [
      'takes other things',
      named('Shop'),
      files[named('Shop')].replace(/(readonly sinks[^,]*), (readonly pages[^,]*)/, '$2, $1'),
    ],
    ['no longer decorates', named('Guarded'), 'export class Guarded {}'],
  ]);
  const services = files['src/services.ts']
    .replace('wiring.into', 'wiring.using(catalog).into')
    .replace(/^/, `import catalog from './catalog.js';\n`);
  return {
    what: `${classIn(file)} ${what}`,
    files: shipped(app, { ...files, 'src/services.ts': services }),
    afterCatalog: shipped(app, { [file]: text }),
    places: [classIn(file)],
  };
}

export const MISTAKES = {
  'rename a type': renameType,
  'move a file': moveFile,
  'break an alias': breakAlias,
  'drop the .d.ts files': dropDeclarations,
  'load a package twice': loadPackageTwice,
  'misspell a contract': misspellContract,
  'swap two rules': swapRules,
};
