import { withHints } from '../../model/errors.js';
import type { ScanwireError } from '../../model/errors.js';
import { nameOf, plainService } from '../../model/service.js';
import type { Service } from '../../model/service.js';
import type { Contents } from '../collection/contents.js';
import { classLabel, implementationLabel } from '../collection/labels.js';
import { dataClassHint } from './data-classes.js';
import {
  captive,
  cycleError,
  endlessGenerics,
  notADecorator,
  parameterPlace,
  tooDeep,
  unknownArgument,
  unwiredParameter,
  wiringError,
} from './faults.js';
import { ambiguousService, missingService } from './lookup-faults.js';
import type { PlanFault, PlanNode } from '../plan/plan-node.js';

/** Words a fault of the last node of `path`. `brief` skips costly hints. */
export function faultError(
  fault: PlanFault,
  path: readonly PlanNode[],
  contents: Contents,
  brief?: boolean,
): ScanwireError {
  const { types } = contents;
  const node = path.at(-1)!;
  switch (fault.code) {
    case 'missing-service':
      return missingService(fault.request, contents)(path, brief);
    case 'ambiguous-service':
      return ambiguousService(fault.request, fault.rivals, contents)(path, brief);
    case 'ambiguous-decorator': {
      const { type, consumer, parameter } = fault.request;
      const [place, facts] = consumer && parameter ? parameterPlace(consumer, parameter, types) : [];
      const headline = withHints(
        `${place ? `${node.name} (${place})` : 'A lookup'} needs one ${nameOf(type)}, but the decorator ` +
          `${classLabel(fault.class, types)} wraps several objects, and there is one of it around each:`,
        ...fault.wrapped.map((each) => implementationLabel(each, types)),
      );
      const hint = 'Ask for all of them as a list, or decorate only one.';
      return wiringError('ambiguous-service', path, headline, [hint], {
        ...facts,
        service: plainService(type as Service),
        candidates: fault.wrapped.map((each) => each.class),
      });
    }
    case 'unknown-parameter':
      return unwiredParameter(node, fault.parameter, fault.why, types, dataClassHint(path, contents))(path);
    case 'unknown-argument':
      return unknownArgument(node.class!, fault.argument, fault.parameters, types)(path);
    case 'not-a-decorator':
      return notADecorator(node, types)(path);
    case 'too-deep':
      return tooDeep(path);
    case 'endless-generics':
      return endlessGenerics(node.service, fault.limit)(path);
    case 'cycle': {
      // The loop is told from where the path enters it.
      const { loop } = fault;
      const entry = path.findIndex((step) => loop.includes(step));
      const turn = loop.indexOf(path[entry]!);
      return cycleError([...path.slice(0, entry), ...loop.slice(turn), ...loop.slice(0, turn + 1)], false);
    }
    case 'captive-dependency':
      return captive(node, fault.through)(path);
    case 'unreadable':
      return fault.error;
  }
}
