import { count } from '../../model/errors.js';
import { EXIT } from '../command.js';
import type { Command } from '../command.js';
import { WIRING_OPTIONS, loadWiring } from '../run-module.js';
import { chainOf, whereIs } from '../wiring/wiring.js';
import type { ListedRegistration } from '../wiring/wiring.js';

export const list: Command = {
  name: 'list',
  operands: '<module>',
  summary: 'List the registrations, with their decorators in order',
  details: '"A ← B ← C" is A wrapped in B, wrapped in C: a call reaches C first.',
  options: WIRING_OPTIONS,
  async run([module], flags, terminal) {
    const { registrations, problems, warnings } = await loadWiring(module!, flags);
    terminal.result(registrations, (text) => {
      text.table(
        ['Service', 'Key', 'Implementation', 'Lifetime', 'File', 'Rule', 'Note'],
        registrations.map(toRow),
      );
      text.line();
      text.line(count(registrations.length, 'registration'));
    });
    const found = problems.length + warnings.filter(({ stops }) => stops).length;
    if (found > 0) terminal.remarks.line(`The wiring has ${count(found, 'problem')}: see "scanwire check".`);
    return EXIT.ok;
  },
};

function toRow(entry: ListedRegistration): string[] {
  const { service, key = '', lifetime, rule, notes } = entry;
  return [service.name, key, chainOf(entry), lifetime, whereIs(entry), String(rule ?? ''), notes.join('; ')];
}
