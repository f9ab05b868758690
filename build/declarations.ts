import { copyFileSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SUPPLIED: readonly string[] = ['NoInfer', 'ClassDecoratorContext'];

/** Makes the declarations in a folder fit for older compilers, and gives each a twin for CommonJS. */
export function finishDeclarations(folder: string): void {
  const declarations = (): string[] => readdirSync(folder).filter((name) => name.endsWith('.d.ts'));
  for (const name of declarations()) {
    const text = readFileSync(join(folder, name), 'utf8');
    const names = SUPPLIED.filter((each) => text.includes(each)).join(', ');
    writeFileSync(
      join(folder, name),
      `import { ${names} } from './compatibility.js';\n${splitExports(text)}`,
    );
  }
  copyFileSync('build/compatibility.d.ts', join(folder, 'compatibility.d.ts'));
  // Declarations take most of the build's time, and those of the two formats differ only in how they name each other.
  for (const name of declarations()) {
    const text = readFileSync(join(folder, name), 'utf8').replace(/('\.\/[\w-]+)\.js'/g, "$1.cjs'");
    writeFileSync(join(folder, name.replace(/ts$/, 'cts')), text);
  }
}

/** TypeScript 4.4 cannot parse `export { type A, b }`. */
function splitExports(text: string): string {
  return text.replace(/^export \{ (.*\btype .*) \}(.*)$/gm, (_, list: string, from: string) => {
    const names = list.split(', ');
    const types = names.filter((name) => name.startsWith('type ')).map((name) => name.slice('type '.length));
    const values = names.filter((name) => !name.startsWith('type '));
    return `export { ${values.join(', ')} }${from}\nexport type { ${types.join(', ')} }${from}`;
  });
}
