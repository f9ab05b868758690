import { expect, it } from 'vitest';
import { ENTRY_LIMIT } from '../../src/project/walk.js';
import { empty, filesFound, link } from '../disk/support.js';
import { rejectionOf } from '../support/errors.js';
import { Project } from '../support/project.js';

it('stops with an error past the limit of files', async () => {
  const project = new Project(empty(...Array.from({ length: 1000 }, (_, at) => `many/${at}.txt`)));
  for (let at = 0; at < ENTRY_LIMIT / 1000; at++) link(project, `views/${at}`, 'many');
  const error = await rejectionOf(filesFound({ base: project.root }, ['views']));
  expect(error.code).toBe('too-many-files');
  expect(error.message).toContain(`more than 200,000 files and folders beneath ${project.path('views')}`);
});
