import type { BuildIsolation } from '../container/diagnostics/check-wiring.js';
import type { FaultIsolation } from '../container/diagnostics/fault-error.js';
import type { LookupIsolation } from '../container/diagnostics/lookup-faults.js';
import type { ApplyIsolation } from '../scan/apply/applying.js';
import type { SelectionIsolation } from '../scan/select/load-groups.js';
import { applyWithoutBroken, errorOfPlugins } from './applying.js';
import { checkWithoutBroken } from './building.js';
import { pluginBehind } from './culprits.js';
import { pluginBehindMissing } from './missing-services.js';
import { chooseWithoutBroken, withinTimeLimit } from './selecting.js';

/**
 * All that deals with broken plugins. Only a scan of the disk finds plugins, so scan and container do not import
 * this: each declares the part that it needs, and gets it from the source.
 */
export const isolation: SelectionIsolation &
  ApplyIsolation &
  BuildIsolation &
  FaultIsolation &
  LookupIsolation = {
  withinTimeLimit,
  chooseWithoutBroken,
  applyWithoutBroken,
  errorOfPlugins,
  checkWithoutBroken,
  pluginBehind,
  pluginBehindMissing,
};
