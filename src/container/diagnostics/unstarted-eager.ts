import { ScanwireError, withHints } from '../../model/errors.js';
import { implementationLabel } from '../collection/labels.js';
import type { Plan } from '../plan/plan.js';

/** `build()` creates nothing, so there an eager singleton waits for its first lookup like any other. */
export function unstartedEager({ entries, contents }: Plan): ScanwireError[] {
  for (const registration of entries.keys()) {
    if (!registration.eager) continue;
    const message = withHints(
      `${implementationLabel(registration, contents.types)} is eager, but build() creates no service.`,
      'Use "await buildAsync()", or take "eager" off.',
    );
    return [new ScanwireError('eager-not-started', message, { service: registration.service })];
  }
  return [];
}
