import { booleanOf } from '../../model/boolean-text.js';
import { valueAt } from '../../model/condition.js';
import type { Condition, ConditionData, ConfigReader, ScanContext } from '../../model/condition.js';
import { labelOf } from '../../model/declaration.js';
import { ScanwireError, show, withHints } from '../../model/errors.js';
import { isPlainObject } from '../../model/plain-data.js';
import type { ScanRecord } from '../../model/target.js';
import { requireAnswer } from './answers.js';
import type { Candidate } from './candidate.js';

/** The conditions that ask about other services, and so must wait until those are settled. */
export function aboutServices(conditions: readonly Condition[]): ConditionData[] {
  return conditions.filter(
    (each): each is ConditionData => typeof each === 'object' && Boolean(each.present ?? each.missing),
  );
}

/** What a target already holds that has a say in the conditions of a scan. */
interface Held {
  readonly scans: readonly ScanRecord[];
  readonly configReader?: ConfigReader;
  /** The module that is running, with what its scan was given. */
  readonly activeModule?: { readonly given?: Partial<ScanContext> };
}

/** A collection shows all its contents, and an adapter those of its scans so far. */
export function heldBy(target: object): Held | undefined {
  const holder = target as Partial<Record<'~contents' | '~scanned', () => Held | undefined>>;
  return holder['~contents']?.() ?? holder['~scanned']?.();
}

/** A condition that has read `profiles` or `config`. */
interface Reading {
  readonly option: keyof ScanContext;
  readonly condition: Condition;
  /** The class that states it, unless a rule does. */
  readonly owner: Candidate | undefined;
  readonly held: boolean;
  /** What the target's configuration was then. */
  readonly reader: ConfigReader | undefined;
}

/** Judges what the conditions of one run ask of the environment, and remembers which of them read what. */
export class ConditionJudge {
  /** What modules are given. */
  readonly context: ScanContext;
  #readings: Reading[];

  /** `configured` asks the target each time, since a module may add to it. `earlier` judged a prepared scan's rules. */
  constructor(
    readonly given: Partial<ScanContext>,
    private readonly configured?: () => ConfigReader | undefined,
    earlier?: ConditionJudge,
  ) {
    this.context = { profiles: given.profiles ?? [], config: given.config ?? {} };
    this.#readings = earlier ? [...earlier.#readings] : [];
  }

  /** Why the environment fails one of the conditions. Never shows a configured value. */
  unmet(conditions: readonly Condition[], owner?: Candidate): string | undefined {
    const { context } = this;
    const reader = this.configured?.();
    for (const condition of conditions) {
      const read = new Set<Reading['option']>();
      const reason = whyUnmet(condition, {
        get profiles() {
          read.add('profiles');
          return context.profiles;
        },
        get config() {
          read.add('config');
          return reader?.(context.config) ?? context.config;
        },
      });
      for (const option of read) this.#readings.push({ option, condition, owner, held: !reason, reader });
      if (reason) return reason;
    }
    return undefined;
  }

  /** Why the environment rules out every one of a class's `@service` marks. */
  unmetByMarks(candidate: Candidate): string | undefined {
    const reasons = candidate.ownMarks.services.map(({ when = true }) => this.unmet([when], candidate));
    return reasons.every(Boolean) ? reasons[0] : undefined;
  }

  /** Forgets the conditions of a plugin that is left out. */
  forget(plugin: string): void {
    this.#readings = this.#readings.filter(({ owner }) => owner?.plugin !== plugin);
  }

  /** The error for a condition that would come out otherwise, had the target held this configuration in time. */
  outdatedBy(configured = this.configured?.()): ScanwireError | undefined {
    const again = configured && new ConditionJudge(this.context, () => configured);
    const outdated = this.#readings.find(
      ({ option, condition, held, reader }) =>
        again && option === 'config' && reader !== configured && held === !!again.unmet([condition]),
    );
    const hint = "Call it before the scan, or state the setting in the scan's config.";
    return outdated && missingContext(outdated, 'addConfiguration() comes too late', hint);
  }

  /** A warning for each option that the host, or a plugin, has read although the scan was not given it. */
  warnings(): ScanwireError[] {
    const isGiven = { profiles: this.given.profiles, config: this.given.config ?? this.configured?.() };
    const firsts = new Map<string, Reading>();
    for (const each of this.#readings.toReversed())
      if (!isGiven[each.option]) firsts.set(`${each.option} ${each.owner?.plugin}`, each);
    return [...firsts.values()].map((each) =>
      missingContext(
        each,
        `The scan was given no ${each.option}`,
        `Pass the option to scan(). If there is nothing to set, pass ${each.option}: ${each.option === 'config' ? '{}' : '[]'}.`,
      ),
    );
  }
}

function missingContext({ option, condition, owner }: Reading, trouble: string, hint: string): ScanwireError {
  const { profile, config } = condition as ConditionData;
  const subject = option === 'config' ? config : profile;
  const headline = `${trouble} for the condition${subject ? ` on ${show(String(subject))}` : ''}${owner ? ` of ${labelOf(owner.description)}` : ''}.`;
  const { file, line, value } = owner?.description ?? {};
  return new ScanwireError('missing-context', withHints(headline, hint), {
    option,
    class: value,
    file,
    line,
  });
}

function whyUnmet(condition: Condition, context: ScanContext): string | undefined {
  if (typeof condition !== 'object') {
    const { name = 'when' } = condition as { name?: string };
    const holds = typeof condition === 'function' ? requireAnswer('when', condition(context)) : condition;
    return isOn(holds) ? undefined : `its condition ${name && name !== 'when' ? `${name} ` : ''}is false`;
  }
  const { profile, config, equals } = condition;
  const profiles = [profile ?? []].flat();
  const isActive = (name: string): boolean =>
    context.profiles.includes(name.replace(/^!/, '')) !== name.startsWith('!');
  if (profile && !profiles.some(isActive)) return `it needs the profile ${profiles.map(show).join(' or ')}`;
  if (!config) return undefined;
  const value = valueAt(context.config, config);
  if (equals === undefined ? isOn(value) : isEqual(value, equals)) return undefined;
  return `it needs the setting ${show(config)} to be ${equals === undefined ? 'on' : show(equals)}`;
}

function isOn(value: unknown): boolean {
  return typeof value === 'string' ? (booleanOf(value) ?? value.trim() !== '') : Boolean(value);
}

/** As text, since environment variables are text. Every spelling of a boolean, or of a number, is the same. */
function isEqual(value: unknown, wanted: string | number | boolean): boolean {
  // A section of the configuration has no text, and may throw when asked for one.
  if (isPlainObject(value)) return false;
  const text = String(value);
  if (typeof wanted === 'number') return text.trim() !== '' && Number(text) === wanted;
  return (booleanOf(text) ?? text) === (booleanOf(String(wanted)) ?? wanted);
}
