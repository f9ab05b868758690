import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const CORE = ['model', 'container/internal', 'scan/internal'];
const DISK = ['project', 'reader', 'disk'];

/** What each part of src/ may import besides itself. Each imports only parts that stand above it here. */
const MAY_IMPORT = {
  model: [],
  container: ['model'],
  scan: ['model'],
  stored: ['model', 'scan/internal'],
  adapters: CORE,
  extensions: CORE,
  project: ['model'],
  reader: ['model', 'stored', 'project'],
  disk: ['model', 'project', 'reader'],
  isolation: ['model', 'container', 'scan'],
  'load-disk': ['model', 'disk', 'isolation', 'scan/select/type-checks'],
  'start-scan': [...CORE, 'stored', 'load-disk'],
  platform: ['container', 'scan', 'load-disk'],
  'generate/shared': [...CORE, ...DISK, 'platform'],
  'generate/catalog': [...CORE, ...DISK, 'stored', 'generate/shared'],
  'generate/check': [
    ...CORE,
    ...DISK,
    'extensions/hosting',
    'generate/shared',
    'generate/catalog/stale-catalog',
  ],
  'generate/compiled': [...CORE, ...DISK, 'extensions/hosting', 'generate/shared', 'generate/check'],
  bundlers: [...CORE, ...DISK, 'generate'],
  cli: [...CORE, ...DISK, 'generate', 'start-scan', 'platform'],
  index: ['model', 'container', 'scan', 'start-scan', 'platform'],
  entries: ['adapters', 'extensions', 'bundlers'],
};

/** These run in browsers and workers. */
const WITHOUT_NODE = ['model', 'container', 'scan', 'stored', 'isolation', 'start-scan', 'index'];

const source = resolve(dirname(fileURLToPath(import.meta.url)), '../src');
const nameOf = (path) =>
  relative(source, path)
    .replaceAll('\\', '/')
    .replace(/\.[jt]s$/, '');
const isIn = (name, part) => `${name}/`.startsWith(`${part}/`);
const partOf = (name) => Object.keys(MAY_IMPORT).findLast((part) => isIn(name, part));

/** An ESLint rule that holds every import in src/, of types too, to the tables above. */
export const layers = {
  create(context) {
    const { filename } = context;
    const report = (problem) => context.report(problem);
    const part = partOf(nameOf(filename));
    const check = (node) => {
      const specifier = (node.source ?? node.argument?.literal)?.value;
      if (typeof specifier !== 'string') return;
      if (!part) return report({ node, message: 'Give this folder a place in build/layers.mjs.' });
      if (specifier.startsWith('node:') && WITHOUT_NODE.includes(part))
        return report({ node, message: `${part} must run without Node.` });
      if (!specifier.startsWith('.')) return;
      const target = nameOf(resolve(dirname(filename), specifier));
      if (partOf(target) !== part && !MAY_IMPORT[part].some((allowed) => isIn(target, allowed)))
        report({ node, message: `${part} may import only: ${MAY_IMPORT[part].join(', ') || 'itself'}.` });
    };
    const importing =
      'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType';
    return { [importing]: check };
  },
};
