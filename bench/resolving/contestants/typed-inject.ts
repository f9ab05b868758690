import { Scope, createInjector } from 'typed-inject';
import type { Contestant } from '../contestant.js';

/** Its real type grows with each call, which a loop cannot express. */
interface Injector {
  provideClass(name: string, type: unknown, scope: Scope): Injector;
  resolve(name: string): unknown;
}

export default {
  annotate(parts) {
    for (const { type, needs } of parts) Object.assign(type, { inject: needs.map((need) => need.name) });
  },
  register(parts, lifetime) {
    const scope = lifetime === 'singleton' ? Scope.Singleton : Scope.Transient;
    let injector = createInjector() as unknown as Injector;
    for (const { name, type } of parts) injector = injector.provideClass(name, type, scope);
    return { identifierOf: (part) => part.name, get: (name: string) => injector.resolve(name) };
  },
} satisfies Contestant;
