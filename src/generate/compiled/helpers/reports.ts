// These take the place of container/runtime/reports.ts in a compiled file.
import { probe } from '../../../container/internal.js';
import type { Maker } from '../../../container/internal.js';

export type Failure = Error & { readonly cause?: unknown };

/** An error with the code that the container would give it. */
export function failure(code: string, message: string, facts?: object): Failure {
  const common = { name: 'ScanwireError', code, problems: [], [Symbol.for('scanwire.error')]: true };
  return Object.assign(new Error(message), common, facts);
}

/** One error that carries several. */
export function combine(code: string, headline: string, problems: Failure[]): Failure {
  const message = [headline, ...problems.map(messageOf)].join('\n\n');
  return failure(code, message, { problems, cause: problems[0]?.cause });
}

export function messageOf(thrown: unknown): string {
  return String(probe(thrown, 'message') ?? (Object(thrown) === thrown ? 'an object' : thrown));
}

export function nameOf(service: unknown): string {
  const { name = service, '~scanwire': kind } = Object(service);
  return String(kind === 'contract' ? service : name);
}

export function cycle(loop: Maker[]): Failure {
  return failure('cycle', `A service was asked for while it was being made: ${loop.map(nameOf).join(' → ')}`);
}

export function warnOfLongWait(trail: Maker[], seconds: number, _scope: object): void {
  const { console } = globalThis as unknown as { console: { warn(message: string): void } };
  const path = trail.map(nameOf).join(' → ');
  console.warn(
    `scanwire warning (long-wait): A lookup has waited ${seconds} seconds for ${path}, which may be waiting for it.`,
  );
}

export function missing(service: unknown, key: unknown): never {
  const keyed = key === undefined || key === null ? '' : ` under the key ${nameOf(key)}`;
  throw failure('missing-service', `${nameOf(service)} is not registered${keyed}.`, { service, key });
}

export function needsScope(service: unknown): Failure {
  return failure(
    'scoped-from-root',
    `${nameOf(service)} needs a scope. Resolve it from provider.createScope().`,
  );
}

export function notReady(name: string): Failure {
  return failure(
    'async-service',
    `${name} is async, and has not been made yet. Use getAsync() or getAllAsync().`,
  );
}

export function failing(code: string, message: string): () => never {
  return () => {
    throw failure(code, message);
  };
}

export function required<T>(instance: T | undefined, service: unknown, isScopeInput?: unknown): T {
  if (instance !== undefined) return instance;
  throw isScopeInput
    ? failure('missing-scope-input', `This scope was given no ${nameOf(service)}.`)
    : failure('empty-factory', `The factory of ${nameOf(service)} gave nothing.`);
}
