import { expect, test } from 'vitest';
import { Project } from '../../support/project.js';

// In each project, main imports a class, whose file imports the one that uses the catalog, which imports the class.
const OPEN = `const services = new ServiceCollection();
  wiring.using(catalog).intoSync(services);
  return services.build();`;

function esModules(extension: string, top = '') {
  return {
    [`jobs/retry.${extension}`]: `import { open } from '../host.js';
      export class Retry { host() { return open(); } }`,
    [`wiring.${extension}`]: `import { scan } from 'scanwire';
      export default scan().from('jobs').addClasses();`,
    [`host.${extension}`]: `import { ServiceCollection } from 'scanwire';
      import catalog from './catalog.js';
      import wiring from './wiring.js';
      export function open() { ${OPEN} }
      ${top}`,
    [`main.${extension}`]: `import { Retry } from './jobs/retry.js';
      console.log(new Retry().host().get(Retry) instanceof Retry);`,
  };
}

function generated(files: Record<string, string>, extension: string) {
  const project = new Project(files).install();
  const cli = 'node_modules/scanwire/dist/cli.js';
  project.run(cli, 'generate', `wiring.${extension}`, '--out', `catalog.${extension}`);
  return project;
}

test('a catalog keeps a class whose ES module was still loading', () => {
  expect(generated(esModules('js'), 'js').run('main.js')).toBe('true\n');
});

test('a catalog keeps a class that tsc has compiled to CommonJS', () => {
  const project = generated({ ...esModules('ts'), 'package.json': '{ "name": "app" }' }, 'ts');
  project.run('tsc', '--module', 'commonjs', '--target', 'es2022', '--noCheck', 'main.ts');
  expect(project.run('main.js')).toBe('true\n');
});

test.each([
  ['module.exports = { Retry };', '{ Retry }'],
  ['module.exports = Retry;', 'Retry'],
])('a catalog keeps a class whose file ends in %s', (exporting, taken) => {
  const files = {
    'package.json': '{ "name": "app", "type": "commonjs" }',
    'jobs/retry.js': `const { open } = require('../host.js');
      class Retry { host() { return open(); } }
      ${exporting}`,
    'wiring.js': "module.exports = require('scanwire').scan().from('jobs').addClasses();",
    'host.js': `const { ServiceCollection } = require('scanwire');
      const catalog = require('./catalog.js');
      const wiring = require('./wiring.js');
      exports.open = () => { ${OPEN} };`,
    'main.js': `const ${taken} = require('./jobs/retry.js');
      console.log(new Retry().host().get(Retry) instanceof Retry);`,
  };
  expect(generated(files, 'js').attempt(['main.js'])).toEqual({ status: 0, stdout: 'true\n', stderr: '' });
});

test('a scan that runs while a class is still loading names the class and the cycle', () => {
  const project = generated(esModules('js'), 'js').write(esModules('js', 'open();'));
  expect(project.attempt(['main.js']).stderr).toMatch(/ScanwireError: .*Retry.*\n.*in an import cycle/);
});
