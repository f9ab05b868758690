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
    'Reports every error and warning that the scans and build() would, and creates no service. It also finds ' +
    `a stale catalog, and warns of a contract<A>('B') whose name is not its type's, a decorator that is never ` +
    'applied, a registration that is shadowed, and a plugin that failed to load.',
  options: [new Option('--strict', 'Fail on warnings too'), ...WIRING_OPTIONS],
  async run([module], flags, terminal) {
    const { source, registrations, problems, warnings } = await loadWiring(module!, flags, {
      readSources: true,
    });
    const ok = problems.length === 0 && !(flags.strict && warnings.length > 0);
    terminal.result({ ok, registrations: registrations.length, problems, warnings }, (text) => {
      for (const finding of [...problems, ...warnings]) {
        text.finding(problems.includes(finding) ? 'error' : 'warning', finding);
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
