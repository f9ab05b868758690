import { show } from '../../model/errors.js';
import type { StoredDeclaration } from '../runtime/format.js';

const DECLARATION = /^ {4}[\w$]+: '(\{.*\})',$/gm;
const SOURCE = /^ {4}'(from.*)': \[$/gm;
const IMPORT = /^(?:import|const) .*(?:from |require\()'(.*)'\)?;$/gm;

/** In words, how the catalog that is there differs from the one that is due. Reads the old one without running it. */
export function differencesBetween(old: string, fresh: string): string[] {
  const found = [
    ...compare(textsIn(old, SOURCE), textsIn(fresh, SOURCE), (call) => `The source ${call}`),
    ...compareDeclarations(declarationsIn(old), declarationsIn(fresh)),
  ];
  if (found.length > 0) return found;
  const imports = compare(
    textsIn(old, IMPORT),
    textsIn(fresh, IMPORT),
    (from) => `The import of ${show(from)}`,
  );
  return imports.length > 0 ? imports : ['Its text is not what this scan and this release of scanwire give.'];
}

function textsIn(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map((match) => unquote(match[1]!));
}

function unquote(literal: string): string {
  return literal.replace(/\\([\\'])/g, '$1');
}

function compare(old: string[], fresh: string[], subject: (text: string) => string): string[] {
  const without = (some: string[], others: Set<string>): string[] =>
    [...new Set(some)].filter((each) => !others.has(each));
  return [
    ...without(fresh, new Set(old)).map((each) => `${subject(each)} is new.`),
    ...without(old, new Set(fresh)).map((each) => `${subject(each)} is gone.`),
  ];
}

/** By "Name (file)". A line that someone has edited beyond reading counts as missing. */
function declarationsIn(text: string): Map<string, StoredDeclaration> {
  const found = new Map<string, StoredDeclaration>();
  for (const [line, json] of text.matchAll(DECLARATION)) {
    try {
      const stored = JSON.parse(unquote(json!)) as StoredDeclaration;
      const name = stored.qualifiedName ?? stored.name ?? line.trim().split(':')[0];
      found.set(`${name} (${stored.file ?? stored.package ?? 'built in'})`, stored);
    } catch {
      continue;
    }
  }
  return found;
}

function compareDeclarations(
  old: ReadonlyMap<string, StoredDeclaration>,
  fresh: ReadonlyMap<string, StoredDeclaration>,
): string[] {
  const changed = [...fresh].flatMap(([label, now]) => {
    const before = old.get(label);
    if (!before || JSON.stringify(before) === JSON.stringify(now)) return [];
    return `${label} ${changeOf(before, now)}.`;
  });
  return [...compare([...old.keys()], [...fresh.keys()], (label) => label), ...changed];
}

function changeOf(before: StoredDeclaration, now: StoredDeclaration): string {
  const differ = (partOf: (stored: StoredDeclaration) => unknown): boolean =>
    JSON.stringify(partOf(before)) !== JSON.stringify(partOf(now));
  if (differ(({ takes }) => takes?.map((each) => each.slice(0, 2))))
    return 'has other constructor parameters';
  if (differ(({ is }) => is)) return 'has other supertypes';
  if (before.omitted !== now.omitted) return `is ${now.omitted ? 'no longer' : 'now'} needed by the rules`;
  return before.line === now.line ? 'has changed' : `has moved from line ${before.line} to ${now.line}`;
}
