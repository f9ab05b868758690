import { DeclarationEncoder, flag } from '../../stored/encode.js';
import type { Key, StoredDeclaration } from '../../stored/format.js';
import type { ClassDescription, Declaration } from '../../model/declaration.js';
import { looksLikeDecorator } from '../../model/wrapping.js';
import { Names } from '../shared/names.js';
import type { Recording } from './recording.js';

/** Turns the declarations that a scan met, and all that they refer to, into the stored form. */
export class Encoder {
  private readonly names = new Names();
  private readonly keys = new Map<Declaration, Key>();
  private readonly encoder = new DeclarationEncoder((declaration) => this.keyOf(declaration));
  private readonly found: ReadonlySet<Declaration>;
  private readonly positionsByLine = new Map<string, number[]>();

  constructor(private readonly recording: Recording) {
    const { classes } = recording;
    this.found = new Set(classes);
    for (const each of classes) {
      const line = `${each.file}:${each.line}`;
      this.positionsByLine.set(line, [...(this.positionsByLine.get(line) ?? []), each.position ?? 0]);
    }
  }

  keyOf(declaration: Declaration): Key {
    let key = this.keys.get(declaration);
    if (!key) this.keys.set(declaration, (key = this.names.take(declaration.name)));
    return key;
  }

  /** Each declaration that has a key. Encoding one gives keys to those that it refers to. */
  declarations(): Map<Key, StoredDeclaration> {
    const stored = new Map<Key, StoredDeclaration>();
    for (const [declaration, key] of this.keys) stored.set(key, this.declaration(declaration, key));
    return stored;
  }

  private declaration(declaration: Declaration, key: Key): StoredDeclaration {
    const facts = declaration as ClassDescription;
    const { name, value } = declaration;
    const isFound = this.found.has(declaration);
    return {
      // The constructor of a class that is never loaded matters only to the filters.
      ...this.encoder.encode(declaration, isFound || value !== undefined),
      name: name === key ? undefined : name,
      position: isFound ? this.rankOf(facts) : undefined,
      mayHaveMarks: flag(isFound && facts.mayHaveMarks !== false),
      mayDecorate: flag(isFound && looksLikeDecorator(facts)),
      omitted: flag(facts.location && !this.recording.loaded.has(declaration)),
      ownName: flag(
        typeof value === 'function' && (facts.ownName || (facts.uncertain && value.name !== name)),
      ),
    };
  }

  /** A column would change with the indentation. */
  private rankOf({ file, line, position = 0 }: ClassDescription): number | undefined {
    return (
      this.positionsByLine.get(`${file}:${line}`)!.filter((other) => other < position).length || undefined
    );
  }
}
