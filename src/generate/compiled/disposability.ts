import { nameIn, nodesIn } from './source-file.js';
import type { Node, SourceFile } from './source-file.js';

/**
 * Whether syntax proves that a class's instances have no way to be disposed. The container looks at each
 * instance, so anything that could add a method counts: a base class, a decorator, a computed name, a
 * constructor that returns another object, and handing `this` or the class to other code.
 */
export function isNeverDisposable(file: SourceFile, name: string): boolean {
  const [found, namesake] = file.nodes.filter(
    (node) => node.type === 'ClassDeclaration' && node.id?.name === name,
  );
  if (found?.type !== 'ClassDeclaration' || namesake || found.superClass || found.declare) return false;
  if (/dispose/i.test(file.text.slice(found.start, found.end))) return false;
  const inside = nodesIn(found);
  const readByName = new Set(
    inside.flatMap((node): Node[] =>
      node.type === 'MemberExpression' && !node.computed ? [node.object] : [],
    ),
  );
  const mayAddMethods = (node: Node): boolean => {
    if (node.type === 'ThisExpression') return !readByName.has(node);
    if (node.type === 'MethodDefinition' && node.kind === 'constructor')
      return nodesIn(node).some((each) => each.type === 'ReturnStatement' && each.argument);
    return node.type === 'Decorator';
  };
  const isTheClass = (node: Node): boolean => node.type === 'Identifier' && node.name === name;
  const mayPatchIt = (node: Node): boolean =>
    node.type === 'CallExpression'
      ? node.arguments.some(isTheClass)
      : node.type === 'MemberExpression' && nameIn(node) === 'prototype';
  return (
    !found.body.body.some((member) => 'computed' in member && member.computed) &&
    !inside.some(mayAddMethods) &&
    !file.nodes.some(mayPatchIt)
  );
}
