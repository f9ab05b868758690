import type { ClassDescription, Declaration } from '../../model/declaration.js';
import { isContract } from '../../model/service.js';
import { looksLikeDecorator } from '../../model/wrapping.js';

/** What every rule looks at. The flags are those of `FLAGS`, the first as the lowest bit. */
export type Head = readonly [
  name: string,
  kind: Declaration['kind'],
  flags: number,
  file?: string,
  line?: number,
  position?: number,
];

export const FLAGS = ['abstract', 'hiddenConstructor', 'uncertain', 'untyped', 'mayDecorate'] as const;

/** What only some classes are asked for, and so is decoded on demand. */
export const BODY = [
  'id',
  'qualifiedName',
  'package',
  'external',
  'global',
  'location',
  'supertypes',
  'constraints',
  'variance',
  'trusted',
  'compiled',
  'unresolved',
  'opaqueBase',
  'mayHaveMarks',
  'parameters',
  'methods',
] as const;

/** A declared type, by the number of its declaration. */
export interface StoredReference {
  readonly $: number;
  readonly args?: unknown[];
  readonly alias?: unknown;
}

export interface Encoded {
  readonly heads: readonly Head[];
  /** One line of JSON each. */
  readonly bodies: readonly string[];
}

/** The exported classes, which keep their places as their numbers, and all that they lead to. */
export function encode(exported: readonly ClassDescription[], withMarks: boolean): Encoded {
  const numbers = new Map<Declaration, number>(exported.map((each, at) => [each, at]));
  const pending = new Set<Declaration>(exported);
  // A package's class is wired only where a Factory builds it. Following the others would read whole libraries.
  const built = new Set<Declaration>(exported);
  const heads: Head[] = [];
  const bodies: string[] = [];

  function replacer(this: Record<string, unknown>, key: string, converted: unknown): unknown {
    const type = this[key];
    if (!isContract(type)) return converted;
    const declaration = type.declaration!;
    if (!numbers.has(declaration)) {
      numbers.set(declaration, numbers.size);
      pending.add(declaration);
    }
    if (this.kind === 'factory' && !built.has(declaration)) {
      built.add(declaration);
      pending.add(declaration);
    }
    return {
      $: numbers.get(declaration),
      args: type.args.length > 0 ? type.args : undefined,
      alias: type.alias,
    };
  }

  for (const declaration of pending) {
    pending.delete(declaration);
    const facts = declaration as ClassDescription;
    const number = numbers.get(declaration)!;
    const isExported = number < exported.length;
    const flags = FLAGS.map((flag) =>
      flag === 'mayDecorate' ? isExported && looksLikeDecorator(facts) : facts[flag],
    );
    const bits = flags.reduce((sum, on, bit) => sum + (on ? 1 << bit : 0), 0);
    const isWanted = (member: (typeof BODY)[number]): boolean =>
      member === 'mayHaveMarks'
        ? withMarks && isExported
        : (member !== 'parameters' && member !== 'methods') || built.has(declaration) || !facts.external;
    heads[number] = [facts.name, facts.kind, bits, facts.file, facts.line, facts.position];
    bodies[number] = JSON.stringify(
      Object.fromEntries(BODY.filter(isWanted).map((member) => [member, facts[member]])),
      replacer,
    );
  }
  return { heads, bodies };
}
