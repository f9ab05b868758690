import { booleanOf } from '../../model/boolean-text.js';
import { valueAt } from '../../model/condition.js';
import type { Condition, ConfigReader, ScanContext } from '../../model/condition.js';
import { labelOf } from '../../model/declaration.js';
import { ScanwireError, show, withHints } from '../../model/errors.js';
import { ownStatic } from '../../model/mark-store.js';
import { isPlainObject } from '../../model/plain-data.js';
import { requireAnswer } from './answers.js';
import type { Candidate } from './candidate.js';

/** Judges what the conditions of one run ask of the environment, and remembers which of them read what. */
export class ConditionJudge {
  /** What modules are given. */
  readonly context: ScanContext;
  readonly #given: Partial<ScanContext>;
  readonly #configured: () => ConfigReader | undefined;
  readonly #profileReaders: Set<Condition>;
  /** With whether each held. */
  readonly #configReaders: Map<Condition, boolean>;

  /** `configured` asks the target each time, since a module may add to it. `earlier` judged a prepared scan's rules. */
  constructor(
    given: Partial<ScanContext>,
    configured: () => ConfigReader | undefined = () => undefined,
    earlier?: ConditionJudge,
  ) {
    this.context = { profiles: given.profiles ?? [], config: given.config ?? {} };
    this.#given = given;
    this.#configured = configured;
    this.#profileReaders = new Set(earlier && earlier.#profileReaders);
    this.#configReaders = new Map(earlier && earlier.#configReaders);
  }

  /** Why the environment fails a condition. Never shows a configured value. */
  unmet(condition: Condition): string | undefined {
    const { profiles, config } = this.context;
    const profileReaders = this.#profileReaders;
    const configured = this.#configured;
    let readsConfig = false;
    const reason = whyUnmet(condition, {
      get profiles() {
        profileReaders.add(condition);
        return profiles;
      },
      get config() {
        readsConfig = true;
        return configured()?.(config) ?? config;
      },
    });
    if (readsConfig && !this.#configReaders.has(condition)) this.#configReaders.set(condition, !reason);
    return reason;
  }

  /** The error for a condition that would come out otherwise, had the target held this configuration in time. */
  outdatedBy(configured: ConfigReader | undefined = this.#configured()): ScanwireError | undefined {
    const again = configured && new ConditionJudge(this.#given, () => configured);
    for (const [condition, held] of again ? this.#configReaders : []) {
      if (held === !again!.unmet(condition)) continue;
      const message = withHints(
        `addConfiguration() comes too late for ${describe(condition)}, which a scan has judged already.`,
        "Call it before the scan. To keep the scan's verdict, state the setting in the scan's own config.",
      );
      return new ScanwireError('missing-context', message, { option: 'config' });
    }
    return undefined;
  }

  /** A warning for each option that conditions have read, though the scan was not given it. */
  warnings(candidates: () => readonly Candidate[]): ScanwireError[] {
    const { profiles, config } = this.#given;
    const warn = (option: string, readers: Iterable<Condition>, hint: string): ScanwireError[] => {
      const [condition] = readers;
      if (!condition) return [];
      const owner = candidates().find((each) => carries(each, condition));
      const subject = `${describe(condition)}${owner ? ` of ${labelOf(owner.description)}` : ''}`;
      const message = withHints(`The scan was given no ${option}, which ${subject} reads.`, hint);
      return [new ScanwireError('missing-context', message, { option, class: owner?.class })];
    };
    return [
      ...warn(
        'profiles',
        profiles ? [] : this.#profileReaders,
        'Pass them, as in scan(import.meta, { profiles }). If none is active, pass profiles: [].',
      ),
      ...warn(
        'config',
        (config ?? this.#configured()) ? [] : this.#configReaders.keys(),
        'Pass it to scan(), or call addConfiguration() before the scan. If nothing is set, pass config: {}.',
      ),
    ];
  }
}

function carries({ ownMarks, class: type }: Candidate, condition: Condition): boolean {
  return ownStatic(type, 'when') === condition || ownMarks.services.some(({ when }) => when === condition);
}

function describe(condition: Condition): string {
  if (typeof condition !== 'object') return `the condition ${nameOfFunction(condition) || 'function'}`;
  return `the condition on ${[condition.profile ?? [], condition.config ?? []].flat().map(show).join(', ')}`;
}

function nameOfFunction(condition: Condition): string {
  return typeof condition === 'function' && condition.name !== 'when' ? condition.name : '';
}

function whyUnmet(condition: Condition, context: ScanContext): string | undefined {
  if (typeof condition !== 'object') {
    const holds = typeof condition === 'function' ? requireAnswer('when', condition(context)) : condition;
    return isOn(holds) ? undefined : `${`its condition ${nameOfFunction(condition)}`.trim()} is false`;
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
