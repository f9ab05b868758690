import { requireObject } from '../../model/arguments.js';
import { holdsInjection } from '../../model/dependency.js';
import type { Keyed } from '../../model/dependency.js';
import type { NamedArguments, ServiceProvider } from '../../model/provider.js';
import type { FactoryRegistration } from '../../model/registration.js';
import type { Class, Service, TypeRef } from '../../model/service.js';
import { takesConsumer } from '../plan/plan-node.js';
import type { Creation, Input, PlanNode } from '../plan/plan-node.js';
import { lazy, promised } from './shared/parameters.js';

/** Where the values of a plan's inputs come from: a scope of ours, or another container. */
export interface InputSource {
  readonly provider: ServiceProvider;
  /** `args` are those of the `Factory` call under way, and `consumer` is whom the asking node is made for. */
  resolve(input: Input, args?: NamedArguments, consumer?: Class): unknown;
  /** Makes what a `() => T` parameter receives. */
  later(resolve: () => unknown): () => unknown;
  promise(input: Input): Promise<unknown>;
  keys(type: TypeRef): unknown[];
  /** `deep` is true when an argument is or holds a `use()`. */
  create(target: Creation, args: NamedArguments, deep: boolean): unknown;
}

/** The value of any input but those that a source looks up itself. */
export function compoundValue(
  input: Exclude<Input, { kind: 'node' | 'input' }>,
  source: InputSource,
  args?: NamedArguments,
  consumer?: Class,
): unknown {
  switch (input.kind) {
    case 'value':
      return input.value;
    case 'argument':
      return args![input.name];
    case 'provider':
      return source.provider;
    case 'list':
    case 'object': {
      const values: unknown[] = [];
      while (values.length < input.items.length)
        values.push(source.resolve(input.items[values.length]!, args, consumer));
      return input.kind === 'list' ? values : objectFrom(input.names, values);
    }
    case 'derived':
      return input.derive(source.resolve(input.of, args));
    case 'function':
      return deferred(input.of, source, args);
    case 'lazy':
      return lazy(deferred(input.of, source, args));
    case 'promise':
      return promised(source.promise(input.of));
    case 'keyed':
      return {
        get: (key) => source.provider.get(input.type as Service, key),
        keys: () => source.keys(input.type),
      } satisfies Keyed<unknown>;
    case 'factory':
      return (given: NamedArguments = {}) =>
        source.create(
          input.target,
          given,
          Object.values(requireObject('Factory', 'named arguments', given)).some((each) =>
            holdsInjection(each, input),
          ),
        );
  }
}

function deferred(input: Input, source: InputSource, args: NamedArguments | undefined): () => unknown {
  return source.later(() => source.resolve(input, args));
}

export function objectFrom(names: readonly (string | symbol)[], values: readonly unknown[]): object {
  return Object.fromEntries(
    names.map((name, at) => [name, values[at]]).filter(([, value]) => value !== undefined),
  );
}

/** Calls the node's constructor or function with the values of its inputs. */
export function construct(
  node: PlanNode,
  values: unknown[],
  provider: ServiceProvider,
  consumer?: Class,
): unknown {
  if (node.kind === 'list' || node.kind === 'value') return values[0];
  if (node.fields.length > 0) return constructWithFields(node, values);
  const args = spreadRest(node, values);
  if (node.class) return new node.class(...args);
  if (node.decoration) return node.decoration.wrap!(args.shift()!, provider, ...args);
  if (consumer && takesConsumer(node)) args.push(consumer as never);
  return (node.registration as FactoryRegistration).factory(provider, node.registration!.key, ...args);
}

function constructWithFields(node: PlanNode, values: unknown[]): object {
  const fieldValues = values.splice(node.parameters.length);
  const instance = new node.class!(...spreadRest(node, values)) as object;
  fieldValues.forEach((value, at) => value !== undefined && node.fields[at]!.set(instance, value));
  return instance;
}

function spreadRest({ parameters }: PlanNode, values: unknown[]): never[] {
  if (parameters.at(-1)?.rest) values.push(...([values.pop()].flat() as unknown[]));
  return values as never[];
}
