import { posix } from 'node:path';

/** A seeded project of interfaces, aliases and classes that reach each other through barrels, in every import style. */
export function generatedProject(seed: number, size = 40): Record<string, string> {
  let state = seed * 2654435761;
  const below = (limit: number) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 8) % limit;
  const pick = <T>(choices: readonly T[]): T => choices[below(choices.length)];
  const some = <T>(most: number, make: (at: number) => T) =>
    Array.from({ length: below(most + 1) }, (_, at) => make(at));

  const files: Record<string, string> = {};
  const declared: { kind: string; generic: boolean; routes: { file: string; path: string[] }[] }[] = [];
  const specifier = (from: string, to: string) => {
    const relative = `./${posix.relative(posix.dirname(from), to)}`;
    return pick([relative, `${relative}.js`, `@app/${to}`]);
  };

  for (let index = 0; index < size; index++) {
    const file = `${pick(['', 'a/', 'a/b/', 'c/'])}m${index}`;
    const kind = pick(['interface', 'class', 'class', ...(index > 3 ? ['alias'] : [])]);
    // Few names, so that many declarations share one.
    const name = pick(['Store', 'Service', 'Handler', 'Response']);
    const isGeneric = below(3) === 0;
    const imports: string[] = [];

    const named = (kinds: string[], depth = 0, inline = false): string | undefined => {
      const target = pick(declared.filter((each) => kinds.includes(each.kind)));
      if (!target) return undefined;
      const { file: from, path } = pick(target.routes);
      const args = target.generic && below(4) > 0 ? `<${argument(depth + 1)}>` : '';
      const [local, module] = [`I${imports.length}`, specifier(file, from)];
      const style = below(inline ? 3 : 2);
      if (style === 2) return `import('${module}').${path.join('.')}${args}`;
      imports.push(`import ${style ? `* as ${local}` : `{ ${path[0]} as ${local} }`} from '${module}';`);
      return [local, ...path.slice(style ? 0 : 1)].join('.') + args;
    };
    const argument = (depth: number): string => {
      const type =
        isGeneric && below(2) ? 'T' : depth < 3 && named(['interface', 'class', 'alias'], depth, true);
      return type ? type + pick(['', '', '', '[]']) : 'string';
    };
    const clause = (word: string, types: (string | undefined)[]) =>
      types.some(Boolean) ? ` ${word} ${types.filter(Boolean).join(', ')}` : '';
    const parameter = (at: number) => {
      const type = argument(0);
      return `p${at}: ${pick([type, type, `${type} | undefined`, `Array<${type}>`, `() => ${type}`, `Promise<${type}>`])}`;
    };

    const head = `${name}${isGeneric ? '<T = number>' : ''}`;
    const interfaces = () => some(2, () => named(['interface', 'alias']));
    let text = `interface ${head}${kind === 'interface' ? clause('extends', interfaces()) : ''} { m${index}?: 1 }`;
    if (kind === 'alias') text = `type ${head} = ${named(['interface', 'alias'], 0, true) ?? '{}'};`;
    if (kind === 'class') {
      const base = clause('extends', below(2) ? [named(['class'])] : []);
      const constructor = below(2) ? `constructor(${some(3, parameter).join(', ')}) {}` : '';
      text = `${pick(['', '', 'abstract '])}class ${head}${base}${clause('implements', interfaces())} { ${constructor} }`;
    }
    const [exported, path] = pick<[string, string[]]>([
      [`export ${text}`, [name]],
      [`${text}\nexport { ${name} as Renamed };`, ['Renamed']],
      [`${text}\nexport default ${name};`, ['default']],
      [`export namespace Space { export ${text} }`, ['Space', name]],
    ]);
    files[`${file}.ts`] = `${imports.join('\n')}\n${exported}\n`;

    const routes = [{ file, path }];
    some(4, (at) => {
      const { file: from, path: inner } = pick(routes);
      const [module, outer] = [specifier(`barrel${index % 5}`, from), `X${index}_${at}`];
      const barrel = `barrel${below(5)}`;
      const isStar = from.startsWith('barrel');
      const [line, outerPath] = pick<[string, string[]]>([
        [`export { ${inner[0]} as ${outer} } from '${module}';`, [outer, ...inner.slice(1)]],
        [`export * as ${outer} from '${module}';`, [outer, ...inner]],
        isStar
          ? [`export * from '${module}';`, inner]
          : [
              `import { ${inner[0]} as ${outer} } from '${module}'; export { ${outer} };`,
              [outer, ...inner.slice(1)],
            ],
      ]);
      files[`${barrel}.ts`] = `${files[`${barrel}.ts`] ?? ''}${line}\n`;
      routes.push({ file: barrel, path: outerPath });
    });
    declared.push({ kind, generic: isGeneric, routes });
  }
  files['tsconfig.json'] = JSON.stringify({ compilerOptions: { paths: { '@app/*': ['./*'] } } });
  return files;
}
