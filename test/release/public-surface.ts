import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

/** For some entry points of a built package, every exported name with the members of its type. */
export function declaredNames(folder: string, entries: string[]) {
  const { exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const fileOf = (entry) => join(folder, exports[entry].import.types);
  const program = ts.createProgram(entries.map(fileOf), { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const namesOf = (exported) => {
    const symbol = checker.getAliasedSymbol(exported);
    const hasMembers =
      symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias);
    const members = hasMembers ? checker.getDeclaredTypeOfSymbol(symbol).getProperties() : [];
    return [
      `${symbol.flags & ts.SymbolFlags.Value ? '' : 'type '}${exported.name}`,
      ...members.filter(({ name }) => /^[a-z]/.test(name)).map(({ name }) => `${exported.name}.${name}`),
    ];
  };
  return Object.fromEntries(
    entries.map((entry) => {
      const module = checker.getSymbolAtLocation(program.getSourceFile(fileOf(entry)));
      return [entry, checker.getExportsOfModule(module).flatMap(namesOf).sort()];
    }),
  );
}

/** The flags that a command's help lists. */
export function flagsOf(folder: string, command: string) {
  const help = execFileSync(process.execPath, [join(folder, 'dist/cli.js'), command, '--help']).toString();
  return [...new Set(help.match(/(?<=\s)--?[a-z][a-z-]*/g))].sort();
}
