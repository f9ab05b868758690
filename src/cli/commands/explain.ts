import { ScanwireError, show, withHints } from '../../model/errors.js';
import { didYouMean, isNear } from '../../model/near-names.js';
import { EXIT } from '../command.js';
import type { Command } from '../command.js';
import type { Printer } from '../terminal.js';
import { projectClasses } from '../project-classes.js';
import { WIRING_OPTIONS, loadWiring } from '../run-module.js';
import { explainName, skipLabel, subjectsOf } from '../wiring/explanation.js';
import type { Explanation, Link } from '../wiring/explanation.js';
import { chainOf, kindLabel, servedLabel, whereIs } from '../wiring/wiring.js';
import type { ListedRegistration, Named, Wiring } from '../wiring/wiring.js';

export const explain: Command = {
  name: 'explain',
  operands: '<module> <name>',
  summary: 'Say why a class was or was not registered, what it gets and who uses it',
  details:
    '<name> is a class or a service. All that share the name are explained; to choose one, put ' +
    'the end of its path first, as in orders/store.ts#Store.',
  options: WIRING_OPTIONS,
  async run([module, name], flags, terminal) {
    const wiring = await loadWiring(module!, flags, { explain: name });
    const explanations = explainName(wiring, name!);
    if (explanations.length === 0) {
      terminal.error(await unknownName(name!, wiring));
      return EXIT.found;
    }
    terminal.result(explanations, (text) => {
      for (const [at, explanation] of explanations.entries()) {
        if (at > 0) text.line();
        print(explanation, text);
      }
    });
    return EXIT.ok;
  },
};

async function unknownName(name: string, wiring: Wiring): Promise<ScanwireError> {
  // Only a hint depends on this, so a project that cannot be read is no failure.
  const project = await projectClasses(process.cwd(), []).catch(() => undefined);
  const unscanned = (project?.classes ?? []).filter((each) => each.name === name);
  const message = withHints(
    `The wiring has no class or service named ${show(name)}.`,
    ...unscanned.map(
      (each) => `${whereIs(each)} exports a class of that name, but no scan got it from its sources.`,
    ),
    // The classes of a plugin that failed are unknown to the wiring.
    ...wiring.warnings.filter(({ code }) => code === 'plugin-failed').map(({ message }) => message),
    unscanned.length === 0 &&
      (didYouMean(namesLike(name.replace(/.*#/, ''), wiring)) ||
        'A scan sees only exported classes, in the files that its sources match.'),
  );
  return new ScanwireError('unknown-name', message);
}

/** The few names that come closest to a misspelt or partial one. */
function namesLike(given: string, wiring: Wiring): string[] {
  const names = subjectsOf(wiring).map(({ name }) => name);
  const longer = names.filter((name) => given.length > 2 && name.toLowerCase().includes(given.toLowerCase()));
  return [...new Set([...names.filter((name) => isNear(given, name)), ...longer])].slice(0, 5);
}

function placed(named: Named, label = named.name): string {
  return whereIs(named) ? `${label} (${whereIs(named)})` : label;
}

function linkLabel(link: Link): string {
  if (link.kind === 'missing') return 'nothing is registered';
  const what = link.kind === 'value' ? 'a value' : kindLabel(link);
  return `${placed(link)}, ${what}${link.problem ? ` [${link.problem}]` : ''}`;
}

function registrationLines(entry: ListedRegistration): string[] {
  const { rule, because, lifetime, drawnBy, notes } = entry;
  const reasons = drawnBy ? `${placed(drawnBy)} needs it` : because?.join(', and ') || 'it has no filter';
  return [
    `${servedLabel(entry)}: ${[chainOf(entry), lifetime, ...notes].join(', ')}`,
    rule ? `  by rule ${rule}: ${reasons}` : '  by hand, or by a module',
  ];
}

function whyUnregistered({ kind, skipped, module }: Explanation): string[] {
  if (module) return ['it is a module, and has run'];
  if (kind === 'service') return ['nothing is registered as it'];
  if (skipped.length > 0) return skipped.map(skipLabel);
  return ['no rule skipped it: it lies outside the sources, went to forEach(), or was replaced or removed'];
}

function print(explanation: Explanation, text: Printer): void {
  const { name, kind, registrations, decorates, skipped, otherImplementers, gets, usedBy } = explanation;
  const section = (title: string, lines: readonly string[]): void => {
    if (lines.length > 0) text.line('  ', ['bold', title]);
    for (const line of lines) text.line(`    ${line}`);
  };
  const isInUse = registrations.length + decorates.length > 0;
  text.line(`${kind} `, ['bold', name], ['dim', whereIs(explanation) && `  ${whereIs(explanation)}`]);
  section('Registered', registrations.flatMap(registrationLines));
  section(
    'Decorates',
    decorates.map((entry) => `${servedLabel(entry)}: ${chainOf(entry)}`),
  );
  if (!isInUse) section('Not registered', whyUnregistered(explanation));
  else if (registrations.length > 0) section('Skipped', skipped.map(skipLabel));
  section(
    'Not registered as it, though they implement it',
    otherImplementers.flatMap((each) => [placed(each), ...each.reasons.map((reason) => `  ${reason}`)]),
  );
  section(
    'Gets',
    gets.flatMap(({ parameter, type, from }) => [
      `${parameter}: ${type}`,
      ...from.map((link) => `  → ${linkLabel(link)}`),
    ]),
  );
  for (const list of explanation.lists) {
    section(
      `In a list of ${servedLabel(list)}`,
      list.members.map(
        (each) => `${each.listed ? 'yes' : 'no '}  ${placed(each)}, as ${each.as}: ${each.reason}`,
      ),
    );
  }
  const users = usedBy.map(
    (user) => `${placed(user)}, as "${user.parameter}"${user.problem ? ` [${user.problem}]` : ''}`,
  );
  section('Used by', users.length === 0 && isInUse ? ['no other registration'] : users);
  for (const problem of explanation.problems) text.finding('error', problem, '  ');
  for (const warning of explanation.warnings) text.finding('warning', warning, '  ');
}
