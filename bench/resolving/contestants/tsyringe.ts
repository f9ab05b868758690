import 'reflect-metadata';
import { Lifecycle, container, injectable } from 'tsyringe';
import type { Contestant } from '../contestant.js';

type Constructor = new () => object;

const LIFECYCLE = {
  transient: Lifecycle.Transient,
  scoped: Lifecycle.ContainerScoped,
  singleton: Lifecycle.Singleton,
};

export default {
  annotate(parts) {
    for (const { type, needs } of parts) {
      Reflect.defineMetadata(
        'design:paramtypes',
        needs.map((need) => need.type),
        type,
      );
      injectable()(type as Constructor);
    }
  },
  register(parts, lifetime) {
    for (const { type } of parts) {
      container.register(
        type as Constructor,
        { useClass: type as Constructor },
        { lifecycle: LIFECYCLE[lifetime] },
      );
    }
    return {
      identifierOf: (part) => part.type,
      get: (type: Constructor) => container.resolve(type),
      async inScope(type: Constructor) {
        const scope = container.createChildContainer();
        const made = scope.resolve(type);
        await scope.dispose();
        return made;
      },
    };
  },
} satisfies Contestant;
