import { realpathSync } from 'node:fs';
import { relative } from 'node:path';
import ts from 'typescript';
import { createReader } from '../../src/reader/create-reader.js';

export interface Comparison {
  classes: number;
  /** The supertypes and parameters that the checker found. */
  facts: number;
  /** Those of them that the reader lacks or gets wrong. */
  missed: string[];
  /** What only the reader found. */
  extra: string[];
}

const { ObjectFlags, SymbolFlags, TypeFlags } = ts;
const NOTHING = '-';

/**
 * Holds the reader against TypeScript's checker on every class that `files` export. Both are brought to one
 * notation, in which a type is its name and declaring file with its type arguments, and all else is "-".
 */
export function compareWithChecker(base: string, files: string[], options: ts.CompilerOptions): Comparison {
  const program = ts.createProgram(files, { ...options, strict: true, noEmit: true, skipLibCheck: true });
  const checker = new CheckerView(program, base);
  const reader = createReader({ base, cache: false });
  const result: Comparison = { classes: 0, facts: 0, missed: [], extra: [] };
  const done = new Set();
  for (const file of files) {
    const read = reader.read(file).classes;
    for (const symbol of checker.classesOf(file).filter((each) => !done.has(each))) {
      done.add(symbol);
      const name = checker.nameOf(symbol);
      const description = read.find((each) => nameOfDeclaration(each) === name);
      const expected = checker.factsOf(symbol);
      const actual = description ? factsOf(description) : [];
      result.classes++;
      result.facts += expected.length;
      if (!description) result.missed.push(`${name} itself`);
      result.missed.push(
        ...expected.filter((fact) => !actual.includes(fact)).map((fact) => `${name} ${fact}`),
      );
      result.extra.push(
        ...actual.filter((fact) => !expected.includes(fact)).map((fact) => `${name} ${fact}`),
      );
    }
  }
  return result;
}

const generic = (name, args) => (args.length > 0 ? `${name}<${args.join(', ')}>` : name);
const isGlobalFile = (file) => /(typescript[\\/]lib|@types[\\/]node)[\\/]/.test(file);

function nameOfDeclaration({ name, file, global }) {
  return global || !file || isGlobalFile(file) ? undefined : `${name}@${file}`;
}

function notation(type) {
  if (type['~scanwire'] === 'variable') return `#${type.index}`;
  if (type.name === '[]') return `${notation(type.args[0])}[]`;
  const name = type.declaration?.kind !== 'alias' && type.declaration && nameOfDeclaration(type.declaration);
  return name ? generic(name, type.args.map(notation)) : NOTHING;
}

function factsOf(description) {
  const supertypes = description.supertypes.map(notation).filter((each) => each !== NOTHING);
  const own = description.parameters?.filter(({ file }) => !isGlobalFile(file)) ?? [];
  const parameters = own.map(({ dependency }, at) => {
    const optional = dependency.kind === 'optional';
    return parameterFact(at, optional, wanted(optional ? dependency.of : dependency));
  });
  return [...new Set(supertypes.map((each) => `is ${each}`)), ...parameters];
}

function wanted({ kind, type, of }) {
  if (kind === 'function' || kind === 'promise') return wrapped(kind, wanted(of));
  const name = type && kind !== 'factory' && kind !== 'keyed' ? notation(type) : NOTHING;
  return kind === 'list' && name !== NOTHING ? `${name}[]` : name;
}

const wrapped = (kind, inner) => (inner === NOTHING ? inner : `${kind}(${inner})`);
const parameterFact = (at, optional, type) => `takes ${at}${optional ? '?' : ''}: ${type}`;

class CheckerView {
  private readonly checker: ts.TypeChecker;

  constructor(
    private readonly program: ts.Program,
    private readonly base: string,
  ) {
    this.checker = program.getTypeChecker();
  }

  classesOf(file: string): ts.Symbol[] {
    const { checker } = this;
    const module = checker.getSymbolAtLocation(this.program.getSourceFile(file));
    if (!module) return [];
    const values = checker.getTypeOfSymbol(module).getProperties();
    const isErased = (symbol) => symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
    const isOwn = (symbol) => /^[^@]+@(?!\.\.\/|node_modules)/.test(this.nameOf(symbol) ?? '');
    return values
      .filter((symbol) => !isErased(symbol))
      .map((symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol))
      .filter((symbol) => symbol.flags & SymbolFlags.Class && isOwn(symbol));
  }

