import { DeclarationEncoder, flag } from '../../stored/encode.js';
import type { Key, StoredDeclaration } from '../../stored/format.js';
import type { ClassDescription, Declaration } from '../../model/declaration.js';
import { dependenciesOf } from '../../model/dependency.js';
import { mayBeOptionsClass } from '../../model/field-types.js';
import { declarationOf } from '../../model/service.js';
import { looksLikeDecorator } from '../../model/wrapping.js';
import type { ModuleReading } from '../type-reader.js';

/** The linked results of one scan's reads. A declaration's key is its index, and the exported classes come first. */
export interface StoredReadings {
  readonly modules: readonly (readonly [open: boolean, classes: Key[], typeNames: readonly string[]])[];
  readonly declarations: readonly StoredDeclaration[];
  /** Whether the exported classes have their `mayHaveMarks`, which takes a look at their JavaScript. */
  readonly withMarks: boolean;
}

/** Each class once, in the order of their keys. */
export function exportedBy(readings: readonly ModuleReading[]): ClassDescription[] {
  return [...new Set(readings.flatMap((reading) => reading.classes))];
}

export function encodeReadings(readings: readonly ModuleReading[], withMarks: boolean): StoredReadings {
  const indexes = new Map<Declaration, number>();
  const pending = new Set<Declaration>();
  const keyOf = (declaration: Declaration): Key => {
    if (!indexes.has(declaration)) {
      indexes.set(declaration, indexes.size);
      pending.add(declaration);
    }
    return String(indexes.get(declaration));
  };
  const modules = readings.map(
    ({ open, classes, typeNames }) => [open, classes.map(keyOf), typeNames] as const,
  );
  const exportedCount = indexes.size;
  // A package's class is wired only where a Factory builds it.
  const built = new Set<Declaration>(pending);
  const encoder = new DeclarationEncoder(keyOf);
  const declarations: StoredDeclaration[] = [];

  for (const declaration of pending) {
    pending.delete(declaration);
    const index = indexes.get(declaration)!;
    const facts = declaration as ClassDescription;
    const isWired = built.has(declaration) || !declaration.external;
    const stored = (declarations[index] = encoder.encode(declaration, isWired));
    stored.location = declaration.location;
    stored.members = facts.members;
    if (isWired && mayBeOptionsClass(facts)) stored.fields = facts.fields;
    if (index < exportedCount) {
      stored.mayDecorate = flag(looksLikeDecorator(facts));
      if (withMarks) stored.mayHaveMarks = flag(facts.mayHaveMarks);
    }
    for (const made of isWired ? madeByFactories(facts) : []) {
      if (!built.has(made)) pending.add(made);
      built.add(made);
    }
  }
  return { modules, declarations, withMarks };
}

function madeByFactories({ parameters = [], methods = [] }: ClassDescription): Declaration[] {
  return dependenciesOf(parameters.concat(...methods.map((method) => method.parameters))).flatMap(
    (found) => (found.kind === 'factory' && declarationOf(found.type)) || [],
  );
}
