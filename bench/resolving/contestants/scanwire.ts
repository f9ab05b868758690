import { ServiceCollection } from 'scanwire';
import type { Class } from 'scanwire';
import type { Contestant } from '../contestant.js';

const ADD = { transient: 'addTransient', scoped: 'addScoped', singleton: 'addSingleton' } as const;

export default {
  annotate(parts) {
    for (const { type, needs } of parts) Object.assign(type, { inject: needs.map((need) => need.type) });
  },
  register(parts, lifetime) {
    const services = new ServiceCollection();
    for (const { type } of parts) services[ADD[lifetime]](type);
    const provider = services.build();
    return {
      identifierOf: (part) => part.type,
      get: (type: Class) => provider.get(type),
      async inScope(type: Class) {
        const scope = provider.createScope();
        const made = scope.get(type);
        await scope.dispose();
        return made;
      },
    };
  },
} satisfies Contestant;