  nameOf(symbol: ts.Symbol): string | undefined {
    const declarations = symbol.declarations?.filter(
      (each) => ts.isClassLike(each) || ts.isInterfaceDeclaration(each),
    );
    const [first] = declarations ?? [];
    if (!first || ts.isClassExpression(first) || ts.findAncestor(first.parent, ts.isFunctionLike))
      return undefined;
    const file = realpathSync(first.getSourceFile().fileName);
    const name = (first.name?.text ?? 'default').replace(/\$\d+$/, '');
    return isGlobalFile(file) ? undefined : `${name}@${relative(this.base, file).replaceAll('\\', '/')}`;
  }

  factsOf(symbol: ts.Symbol): string[] {
    const type = this.checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType;
    const variables = new Map(type.typeParameters?.map((each, index) => [each, `#${index}`]));
    const supertypes = new Set<string>();
    this.addSupertypes(type, variables, supertypes, []);
    return [...[...supertypes].map((each) => `is ${each}`), ...this.parametersOf(symbol, variables)];
  }

  private addSupertypes(type, variables, found, trail) {
    if (trail.includes(type.symbol)) return;
    const { checker } = this;
    const clauses = (type.symbol?.declarations ?? []).flatMap((each) => each.heritageClauses ?? []);
    const implemented = clauses.filter(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
    const direct = [
      ...(type.isClassOrInterface() ? checker.getBaseTypes(type) : []),
      ...implemented.flatMap(({ types }) => types.map((node) => checker.getTypeAtLocation(node))),
    ];
    for (const each of direct.flatMap((part) => (part.isIntersection() ? part.types : [part]))) {
      const name = this.notation(each, variables);
      if (name !== NOTHING && !name.startsWith('#')) found.add(name);
      const target = each.target ?? each;
      const args = this.argumentsOf(each).map((arg) => this.notation(arg, variables));
      const inner = new Map(target.typeParameters?.map((variable, at) => [variable, args[at]]));
      this.addSupertypes(target, inner, found, [...trail, type.symbol]);
    }
  }

  private parametersOf(symbol, variables) {
    const { checker } = this;
    const signatures = checker.getTypeOfSymbol(symbol).getConstructSignatures();
    const longest = signatures.reduce((a, b) => (b.parameters.length > a.parameters.length ? b : a));
    if (isGlobalFile(longest.declaration?.getSourceFile().fileName ?? '')) return [];
    const typeAt = ({ parameters }, at) =>
      checker.getNonNullableType(checker.getTypeOfSymbol(parameters[at]));
    const shorter = signatures.filter((each) =>
      each.parameters.every((_, at) => typeAt(each, at) === typeAt(longest, at)),
    );
    return longest.parameters.map((parameter, at) => {
      const node = parameter.valueDeclaration as ts.ParameterDeclaration;
      const type = checker.getTypeOfSymbol(parameter);
      const parts = type.isUnion() ? type.types : [type];
      const present = parts.filter(
        (part) => !(part.flags & (TypeFlags.Undefined | TypeFlags.Null | TypeFlags.Void)),
      );
      const optional =
        !!(node?.questionToken ?? node?.initializer) ||
        (present.length > 0 && present.length < parts.length) ||
        shorter.some((each) => each.parameters.length <= at);
      // The reader takes a type from an annotation only, and an alias of a function type is a service itself.
      const isWritten = node?.type && present.length === 1;
      return parameterFact(at, optional, isWritten ? this.wanted(present[0], variables) : NOTHING);
    });
  }

  private wanted(type, variables) {
    const [call] = type.getCallSignatures();
    const isThunk =
      call?.declaration && ts.isFunctionTypeNode(call.declaration) && call.parameters.length === 0;
    if (isThunk && !type.aliasSymbol)
      return wrapped('function', this.wanted(call.getReturnType(), variables));
    if (type.symbol?.name === 'Promise')
      return wrapped('promise', this.wanted(this.argumentsOf(type)[0], variables));
    return this.notation(type, variables).replace(/^-(\[\])+$|^.*\[\]\[\]$/, NOTHING);
  }

  private argumentsOf(type): readonly ts.Type[] {
    if (!(type.objectFlags & ObjectFlags.Reference)) return [];
    return this.checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0);
  }

  private notation(type, variables, depth = 0): string {
    if (variables.has(type)) return variables.get(type);
    if (depth > 20) return NOTHING;
    const args = this.argumentsOf(type).map((arg) => this.notation(arg, variables, depth + 1));
    if (this.checker.isArrayType(type)) return `${args[0]}[]`;
    const isInstance = (type.target ?? type).isClassOrInterface?.();
    const name = isInstance && this.nameOf(type.symbol);
    return name ? generic(name, args) : NOTHING;
  }
}
