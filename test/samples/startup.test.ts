import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { repository } from '../support/built-package.js';
import { Project } from '../support/project.js';

let project: Project;
let fromSource: string;

beforeAll(() => {
  project = new Project().install('@types/node');
  cpSync(join(repository, 'samples/startup'), project.root, { recursive: true });
  fromSource = project.run('tsx', 'src/main.ts');
});

test('the sample prints its registrations and then does its work', () => {
  expect(fromSource).toMatchInlineSnapshot();
});

test('compiled by tsc, with the sources deleted, it registers and does the same', () => {
  project.run('tsc', '-p', '.');
  rmSync(project.path('src'), { recursive: true });
  const withoutPlaces = (output: string) => output.replace(/(\.d)?\.[jt]s:\d+/g, '').replace(/ +/g, ' ');

  expect(withoutPlaces(project.run('dist/main.js'))).toBe(withoutPlaces(fromSource));
});
