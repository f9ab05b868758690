import type { Configuration } from './configuration.js';
import { isPlainGroup } from './groups.js';
import type { Path } from './groups.js';
import { mayBeOfPlatform } from './platforms.js';
import type { Shape } from './shape.js';

// Text of no known type arrives as it is, since it may be a password. Only "false" would then mean its opposite.

export const COUNTS_AS_TRUE = 'is text that would count as true';

/** `like` is what the objects among the sources hold in its place. Other text there shows that text is meant. */
export function isFalseText(value: unknown, like?: unknown): value is string {
  const isFalse = (text: unknown): boolean => typeof text === 'string' && /^\s*false\s*$/i.test(text);
  return isFalse(value) && (typeof like !== 'string' || isFalse(like));
}

/** Each "false" of no known type in what was `found` for a section. Undeclared keys count unless a schema judges them. */
export function falseTextsIn(
  found: unknown,
  shape: Shape,
  section: Path,
  configuration: Configuration,
  withUndeclared: boolean,
): [Path, string][] {
  const mayBeSwitch = (path: Path, value: string): boolean => {
    // An object's record, such as one of headers, holds text on purpose.
    if (configuration.readObjects(path) === value) return path.length === section.length + 1;
    // Without a section, any program's variable may be here.
    return path.length > 1 && !mayBeOfPlatform(configuration.variableOf(path) ?? '');
  };
  // An object may hold itself, as a module's exports do.
  const inside = (
    group: unknown,
    { members, others = {} }: Shape,
    outer: Path,
    holders: unknown[],
  ): [Path, string][] =>
    Object.entries(isPlainGroup(group) && !holders.includes(group) ? group : {}).flatMap(
      ([name, value]): [Path, string][] => {
        const [member, path] = [members?.get(name), [...outer, name]];
        const { kinds, validated } = member ?? others;
        if (validated || !(member || withUndeclared)) return [];
        if (!isFalseText(value)) return inside(value, member ?? others, path, [...holders, group]);
        const isTyped = kinds?.length || !isFalseText(value, configuration.readObjects(path));
        return !isTyped && (member || mayBeSwitch(path, value)) ? [[path, value]] : [];
      },
    );
  return inside(found, shape, section, []);
}
