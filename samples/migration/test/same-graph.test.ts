import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { contract } from 'scanwire';
import type { Controller } from '../src/app/http/controller';
import { Validator } from '../src/app/http/validator';
import { readConfig } from '../src/config';
import { wire } from '../src/wiring';
import { wireByHand } from '../src/wiring-by-hand';

/** Each object with its class and fields. One that is met again is only its number, so sharing is compared too. */
function graphOf(value: unknown, numbers: Map<object, number> = new Map()): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Validator) return value;
  if (numbers.has(value)) return { again: numbers.get(value) };
  numbers.set(value, numbers.size);
  const fields = Object.entries(value).map(([name, field]) => [name, graphOf(field, numbers)]);
  return { class: value.constructor, fields };
}

const folder = mkdtempSync(join(tmpdir(), 'library-'));
after(() => rmSync(folder, { recursive: true }));

for (const DATA_FILE of [undefined, join(folder, 'data.json')]) {
  const config = readConfig({ SECRET: 'for tests', DATA_FILE });

  test(`the scan makes the graph that was written by hand, with the ${config.store}Store`, () => {
    const provider = wire(config).build();
    assert.deepEqual(
      graphOf(provider.getAll(contract<Controller>('Controller'))),
      graphOf(wireByHand(config)),
    );
    assert.deepEqual(provider.warnings, []);
  });
}
