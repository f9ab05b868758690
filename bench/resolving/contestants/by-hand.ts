import type { Contestant } from '../contestant.js';
import type { Part } from '../graph.js';

function expression(part: Part): string {
  return `new ${part.name}(${part.needs.map(expression).join(', ')})`;
}

/** The nested `new` calls that a person would write for the last part. */
export default {
  register(parts) {
    const bind = new Function(...parts.map((part) => part.name), `return () => ${expression(parts.at(-1)!)}`);
    return { identifierOf: () => undefined, get: bind(...parts.map((part) => part.type)) as () => unknown };
  },
} satisfies Contestant;
