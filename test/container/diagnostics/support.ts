import { ServiceCollection, scan } from 'scanwire';
import { thrownBy } from '../../support/errors.js';
import { Project } from '../../support/project.js';

/** Scans the folder `f` of a project with these files. By default each class is registered as all that it is. */
export async function scanned(
  files: Record<string, string>,
  rules = (from) => from.addClasses().asSelfWithInterfaces(),
) {
  const { root } = new Project(files);
  const services = new ServiceCollection();
  await rules(scan(root, { import: (url) => import(url), cache: false, onWarning: 'ignore' }).from('f')).into(
    services,
  );
  const classNamed = (name: string) => [...services].find((each) => each.class?.name === name)!.class!;
  return Object.assign(services, { classNamed });
}

export const warningsOf = (services: ServiceCollection) => services.build({ onWarning: 'ignore' }).warnings;
export const problemsOf = (services: ServiceCollection) =>
  thrownBy(() => services.build({ onWarning: 'ignore' })).problems;
