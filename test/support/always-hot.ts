import { tiering } from '../../src/container/runtime/tiering.js';
import '../../src/platform/node.js';

// Every service is hot from its first lookup, so that the container's tests cover the fast paths too.
tiering.hotAfter = 0;
if (process.env.HOT_PATH === 'closures') tiering.generate = undefined;
