import type { Declaration } from '../../model/declaration.js';
import { nameIn } from './source-file.js';
import type { Node, SourceFile } from './source-file.js';

/** What writing a declared type takes. */
export interface DeclaredName {
  /** The export of its own file, then any namespace members. Absent when that file does not export it. */
  readonly path?: readonly string[];
  readonly typeParameters: number;
  /** Its private and protected members. */
  readonly hidden: readonly (string | undefined)[];
}

/** `undefined` when the file has no such class, interface or alias, as with `const Made = mixin(Base)`. */
export function declaredName(
  file: SourceFile,
  { name, qualifiedName = name }: Pick<Declaration, 'name' | 'qualifiedName'>,
): DeclaredName | undefined {
  const [outer, ...members] = qualifiedName.split('.') as [string, ...string[]];
  const isType = (node: Node): boolean => /^(Class|TSInterface|TSTypeAlias)Declaration$/.test(node.type);
  const idOf = (node: Node): string | undefined => ('id' in node && node.id ? nameIn(node.id) : undefined);
  const statements: Node[] = file.program.body;
  const topLevel = statements.map((each) => ('declaration' in each && each.declaration) || each);
  const found = (members.length > 0 ? file.nodes : topLevel).find(
    (node) => isType(node) && idOf(node) === name,
  );
  if (!found) return undefined;
  const exported = statements.flatMap((statement) => {
    if (statement.type === 'ExportDefaultDeclaration')
      return (idOf(statement.declaration) ?? nameIn(statement.declaration)) === outer ? 'default' : [];
    if (statement.type !== 'ExportNamedDeclaration' || statement.source) return [];
    if (statement.declaration) return idOf(statement.declaration) === outer ? outer : [];
    return statement.specifiers.flatMap((each) =>
      nameIn(each.local) === outer ? nameIn(each.exported)! : [],
    );
  });
  const { typeParameters } = found as { typeParameters?: { params: unknown[] } | null };
  return {
    path: exported.length > 0 ? [exported[0]!, ...members] : undefined,
    typeParameters: typeParameters?.params.length ?? 0,
    hidden: (found.type === 'ClassDeclaration' ? found.body.body : []).flatMap((each) =>
      'key' in each && (each.accessibility ?? 'public') !== 'public' ? nameIn(each.key) : [],
    ),
  };
}
