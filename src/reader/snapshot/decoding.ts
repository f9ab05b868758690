import type { ClassDescription } from '../../model/declaration.js';
import { declared } from '../../model/service.js';
import type { Alias, TypeRef } from '../../model/service.js';
import { BODY, FLAGS } from './encoding.js';
import type { Encoded, Head, StoredReference } from './encoding.js';

type Body = Record<(typeof BODY)[number], unknown>;

/** A declaration from a snapshot. Most are never asked for more than their head. */
class Recalled {
  value: ClassDescription['value'] = undefined;
  readonly name: string;
  readonly kind: Head[1];
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly position: number | undefined;
  readonly #flags: number;
  readonly #number: number;
  readonly #decoder: Decoder;
  #body: Body | undefined;

  constructor(head: Head, number: number, decoder: Decoder) {
    this.name = head[0];
    this.kind = head[1];
    this.#flags = head[2];
    this.file = head[3] ?? undefined;
    this.line = head[4] ?? undefined;
    this.position = head[5] ?? undefined;
    this.#number = number;
    this.#decoder = decoder;
  }

  static {
    const define = (name: string, get: (this: Recalled) => unknown): unknown =>
      Object.defineProperty(this.prototype, name, { get });
    FLAGS.forEach((flag, bit) =>
      define(flag, function () {
        return (this.#flags & (1 << bit)) !== 0;
      }),
    );
    for (const member of BODY) {
      define(member, function () {
        const body = (this.#body ??= this.#decoder.body(this.#number));
        return member === 'mayHaveMarks'
          ? (body[member] ??= this.#decoder.mayHaveMarks(this.#number))
          : body[member];
      });
    }
  }
}

/** Turns the stored form back into declarations, one object each. */
export class Decoder {
  readonly #declarations: (ClassDescription | undefined)[] = [];

  constructor(
    private readonly encoded: Encoded,
    /** Asked where the snapshot does not say. */
    readonly mayHaveMarks: (number: number) => boolean | undefined,
  ) {}

  declaration(number: number): ClassDescription {
    return (this.#declarations[number] ??= new Recalled(
      this.encoded.heads[number]!,
      number,
      this,
    ) as unknown as ClassDescription);
  }

  body(number: number): Body {
    return this.#revive(JSON.parse(this.encoded.bodies[number]!)) as Body;
  }

  /** In place, which is several times faster than a reviver. */
  #revive(stored: Record<string, unknown>): unknown {
    for (const key in stored) {
      const part = stored[key];
      if (typeof part === 'object' && part !== null)
        stored[key] = this.#revive(part as Record<string, unknown>);
    }
    if (stored.$ === undefined) return stored;
    const { $, args, alias } = stored as unknown as StoredReference;
    return declared(this.declaration($), args as TypeRef[] | undefined, alias as Alias | undefined);
  }
}
