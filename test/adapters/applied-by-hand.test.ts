import 'reflect-metadata';
import { toNestModule } from 'scanwire/nest';
import { toTsyringe } from 'scanwire/tsyringe';
import { container as globalContainer } from 'tsyringe';
import { describe, expect, it } from 'vitest';
import { rejectionOf } from '../support/errors.js';
import { EMITS, library } from './support.js';

const { lib, pick } = await library(
  `import { inject, injectable } from 'tsyringe';
  export interface Feed {}
  export class NewsFeed implements Feed {}
  export class Filtered implements Feed { constructor(readonly inner: Feed) {} }
  @injectable() export class Sorted implements Feed { constructor(@inject('source') readonly inner: Feed) {} }`,
  EMITS,
);
const selecting = (decorator) => pick('NewsFeed', decorator).asSelfWithInterfaces();

describe("a decorator that the container's own bindings apply", () => {
  it('is let be when a token fills its inner parameter, unless that is the identifier of its service', async () => {
    const container = globalContainer.createChildContainer().register('source', { useToken: lib.NewsFeed });
    await selecting('Sorted').into(toTsyringe(container));
    expect(container.resolve(lib.Sorted).inner).toBeInstanceOf(lib.NewsFeed);

    const mapped = toTsyringe(globalContainer.createChildContainer(), { identifiers: { Feed: 'source' } });
    expect((await rejectionOf(selecting('Sorted').into(mapped))).code).toBe('unapplied-decorator');
  });

  it('is let be when it is bound by hand', async () => {
    const container = globalContainer.createChildContainer().registerInstance(lib.Filtered, {});
    const report = await pick('NewsFeed', 'Filtered').asImplementedInterfaces().into(toTsyringe(container));
    expect(report.warnings).toEqual([]);
  });

  it('is let be when a factory among the providers of Nest takes what it wraps', async () => {
    const moduleWith = (inject) =>
      toNestModule(selecting('Filtered'), {
        providers: [{ provide: 'feed', useFactory: (inner) => new lib.Filtered(inner), inject }],
      });
    expect((await moduleWith([lib.NewsFeed])).report.warnings).toEqual([]);
    expect((await rejectionOf(moduleWith([]))).code).toBe('unapplied-decorator');
  });
});
