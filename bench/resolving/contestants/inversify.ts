import { Container, decorate, inject, injectable } from 'inversify';
import type { Newable } from 'inversify';
import type { Contestant } from '../contestant.js';

export default {
  annotate(parts) {
    for (const { type, needs } of parts) {
      needs.forEach((need, index) => decorate(inject(need.type as Newable), type, index));
      decorate(injectable(), type);
    }
  },
  register(parts, lifetime) {
    const container = new Container({ jitless: !process.argv.includes('jit') });
    for (const { type } of parts) {
      const binding = container.bind(type as Newable).toSelf();
      if (lifetime === 'singleton') binding.inSingletonScope();
    }
    return { identifierOf: (part) => part.type, get: (type: Newable) => container.get(type) };
  },
} satisfies Contestant;
