import type { Command } from '../command.js';
import { WIRING_OPTIONS } from '../run-module.js';
import { fileOptions, writeFile } from './generate.js';

export const compile: Command = {
  name: 'compile',
  operands: ['<module>'],
  summary: 'Write the wiring as plain code, which needs no scanwire at run time',
  details: `The module exports a scan or a collection, as for check. The application calls createProvider(inputs)
from the file that is written. Arguments must be literals or input("name").`,
  options: { ...fileOptions('compiled wiring'), ...WIRING_OPTIONS },
  run: ([module], flags, output) => writeFile('compile', module!, flags, output),
};
