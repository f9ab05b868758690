import { quote } from '../shared/names.js';
import { isService } from '../../model/service.js';
import { bracketed, member, propertyKey } from '../shared/code.js';
import type { Service } from '../../model/service.js';
import type { TypeText } from '../shared/code.js';
import type { Output } from './output.js';
import type { ArgumentHolder, ExportedArgument } from './source/recorder.js';
import type { TypeNames } from './type-names.js';

/** What the wiring's source says of its values, and the plan does not. */
export interface SourceFacts {
  /** The inputs that the wiring names, whether this plan uses them or not. */
  readonly namedInputs: readonly string[];
  readonly exportedArguments: ReadonlyMap<string, ExportedArgument>;
  readonly argumentHolders: ReadonlyMap<object, ArgumentHolder>;
  readonly enumValues: ReadonlySet<unknown>;
}

/** Writes values that have been found to be exports, or literals in the wiring's source. */
export class Literals {
  readonly #constants = new Map<unknown, string>();
  readonly #readHolders = new Set<object>();

  constructor(
    private readonly output: Output,
    private readonly types: TypeNames,
    private readonly source: SourceFacts,
  ) {}

  /** `settings.url`, for the input that stands for it in the plan. */
  exportedArgument(input: string): string | undefined {
    const argument = this.source.exportedArguments.get(input);
    if (argument) this.#readHolders.add(argument.holder);
    return argument && this.text(argument.holder) + member(argument.name);
  }

  /** Statements that refuse an exported object of arguments which has more names where it runs. */
  printArgumentChecks(): string[] {
    return [...this.source.argumentHolders].flatMap(([holder, { exportName, names }]) => {
      if (names.length > 0 && !this.#readHolders.has(holder)) return [];
      const given = [this.text(holder), quote(exportName), bracketed('[', names.map(quote), ']')];
      return `${this.output.helper('checkArguments')}(${given.join(', ')});`;
    });
  }

  text(value: unknown): string {
    const { imports } = this.output;
    if (imports.has(value) && !isService(value)) return imports.value(value, 'value').text;
    // To the compiler, no text is a member of an enum.
    if (typeof value === 'string')
      return quote(value) + this.output.typed(() => (this.source.enumValues.has(value) ? ' as never' : ''));
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'symbol') return `Symbol.for(${quote(Symbol.keyFor(value)!)})`;
    if (typeof value === 'function' || isService(value)) return this.output.reference(value as Service);
    if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
    if (value instanceof RegExp) return String(value);
    if (Array.isArray(value))
      return bracketed(
        '[',
        value.map((item) => this.text(item)),
        ']',
      );
    return bracketed(
      '{',
      Object.entries(value).map(([name, part]) => `${propertyKey(name)}: ${this.text(part)}`),
      '}',
    );
  }

  /** An object becomes a constant, since in the container all that take it get the same one. */
  shared(value: unknown, name: string, expected: TypeText): string {
    if (typeof value !== 'object' || value === null || isService(value) || this.output.imports.has(value))
      return this.text(value);
    if (!this.#constants.has(value)) this.#constants.set(value, this.output.names.take(`${name}Argument`));
    this.types.noteUse(value, expected);
    return this.#constants.get(value)!;
  }

  printConstants(): string[] {
    return [...this.#constants].map(
      ([value, name]) =>
        `\nconst ${name}${this.output.typed(() => `: ${this.types.ofUses(value)}`)} = ${this.text(value)};`,
    );
  }
}
