import { InjectionMode, asClass, createContainer } from 'awilix';
import type { Contestant } from '../contestant.js';

export default {
  register(parts, lifetime) {
    const container = createContainer({ injectionMode: InjectionMode.CLASSIC });
    for (const { name, type } of parts)
      container.register(name, asClass(type as new () => object)[lifetime]());
    return {
      identifierOf: (part) => part.name,
      get: (name: string) => container.resolve(name),
      async inScope(name: string) {
        const scope = container.createScope();
        const made: unknown = scope.resolve(name);
        await scope.dispose();
        return made;
      },
    };
  },
} satisfies Contestant;
