import { takesConsumer } from '../../../container/internal.js';
import type { PlanNode } from '../../../container/internal.js';
import type { Class } from '../../../model/service.js';

// A transient factory may take its consumer's class, which containers do not pass on. So the consumer's binding
// resolves such a factory itself, and keeps its class here meanwhile.

let current: Class | undefined;

/** `work` gets the consumer that was noted before. */
export function withConsumer<Result>(
  consumer: Class | undefined,
  work: (outer: Class | undefined) => Result,
): Result {
  const outer = current;
  current = consumer;
  try {
    return work(outer);
  } finally {
    current = outer;
  }
}

/** Whether the node is, or decorates, a factory that has a parameter for its consumer. */
export function declaresConsumer(node: PlanNode): boolean {
  const { registration } = node;
  return takesConsumer(node) && registration?.kind === 'factory' && registration.factory.length > 2;
}
