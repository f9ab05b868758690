/** A generated class. Its constructor's parameters are named after its dependencies, as awilix needs. */
export interface Part {
  readonly name: string;
  readonly type: new (...dependencies: never[]) => Made;
  readonly needs: readonly Part[];
}

export interface Made {
  readonly id: number;
  readonly [dependency: string]: unknown;
}

/** Distinct classes, as in an application: shared code would give every container's call sites one shape. */
function parts(count: number, needsOf: (index: number) => number[]): Part[] {
  const made: Part[] = [];
  for (let index = 0; index < count; index++) {
    const needs = needsOf(index).map((at) => made[at]!);
    const names = needs.map((need) => need.name);
    const body = names.map((name) => `this.${name} = ${name};`).join(' ');
    const source = `return class Part${index} { constructor(${names.join(', ')}) { this.id = ${index}; ${body} } }`;
    made.push({ name: `part${index}`, type: new Function(source)() as Part['type'], needs });
  }
  return made;
}

/** A root with three children of three leaves each: 13 objects. The root is last. */
export function tree(): Part[] {
  return parts(13, (index) => (index < 9 ? [] : [0, 1, 2].map((child) => (index - 9) * 3 + child)));
}

/** Each service takes up to two earlier ones. */
export function application(count: number): Part[] {
  return parts(count, (index) => (index < 3 ? [] : [Math.floor(index / 2), Math.floor(index / 3) - 1]));
}

/** The distinct objects of a resolved graph. Throws unless each has the right class and dependencies. */
export function objectsOf(part: Part, made: unknown, found = new Set<unknown>()): Set<unknown> {
  if (!(made instanceof part.type)) throw new Error(`${part.name} was not resolved to its class.`);
  if (!found.has(made)) for (const need of part.needs) objectsOf(need, made[need.name], found);
  return found.add(made);
}
