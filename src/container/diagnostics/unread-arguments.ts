import { declarationFor } from '../../model/assignability.js';
import { labelOf } from '../../model/declaration.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { argumentsOf, declarationOf, nameOf } from '../../model/service.js';
import type { Contents } from '../collection/contents.js';
import { describeRequest } from './requests.js';
import type { PlannedRequest } from './requests.js';

/** `getAll(handler.of(Placed))` misses the handlers of Placed's interfaces when no rule has had Placed imported. */
export function unreadArguments(requests: readonly PlannedRequest[], contents: Contents): ScanwireError[] {
  const { types, index, scans } = contents;
  return requests.flatMap((request) => {
    const { type, key, form } = request;
    if (form !== 'list') return [];
    return argumentsOf(type).flatMap((argument, at) => {
      if (typeof argument !== 'function' || declarationFor(argument, types)) return [];
      if (declarationFor(type, types)?.variance?.[at] !== 'in') return [];
      const listed = index.matches(type, key, true).map(({ registration }) => registration);
      const missed = index
        .family(type, key)
        .flatMap((each) =>
          listed.includes(each) ? [] : (declarationOf(argumentsOf(each.service)[at])?.id ?? []),
        );
      const unread = scans
        .flatMap((scan) => (missed.length > 0 ? scan.skips() : []))
        .map(({ description }) => description)
        .find(
          ({ name, supertypes }) =>
            name === argument.name && supertypes.some((each) => missed.includes(each.declaration!.id)),
        );
      if (!unread) return [];
      const [text, facts] = describeRequest(request, contents);
      const message = withHints(
        `${text}, and misses the members for the interfaces of ${labelOf(unread)}, which no rule selects.`,
        `Select it with a rule that registers nothing: addClasses((c) => c.named("${nameOf(argument)}")).forEach(() => {}).`,
      );
      return new ScanwireError('unread-argument', message, {
        ...facts,
        file: unread.file,
        line: unread.line,
      });
    });
  });
}
