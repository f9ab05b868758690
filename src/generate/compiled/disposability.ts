import type { Class } from 'oxc-parser';
import { nodesIn, parentOf, treeOf } from '../../reader/expressions/syntax-tree.js';
import type { Node } from '../../reader/expressions/syntax-tree.js';
import { memberName } from '../../reader/expressions/variables.js';

/**
 * Whether syntax proves that a class's instances have no way to be disposed. The container looks at each
 * instance, so anything that could add a method counts: a base class, a decorator, a computed name, a
 * constructor that returns another object, and handing `this` or the class to other code.
 */
export function isNeverDisposable(type: Class): boolean {
  const tree = treeOf(type);
  if (type.superClass || type.declare || /dispose/i.test(tree.source.text.slice(type.start, type.end)))
    return false;
  const mayAddMethods = (node: Node): boolean => {
    const parent = parentOf(node)!;
    if (node.type === 'ThisExpression') return parent.type !== 'MemberExpression' || parent.computed;
    if (node.type === 'MethodDefinition' && node.kind === 'constructor')
      return nodesIn(node).some((each) => each.type === 'ReturnStatement' && each.argument);
    return node.type === 'Decorator';
  };
  const isHandedOn = (reference: Node): boolean => parentOf(reference)!.type === 'CallExpression';
  const takesPrototype = (node: Node): boolean =>
    node.type === 'MemberExpression' && memberName(node) === 'prototype';
  return (
    !type.body.body.some((member) => 'computed' in member && member.computed) &&
    !nodesIn(type).some(mayAddMethods) &&
    !tree.referencesTo(type.id!).some(isHandedOn) &&
    !tree.nodes.some(takesPrototype)
  );
}
