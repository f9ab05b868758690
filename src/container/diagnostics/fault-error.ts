import { declarationHint } from '../../model/declaration.js';
import { ScanwireError, withHints } from '../../model/errors.js';
import { parameterNames } from '../../model/parameters.js';
import { nameOf } from '../../model/service.js';
import type { CollectionState } from '../collection/collection-state.js';
import { classLabel } from '../collection/labels.js';
import type { PlanFault, PlanNode } from '../plan/plan-node.js';
import { platformDiagnostics } from './platform-diagnostics.js';
import { captive, cycleError, parameterPlace, tooDeep, wiringError } from './faults.js';
import type { PluginCause } from './faults.js';
import { argumentCall } from './labels.js';
import { ambiguousDecorator, ambiguousService, missingService } from './lookup-faults.js';

/** What the wording of faults needs of the collection's `isolation`. */
export interface FaultIsolation {
  pluginBehind(fault: PlanFault, node: PlanNode, contents: CollectionState): PluginCause | undefined;
}

/** Words a fault of the last node of `path`. `brief` skips costly hints. */
export function faultError(
  fault: PlanFault,
  path: readonly PlanNode[],
  contents: CollectionState,
  brief?: boolean,
): ScanwireError {
  const { types } = contents;
  const node = path.at(-1)!;
  const cause = (contents.isolation as FaultIsolation | undefined)?.pluginBehind(fault, node, contents);
  switch (fault.code) {
    case 'missing-service':
      return missingService(fault.request, path, contents, brief);
    case 'ambiguous-service':
      return ambiguousService(fault, path, contents);
    case 'ambiguous-decorator':
      return ambiguousDecorator(fault, path, contents);
    case 'unknown-parameter': {
      const { parameter, why } = fault;
      const [place, facts] = parameterPlace(node, parameter, types);
      const hints = [
        platformDiagnostics.dataClassHint?.(path, contents),
        why.untyped &&
          (declarationHint([node.class && types.describe(node.class)]) ||
            'Types are read only for classes that a rule selects from files. To select one without registering it, end a rule in forEach(() => {}).'),
        `Pass it with ${argumentCall(parameter, '…')}, or name its service in static inject = […].`,
      ];
      return wiringError(
        'unknown-parameter',
        path,
        `${node.name} cannot be wired (${place}):\n${why.reason}.`,
        hints,
        facts,
      );
    }
    case 'unknown-argument': {
      const { argument } = fault;
      const names = parameterNames(fault.parameters);
      const headline = `${classLabel(node.class!, types)} was given the argument "${argument}", but has no parameter of that name.`;
      const hint = names.length > 0 ? `It takes: ${names.join(', ')}.` : 'It takes no parameters.';
      return wiringError('unknown-argument', path, headline, [cause?.hint, hint], {
        argument,
        plugin: cause?.plugin,
      });
    }
    case 'not-a-decorator': {
      const service = nameOf(node.service);
      const headline = `${classLabel(node.class!, types)} cannot decorate ${service}: none of its parameters is known to take one.`;
      return wiringError('not-a-decorator', path, headline, [
        declarationHint([types.describe(node.class!)]),
        `Give it a parameter of that type and let a scan find its file, or list ${service} in its static inject.`,
      ]);
    }
    case 'too-deep':
      return tooDeep(path);
    case 'endless-generics': {
      const message = withHints(
        `${nameOf(node.service)} is asked for with ever larger type arguments, past the limit of ${fault.limit} type names.`,
        'Register a class of its own for one member, so that the chain ends.',
      );
      return new ScanwireError('limit-exceeded', message, { service: node.service, limit: fault.limit });
    }
    case 'cycle': {
      // The loop is told from where the path enters it.
      const { loop } = fault;
      const entry = path.findIndex((step) => loop.includes(step));
      const turn = loop.indexOf(path[entry]!);
      return cycleError([...path.slice(0, entry), ...loop.slice(turn), ...loop.slice(0, turn + 1)], false);
    }
    case 'captive-dependency':
      return captive(path, fault.through, cause);
    case 'unreadable':
      return fault.error;
  }
}
