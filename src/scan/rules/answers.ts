import { badArgument } from '../../model/arguments.js';
import { propertyOf } from '../../model/plain-data.js';

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof propertyOf(value, 'then') === 'function';
}

/** What a user's function gave. A promise would pass every test, and stand for any key, without a word. */
export function requireAnswer<Answer>(call: string, answer: Answer): Answer {
  if (isPromise(answer))
    throw badArgument(call, 'a function that answers at once', answer, 'It must not be async.');
  return answer;
}
