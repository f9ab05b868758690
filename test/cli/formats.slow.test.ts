import { join } from 'node:path';
import { instance } from '@viz-js/viz';
import { describe, expect, it, onTestFinished } from 'vitest';
import { toDot } from '../../src/cli/formats/dot.js';
import { toMermaid } from '../../src/cli/formats/mermaid.js';
import { ServiceCollection, lazy, token } from '../../src/index.js';
import { repository } from '../support/built-package.js';
import { AWKWARD_NAMES, CONTROL_NAME, CONTROL_NAME_SHOWN } from './apps.js';
import { described } from './support.js';
import { launchBrowser, skipsBrowser } from './run.js';

const tokens = [...AWKWARD_NAMES, CONTROL_NAME].map((name) => token(name));
const services = new ServiceCollection();
for (const each of tokens) services.addValue(each, 1);
class User {
  static inject = [tokens[0], lazy(tokens[1]), token('Absent')];
}
services.addScoped(User).decorate(User, function timed(inner) {
  return inner;
});
const graph = described(services);

const LABELS = [
  ...[...AWKWARD_NAMES, CONTROL_NAME_SHOWN].map((name) => [name, 'value']),
  ['timed', 'scoped decorator · User'],
  ['User', 'scoped', '⚠ missing-service'],
  ['Absent', 'missing'],
];

describe('a diagram with awkward names, a decorator and a problem', () => {
  it('is drawn by Graphviz with every name as it was', async () => {
    const drawn = (await instance()).renderJSON(toDot(graph));
    // Graphviz doubles each backslash of the text that it has drawn when it writes JSON.
    const textOf = (node) => node._ldraw_.flatMap((step) => step.text?.replaceAll('\\\\', '\\') ?? []);
    expect(drawn.objects.map(textOf)).toEqual(LABELS);
    expect(drawn.edges.map((edge) => edge.label || edge.style || '').sort()).toEqual([
      '',
      'dashed',
      'missing-service',
      'wraps',
    ]);
  });

  it.skipIf(skipsBrowser)('is drawn by Mermaid with every name as it was', async () => {
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.addScriptTag({ path: join(repository, 'node_modules/mermaid/dist/mermaid.min.js') });
    await page.evaluate(async (text) => {
      document.body.innerHTML = (await globalThis.mermaid.render('graph', text)).svg;
    }, toMermaid(graph));
    const labels = await page.locator('.node .nodeLabel').allInnerTexts();
    expect(labels.map((label) => label.trim().split('\n')).sort()).toEqual(LABELS.toSorted());
    expect(await page.locator('.flowchart-link').count()).toBe(4);
  });
});
