/** What cannot be a binding in a module, or a key of a plain object, and what the code around imports uses. */
const TAKEN = [
  ...`arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try type typeof undefined var void while with yield
  exported defaultOf reloaded Exported exports module require __dirname __filename Object Record globalThis`.split(
    /\s+/,
  ),
  ...`constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf __proto__
  __defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__`.split(/\s+/),
];

export function isIdentifier(text: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);
}

/** Hands out identifiers, each once, that stay close to the names asked for. */
export class Names {
  private readonly taken: Set<string>;
  private readonly counts = new Map<string, number>();

  constructor(reserved: readonly string[] = []) {
    this.taken = new Set([...TAKEN, ...reserved]);
  }

  take(wanted: string): string {
    const stem = wanted.replace(/[^\p{ID_Continue}$]/gu, '_').replace(/^(?![\p{ID_Start}$_])/u, '_');
    let name = stem;
    while (this.taken.has(name)) {
      const count = (this.counts.get(stem) ?? 1) + 1;
      this.counts.set(stem, count);
      name = `${stem}_${count}`;
    }
    this.taken.add(name);
    return name;
  }
}

/** A string literal. Single quotes keep JSON readable, and nothing in it can end a line or a script element. */
export function quote(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (part) => (part === '\\"' ? '"' : part === "'" ? "\\'" : part))
    .replace(
      /[\u2028\u2029\u202a-\u202e\u2066-\u2069]|<(?=[/!])/g,
      (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  return `'${escaped}'`;
}
