import type { WrapIsolation } from '../container/collection/collection-state.js';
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
import { excuseLayer } from './wrapping.js';

/**
 * All that deals with broken plugins. Only a scan of the disk finds plugins, so scan and container do not import
 * this: each declares the part that it needs, and gets it from the source.
 */
export const isolation: SelectionIsolation &
  ApplyIsolation &
  WrapIsolation &
  BuildIsolation &
  FaultIsolation &
  LookupIsolation = {
  withinTimeLimit,
  chooseWithoutBroken,
  applyWithoutBroken,
  errorOfPlugins,
  excuseLayer,
  checkWithoutBroken,
  pluginBehind,
  pluginBehindMissing,
};
