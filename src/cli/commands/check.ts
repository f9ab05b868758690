import { Option } from 'commander';
import { count } from '../../model/errors.js';
import { EXIT } from '../command.js';
import type { Command } from '../command.js';
import { WIRING_OPTIONS, loadWiring } from '../run-module.js';

export const check: Command = {
  name: 'check',
  operands: '<module>',
  summary: 'Validate the wiring, for CI',
  details:
    'Fails on every error and warning that would stop the scans or build(), and creates no service. It also ' +
    `fails on a stale catalog, and on a contract<A>('B') whose name is not its type's.`,
  options: [
    new Option(
      '--strict',
      'Also fail on a failed plugin, a slow import, and warnings that onWarning accepts',
    ),
    ...WIRING_OPTIONS,
  ],
  async run([module], flags, terminal) {
    const { source, registrations, problems, warnings } = await loadWiring(module!, flags, {
      readSources: true,
    });
    const ok = problems.length === 0 && !warnings.some(({ stops }) => stops || flags.strict);
    terminal.result({ ok, registrations: registrations.length, problems, warnings }, (text) => {
      for (const finding of [...problems, ...warnings]) {
        text.finding(problems.includes(finding) ? 'error' : 'warning', finding);
        if (finding.stops === false) text.line(['dim', '  This does not stop the start.']);
        text.line();
      }
      if (source === 'scan' && problems.some(({ code }) => code === 'missing-service')) {
        text.line(
          `${module} exports only a scan. If you register more by hand, export the collection instead.`,
        );
      }
      const tally = `${count(problems.length, 'problem')}, ${count(warnings.length, 'warning')}`;
      text.line(`${count(registrations.length, 'registration')}: `, [ok ? 'green' : 'red', tally]);
    });
    return ok ? EXIT.ok : EXIT.found;
  },
};
