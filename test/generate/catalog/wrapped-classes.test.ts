import { describe, expect, it } from 'vitest';
import { staleCatalog } from '../../../src/generate/catalog/stale-catalog.js';
import { filled } from '../../scan/support.js';
import { Project } from '../../support/project.js';
import { catalogOf, moduleOf, scanOf, textOf } from './support.js';

const source = (ofImport, ofMenu = '') => `export interface Command { run(): void }
  export class Import implements Command { run() {} ${ofImport} }
  export class Timed implements Command { constructor(private inner: Command) {} run = () => {} }
  export class Menu { constructor(private command: Import) {} ${ofMenu} }`;

async function generated(ofImport) {
  const project = new Project({ 'app.ts': source(ofImport) });
  const { Timed } = await moduleOf(project, 'app.ts');
  const wiring = scanOf(project)
    .from('app.ts')
    .addClasses((c) => c.named('Import'))
    .decoratedBy(Timed)
    .addClasses((c) => c.named('Menu'));
  return { project, wiring: wiring.using(await catalogOf(project, wiring)) };
}

describe('a catalog with a wrapped class', () => {
  it.each([
    ['undo = 1', ['bypassed-decorator']],
    ['private undo() {}', []],
  ])('judges its wrapper as the sources do, given "%s"', async (member, codes) => {
    const { warnings } = (await filled((await generated(member)).wiring)).build({ onWarning: 'ignore' });
    expect(warnings.map(({ code }) => code)).toEqual(codes);
  });

  it('is stale when that class gains a member, and not when another does', async () => {
    const { project, wiring } = await generated('');
    expect(textOf(project).match(/"members"/g)).toHaveLength(2);
    project.write({ 'app.ts': source('', 'show() {}') });
    expect(await staleCatalog(wiring['~plan'])).toEqual([]);
    project.write({ 'app.ts': source('undo() {}') });
    expect(await staleCatalog(wiring['~plan'])).toEqual(['Import (app.ts) has other public members.']);
  });
});
