import type * as ast from 'oxc-parser';
import { isReference } from './facts.js';
import type { NameFacts, Reference, ScopeFacts, ValueSyntax } from './facts.js';
import { isFunction, keyOf, pathOf, walk } from './nodes.js';
import type { SourceText } from './source-text.js';

export function bindingOf(scope: ScopeFacts, name: string): NameFacts {
  return (scope.names[name] ??= {});
}

/** The binding for a declaration at `start`. The first type of that name gives the place, else the first value. */
export function declareAt(scope: ScopeFacts, name: string, start: number, source: SourceText): NameFacts {
  const binding = bindingOf(scope, name);
  if (!binding.class && !binding.interface && !binding.alias) Object.assign(binding, source.placeAt(start));
  return binding;
}

export function bindValue(binding: NameFacts, value: ValueSyntax): void {
  if (typeof value === 'object' && 'class' in value) binding.class = value.class;
  else if (isReference(value) && value.from !== undefined) binding.import = value;
  else binding.value = value;
}

/** A reference to the value of an exported expression, which gets a name of its own unless it is one. */
export function referenceTo(
  value: ValueSyntax,
  scope: ScopeFacts,
  name: string,
  start: number,
  source: SourceText,
): Reference {
  if (isReference(value)) return value;
  const local = name in scope.names ? `${name}$${start}` : name;
  bindValue(declareAt(scope, local, start, source), value);
  return { path: [local] };
}

/** Adds the names that code could attach marks to: all that it mentions, other than to construct or extend. */
export function collectTouched(root: ast.Node, touched: Set<string>): void {
  const harmless = new Set<ast.Node | null>();
  walk(root, (node) => {
    if (node.type === 'TSTypeAnnotation' || node.type === 'TSTypeParameterInstantiation') return false;
    if (node.type === 'Identifier' && !harmless.has(node)) touched.add(node.name);
    else if (node.type === 'NewExpression') harmless.add(node.callee);
    else if (node.type === 'MemberExpression' && !node.computed) harmless.add(node.property);
    else if (node.type === 'BinaryExpression') harmless.add(node.right);
    else if (node.type === 'ClassExpression' || node.type === 'ClassDeclaration') {
      harmless.add(node.id).add(node.superClass);
    } else if ('kind' in node && node.type === 'MethodDefinition') return node.static;
    else if (node.type === 'PropertyDefinition')
      return node.static && !(node.value && isFunction(node.value));
    return node.type !== 'Decorator' && node.type !== 'TSClassImplements';
  });
}

export function markTouched(scope: ScopeFacts, touched: Set<string>): void {
  for (const name of touched) {
    const binding = scope.names[name];
    if (binding?.class || binding?.import) binding.touched = true;
    else if (isReference(binding?.value)) touched.add(binding.value.path[0]!);
    for (const member of Object.values(binding?.namespace?.names ?? {})) member.touched = true;
  }
}

/** Notes the classes that code names with `Object.defineProperty(Class, 'name', …)`. */
export function markRenamed(scope: ScopeFacts, root: ast.Node): void {
  walk(root, (node) => {
    if (node.type !== 'CallExpression' || pathOf(node.callee)?.at(-1) !== 'defineProperty') return;
    const [object, key] = node.arguments;
    const target = object?.type === 'ThisExpression' && root.type === 'ClassDeclaration' ? root.id : object;
    const facts = target?.type === 'Identifier' ? scope.names[target.name]?.class : undefined;
    if (facts && key && keyOf(key, true) === 'name') facts.ownName = true;
  });
}
