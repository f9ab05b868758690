import { readFileSync } from 'node:fs';
import type * as oxc from 'oxc-parser';
import { requireDependency } from '../../project/libraries.js';
import { isTypeScript } from '../../project/module-names.js';

export type Node = oxc.Node;

/** A node and all inside it, each before its children. */
export function nodesIn(root: Node): Node[] {
  const found = [root];
  for (const node of found) {
    for (const child of Object.values(node).flat() as (Partial<Node> | null)[])
      if (typeof child?.type === 'string') found.push(child as Node);
  }
  return found;
}

/** The name of a key, a callee or a member, unless it is computed. */
export function nameIn(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'Literal') return String(node.value);
  if (node.type !== 'MemberExpression' && node.type !== 'Property' && node.type !== 'PropertyDefinition')
    return undefined;
  const key = node.type === 'MemberExpression' ? node.property : node.key;
  return node.computed && key.type !== 'Literal' ? undefined : nameIn(key);
}

/** The syntax of one file. The reader's facts hold neither expressions nor type parameters, which compiling needs. */
export class SourceFile {
  readonly text: string;
  readonly program: oxc.Program;
  #nodes: Node[] | undefined;
  #constants: Map<string, Node | undefined> | undefined;

  constructor(readonly path: string) {
    const { parseSync } = requireDependency<typeof oxc>('oxc-parser');
    const lang = isTypeScript(path) ? undefined : 'jsx';
    this.text = readFileSync(path, 'utf8');
    this.program = parseSync(path, this.text, {
      lang,
      sourceType: 'unambiguous',
      preserveParens: false,
    }).program;
  }

  get nodes(): Node[] {
    return (this.#nodes ??= nodesIn(this.program));
  }

  lineOf(node: Node): number {
    return this.text.slice(0, node.start).split('\n').length;
  }

  /** What a `const` was set to. A name that the file binds twice may mean either, and so gives nothing. */
  constant(name: string): Node | undefined {
    return this.#bindings().get(name);
  }

  #bindings(): Map<string, Node | undefined> {
    if (this.#constants) return this.#constants;
    const constants = (this.#constants = new Map<string, Node | undefined>());
    const bind = (pattern: Node, value?: Node): void => {
      const names = new Set(
        nodesIn(pattern).flatMap((each) => (each.type === 'Identifier' ? each.name : [])),
      );
      if (pattern.type === 'Identifier')
        constants.set(pattern.name, constants.has(pattern.name) ? undefined : value);
      else for (const name of names) constants.set(name, undefined);
    };
    for (const node of this.nodes) {
      if (node.type === 'VariableDeclaration') {
        for (const { id, init } of node.declarations) bind(id, (node.kind === 'const' && init) || undefined);
      } else if (/^(Arrow)?Function(Declaration|Expression)$/.test(node.type)) {
        for (const parameter of (node as oxc.Function).params) bind(parameter);
      }
    }
    return constants;
  }
}
