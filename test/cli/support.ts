import { describeWiring } from '../../src/cli/wiring/describe-wiring.js';
import { examine } from '../../src/generate/check/examination.js';
import { Verdicts } from '../../src/generate/shared/verdicts.js';

/** What the commands know of a collection. */
export function described(services, explained?: string) {
  const verdicts = new Verdicts();
  const examination = examine(services['~contents'](), verdicts);
  return describeWiring(examination, { source: 'collection', verdicts, explained });
}
