import { ServiceCollection } from 'scanwire';
import { thrownBy } from '../support/errors.js';

/** A class of that name which takes `inject`, and keeps what it was given as `args`. */
export function classNamed(name, ...inject) {
  const type = class {
    static inject = inject;
    args;
    constructor() {
      // eslint-disable-next-line prefer-rest-params -- a rest parameter would itself ask for a list
      this.args = [...arguments];
    }
  };
  return Object.defineProperty(type, 'name', { value: name });
}

/** Like `classNamed`, and writes its name to `log` when disposed. */
export function disposableNamed(log, name, ...inject) {
  const type = classNamed(name, ...inject);
  type.prototype[Symbol.dispose] = () => void log.push(name);
  return type;
}

export const collection = () => new ServiceCollection();

/** A provider that leaves each mistake to the lookup that meets it. */
export const unvalidated = (services) => services.build({ validateOnBuild: false });

export const problemsOf = (services) => thrownBy(() => services.build()).problems;

export const namesOf = (instances) => instances.map((instance) => instance.constructor.name);

/** A promise that the test settles. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { opened, open };
}

/** Lets everything that can run without the test's help do so. */
export const idle = () => new Promise((resolve) => setImmediate(resolve));
