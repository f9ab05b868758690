import type { Node } from 'oxc-parser';

/** Visits a node and all below it, without recursion. `visit` returns false to skip what lies below. */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  const pending: unknown[] = [root];
  while (pending.length > 0) {
    const next = pending.pop() as Record<string, unknown>;
    if (typeof next.type === 'string' && visit(next as unknown as Node) === false) continue;
    const children = Array.isArray(next) ? next : Object.values(next);
    for (let at = children.length - 1; at >= 0; at--) {
      if (typeof children[at] === 'object' && children[at] !== null) pending.push(children[at]);
    }
  }
}

/** The text of an identifier or of a literal. */
export function textOf(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  return node.type === 'Literal' ? String(node.value) : undefined;
}

/** The name of a property, unless it is computed or private. */
export function keyOf(key: Node, computed: boolean): string | undefined {
  return computed && key.type !== 'Literal' ? undefined : textOf(key);
}

/** The parts of `a.b.c`, in an expression or in a type. */
export function pathOf(node: Node): string[] | undefined {
  const path: string[] = [];
  for (let part = node; ;) {
    if (part.type === 'Identifier') return [part.name, ...path.reverse()];
    if (part.type === 'TSQualifiedName') {
      path.push(part.right.name);
      part = part.left;
    } else if (part.type === 'MemberExpression') {
      const key = keyOf(part.property, part.computed);
      if (key === undefined) return undefined;
      path.push(key);
      part = part.object;
    } else return undefined;
  }
}

/** The name of a compiler's helper, with or without its module: `tslib_1.__decorate` gives `decorate`. */
export function helperName(callee: Node): string {
  const target = callee.type === 'SequenceExpression' ? callee.expressions.at(-1)! : callee;
  const name = pathOf(target)?.findLast((part) => part !== '_' && part !== 'default') ?? '';
  return name.startsWith('_') ? name.replace(/_|\$?\d+$/g, '').toLowerCase() : '';
}

export function isFunction(node: Node): boolean {
  return node.type.includes('Function');
}
