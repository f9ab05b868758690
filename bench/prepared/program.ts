/** How the classes are written, and so how they are bound. */
export type Style = 'plain' | 'decorated';

export const CLASSES = 100;

const indices = Array.from({ length: CLASSES }, (_, index) => index);

/** Each class takes up to two earlier ones, so that the last takes a part of the graph. */
function needsOf(index: number): number[] {
  return index < 2 ? [] : [Math.floor(index / 2), Math.floor(index / 3)];
}

/** A decorated class implements an interface, and names what it takes by symbols. A plain one takes classes. */
export function classesIn(style: Style): string {
  if (style === 'plain') {
    const parameters = (index: number): string[] =>
      needsOf(index).map((need, at) => `readonly p${at}: Part${need}`);
    return indices
      .map((index) => `export class Part${index} { constructor(${parameters(index)}) {} }`)
      .join('\n');
  }
  const parameters = (index: number): string[] =>
    needsOf(index).map((need, at) => `@inject(TYPES.Port${need}) readonly p${at}: Port${need}`);
  return [
    `import { inject, injectable } from 'inversify';`,
    `export const TYPES = { ${indices.map((index) => `Port${index}: Symbol('Port${index}')`)} };`,
    ...indices.map(
      (index) =>
        `export interface Port${index} {}\n` +
        `@injectable() export class Part${index} implements Port${index} { constructor(${parameters(index)}) {} }`,
    ),
  ].join('\n');
}

function bindingOf(style: Style, index: number): string {
  if (style === 'decorated')
    return `container.bind(app.TYPES.Port${index}).to(app.Part${index}).inSingletonScope();`;
  return `container.bind(app.Part${index}).toSelf().inSingletonScope();`;
}

/** Fills fresh containers in the way that its argument names, checks the last, and prints the time for one. */
export function programFor(style: Style): string {
  const isPlain = style === 'plain';
  // Inversify cannot bind a plain class by hand until it has been told its parameters. That is not timed.
  const decorations = indices.flatMap((index) => [
    ...needsOf(index).map((need, at) => `inject(app.Part${need})(app.Part${index}, undefined, ${at});`),
    `injectable()(app.Part${index});`,
  ]);
  return `import { Container, inject, injectable } from 'inversify';
import { scan } from 'scanwire';
import { toInversify } from 'scanwire/inversify';
import * as app from './dist/${style}.js';

let fill;
if (process.argv[2] === 'hand') {
  ${isPlain ? decorations.join('\n  ') : ''}
  fill = (container) => {
    ${indices.map((index) => bindingOf(style, index)).join('\n    ')}
  };
} else {
  const prepared = await scan(import.meta).from('dist/${style}.js').addClasses()
    .${isPlain ? 'asSelf' : 'asImplementedInterfaces'}().withSingletonLifetime().prepare();
  fill = (container) => prepared.intoSync(toInversify(container${isPlain ? '' : ', { identifiers: app.TYPES }'}));
}

let container;
function time(rounds) {
  const start = performance.now();
  for (let round = 0; round < rounds; round++) fill((container = new Container()));
  return ((performance.now() - start) * 1000) / rounds;
}
time(500);
const microseconds = time(2000);
const last = container.get(${isPlain ? 'app.Part' : 'app.TYPES.Port'}${CLASSES - 1});
if (!(last.p0.p1 instanceof app.Part${needsOf(needsOf(CLASSES - 1)[0]!)[1]})) throw new Error('The graph is wrong.');
console.log(JSON.stringify({ 'µs': microseconds }));
`;
}
