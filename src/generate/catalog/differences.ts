import { show } from '../../model/errors.js';
import { attempt } from '../../project/files.js';
import type { StoredDeclaration } from '../../stored/format.js';

const DECLARATION = /^ {4}([^\s:']+): '(\{.*\})',$/gm;
const SOURCE = /^ {4}'(from.*)': \[$/gm;
const IMPORT = /^(?:import|const) .*(?:from |require\()'(.*)'\)?;$/gm;

/** In words, how the catalog that is there differs from the one that is due. Reads the old one without running it. */
export function differencesBetween(old: string, fresh: string): string[] {
  const compareTexts = (pattern: RegExp, subject: (text: string) => string): string[] =>
    compareLabelled(textsIn(old, pattern), textsIn(fresh, pattern), () => undefined, subject);
  const found = [
    ...compareTexts(SOURCE, (call) => `The source ${call}`),
    ...compareLabelled(declarationsIn(old), declarationsIn(fresh), changeOf),
  ];
  if (found.length > 0) return found;
  const imports = compareTexts(IMPORT, (from) => `The import of ${show(from)}`);
  return imports.length > 0 ? imports : ['Its text is not what this scan and this release of scanwire give.'];
}

/** A sentence for each label that is new, gone or changed. `change` completes one that starts with the label. */
export function compareLabelled<Facts>(
  old: ReadonlyMap<string, Facts>,
  fresh: ReadonlyMap<string, Facts>,
  change: (before: Facts, now: Facts) => string | undefined,
  subject = (label: string): string => label,
): string[] {
  const changes = [
    ...[...fresh.keys()].map((label) => [label, !old.has(label) && 'is new'] as const),
    ...[...old.keys()].map((label) => [label, !fresh.has(label) && 'is gone'] as const),
    ...[...fresh].map(([label, now]) => [label, old.has(label) && change(old.get(label)!, now)] as const),
  ];
  return changes.flatMap(([label, what]) => (what ? `${subject(label)} ${what}.` : []));
}

function textsIn(text: string, pattern: RegExp): Map<string, true> {
  return new Map([...text.matchAll(pattern)].map((match) => [unquote(match[1]!), true]));
}

function unquote(literal: string): string {
  return literal.replace(/\\([\\'])/g, '$1');
}

/** By "Name (file)". A line that someone has edited beyond reading counts as missing. */
function declarationsIn(text: string): Map<string, StoredDeclaration> {
  const found = new Map<string, StoredDeclaration>();
  for (const [, key, json] of text.matchAll(DECLARATION)) {
    const stored = attempt(() => JSON.parse(unquote(json!)) as StoredDeclaration);
    if (!stored) continue;
    const name = stored.qualifiedName ?? stored.name ?? key;
    found.set(`${name} (${stored.file ?? stored.package ?? 'built in'})`, stored);
  }
  return found;
}

function changeOf(before: StoredDeclaration, now: StoredDeclaration): string | undefined {
  const differ = (partOf: (stored: StoredDeclaration) => unknown): boolean =>
    JSON.stringify(partOf(before)) !== JSON.stringify(partOf(now));
  if (!differ((stored) => stored)) return undefined;
  if (differ(({ takes }) => takes?.map((each) => each.slice(0, 2))))
    return 'has other constructor parameters';
  if (differ(({ is }) => is)) return 'has other supertypes';
  if (before.omitted !== now.omitted) return `is ${now.omitted ? 'no longer' : 'now'} needed by the rules`;
  return before.line === now.line ? 'has changed' : `has moved from line ${before.line} to ${now.line}`;
}
