import { DeclarationEncoder, flag } from '../../stored/encode.js';
import type { Key, StoredDeclaration } from '../../stored/format.js';
import type { ClassDescription, Declaration } from '../../model/declaration.js';
import { OPTIONS_SUFFIX } from '../../model/field-types.js';
import { append } from '../../model/lists.js';
import { looksLikeDecorator } from '../../model/wrapping.js';
import { remember } from '../../reader/link/graph.js';
import { Names } from '../shared/names.js';

/** Where a package is installed differs between package managers, and in a worktree that shares its packages. */
const INSTALLED_IN = /^.*\/(?=node_modules\/)/;

/** What a catalog holds of the sources. */
export interface StoredScan {
  /** The classes that each call of `from` or `fromPackages` found, by `callOf`. */
  readonly sources: ReadonlyMap<string, readonly Key[]>;
  readonly declarations: ReadonlyMap<Key, StoredDeclaration>;
}

/** Turns the declarations that a scan met, and all that they refer to, into the stored form. */
export class Encoder {
  private readonly names = new Names();
  private readonly keys = new Map<Declaration, Key>();
  private readonly encoder = new DeclarationEncoder((declaration) => this.keyOf(declaration));
  private readonly found: ReadonlySet<Declaration & Pick<ClassDescription, 'position'>>;
  private readonly positionsByLine = new Map<string, number[]>();

  constructor(
    private readonly findings: ReadonlyMap<string, readonly ClassDescription[]>,
    private readonly isLoaded: (declaration: Declaration) => boolean,
    /** The classes whose members it keeps. The default is all. */
    private readonly compared?: ReadonlySet<Declaration>,
  ) {
    this.found = new Set([...findings.values()].flat());
    for (const each of this.found) {
      this.keyOf(each);
      append(this.positionsByLine, `${each.file}:${each.line}`, each.position ?? 0);
    }
  }

  keyOf(declaration: Declaration): Key {
    return remember(this.keys, declaration, () => this.names.take(declaration.name));
  }

  /** Each declaration that has a key. Encoding one gives keys to those that it refers to. */
  encode(): StoredScan {
    const sources = new Map<string, Key[]>();
    for (const [call, classes] of this.findings)
      sources.set(call, [...new Set(classes.map((each) => this.keyOf(each)))]);
    const declarations = new Map<Key, StoredDeclaration>();
    // Through JSON, which leaves out each member that is `undefined`, so that its default applies.
    for (const [declaration, key] of this.keys) {
      const stored = this.declaration(declaration, key);
      // Filters see the file of a class that the scan found, so that one stays as it is.
      const file = this.found.has(declaration) ? stored.file : undefined;
      const json = JSON.stringify(stored, (member, value: unknown) =>
        member === 'file' && typeof value === 'string' && value !== file
          ? value.replace(INSTALLED_IN, '')
          : value,
      );
      declarations.set(key, JSON.parse(json) as StoredDeclaration);
    }
    return { sources, declarations };
  }

  private declaration(declaration: Declaration, key: Key): StoredDeclaration {
    const facts = declaration as ClassDescription;
    const { name, value } = declaration;
    const isFound = this.found.has(declaration);
    const isImported = facts.location !== undefined && this.isLoaded(declaration);
    const members = this.compared?.has(declaration) === false ? undefined : facts.members;
    return {
      // The constructor of a class that is never loaded matters only to the filters.
      ...this.encoder.encode(declaration, isFound || isImported),
      name: name === key ? undefined : name,
      position: isFound ? this.rankOf(facts) : undefined,
      mayHaveMarks: flag(isFound && facts.mayHaveMarks !== false),
      mayDecorate: flag(isFound && looksLikeDecorator(facts)),
      // A declaration file has them in another order, and each overload apart.
      members: members && [...new Set(members.split(' '))].sort().join(' '),
      fields: isImported || OPTIONS_SUFFIX.test(name) ? facts.fields : undefined,
      omitted: flag(facts.location && !isImported),
      ownName: flag(
        typeof value === 'function' && (facts.ownName || (facts.uncertain && value.name !== name)),
      ),
    };
  }

  /** How many classes come before this one on its line. A column would change with the indentation. */
  private rankOf({ file, line, position = 0 }: ClassDescription): number | undefined {
    return (
      this.positionsByLine.get(`${file}:${line}`)!.filter((other) => other < position).length || undefined
    );
  }
}
