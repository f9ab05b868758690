import { constants } from 'node:os';
import { probe } from '../../container/internal.js';
import type { PlanNode, ServiceCollection } from '../../container/internal.js';
import { badArgument, requireOptions } from '../../model/arguments.js';
import { ScanwireError, asOneError, combine, count } from '../../model/errors.js';
import type { ServiceProvider } from '../../model/provider.js';
import { hostedInstanceErrors } from './hosted-instances.js';
import { HostedRun, HostedService, withinTime } from './hosted-service.js';
import { planOf, requireMilliseconds } from '../support.js';
import { OpenScopes } from './open-scopes.js';
import { onSignals } from './signals.js';
import { hostedNodes, startOrder } from './start-order.js';

/** The options of `startHost` and `runHost`. */
export interface HostOptions {
  /** Stops the host when it aborts. */
  readonly signal?: AbortSignal;
  /** The process signals that stop the host. The default is SIGTERM and SIGINT. */
  readonly stopOn?: readonly `SIG${string}`[];
  /** Milliseconds that each service may take to stop. The default is 10,000. */
  readonly stopTimeout?: number;
}

/** A running application. */
export interface Host extends AsyncDisposable {
  readonly provider: ServiceProvider;
  /** Settles once the host has stopped, for whatever reason. Rejects if a service failed. */
  readonly stopped: Promise<void>;
  /** Stops the hosted services in reverse, then disposes the provider. Gives `stopped`. */
  stop(): Promise<void>;
}

/** Builds the services if need be, and starts each hosted one after those that it takes. The host disposes the provider. */
export async function startHost(
  services: ServiceCollection | ServiceProvider,
  options?: HostOptions,
): Promise<Host> {
  const { host, started } = await launch('startHost', services, options);
  if (started) return host;
  await host.stopped;
  throw new ScanwireError('start-aborted', 'The host was told to stop before all its services had started.');
}

/** Like `startHost`, and keeps the process alive until the host has stopped. */
export async function runHost(
  services: ServiceCollection | ServiceProvider,
  options?: HostOptions,
): Promise<void> {
  // Listening for a signal does not keep Node running.
  const keepAlive = setInterval(() => {}, 2 ** 30);
  try {
    const { host } = await launch('runHost', services, options);
    await host.stopped;
  } finally {
    clearInterval(keepAlive);
  }
}

async function launch(
  call: string,
  services: ServiceCollection | ServiceProvider,
  options: HostOptions | undefined,
): Promise<{ host: Host; started: boolean }> {
  const { signal, stopOn, stopTimeout } = requireHostOptions(call, options);
  const provider = await providerOf(call, services);
  const problems: ScanwireError[] = [];
  const begun: HostedRun[] = [];
  const stopping = new AbortController();
  const stop = (): void => stopping.abort();
  const fail = (problem: ScanwireError): void => {
    problems.push(problem);
    stop();
  };

  let runs: HostedRun[];
  try {
    runs = (await hostedServicesOf(provider)).map((each) => new HostedRun(each, fail));
  } catch (error) {
    await provider.dispose().catch((disposal: ScanwireError) => {
      throw combine('host-failed', `Starting failed with "${error}", and so did disposing.`, [disposal]);
    });
    throw error;
  }

  const releaseSignals = onSignals(stopOn, stop);
  const shutdown = new Promise((resolve) => stopping.signal.addEventListener('abort', resolve)).then(() => {
    releaseSignals();
    signal?.removeEventListener('abort', stop);
    return shutDown(provider, begun, stopTimeout, problems);
  });
  signal?.addEventListener('abort', stop);
  if (signal?.aborted) stop();

  for (const run of runs) {
    if (stopping.signal.aborted) break;
    begun.push(run);
    await Promise.race([run.start(), shutdown]);
  }
  // The race counts as handling a rejection of `shutdown`. A new promise lets one that nobody awaits still surface.
  const stopped = shutdown.then();
  const stopAndWait = (): Promise<void> => (stop(), stopped);
  const host = { provider, stopped, stop: stopAndWait, [Symbol.asyncDispose]: stopAndWait };
  return { host, started: !stopping.signal.aborted };
}

/** The hosted services, each once, in the order of starting. Compiled wiring has no plan, and states that order itself. */
async function hostedServicesOf(provider: ServiceProvider): Promise<HostedService[]> {
  const plan = planOf(provider);
  const inner = provider as unknown as {
    '~resolve'(nodes: readonly PlanNode[]): Promise<HostedService[]>;
    '~startOrder'?: number[];
  };
  if (!plan) return inOrder(await provider.getAllAsync(HostedService), inner['~startOrder']);
  const members = hostedNodes(plan);
  const all = await inner['~resolve'](members);
  const classes = all.map((each) => probe(each, 'constructor'));
  const errors = hostedInstanceErrors(plan, members, classes);
  if (errors.length > 0) throw asOneError('invalid-wiring', 'The host cannot start:', errors);
  return inOrder(all, startOrder(plan, members, classes));
}

function inOrder(all: readonly HostedService[], order: readonly number[] | undefined): HostedService[] {
  return [...new Set(order?.map((at) => all[at]!) ?? all)];
}

async function shutDown(
  provider: ServiceProvider,
  begun: readonly HostedRun[],
  timeout: number,
  problems: ScanwireError[],
): Promise<void> {
  for (const run of begun.toReversed()) await run.stop(timeout);
  try {
    // The clean-up of the last requests may still need the singletons.
    await withinTime(timeout, () => provider.tryGet(OpenScopes)?.allClosed());
    await provider.dispose();
  } catch (error) {
    // Someone else may have disposed the provider already.
    if ((error as ScanwireError).code !== 'disposed') problems.push(error as ScanwireError);
  }
  if (problems.length > 1)
    throw combine('host-failed', `The host stopped with ${count(problems.length, 'problem')}.`, problems);
  if (problems[0]) throw problems[0];
}

function requireHostOptions(
  call: string,
  options: HostOptions | undefined,
): HostOptions & Required<Omit<HostOptions, 'signal'>> {
  const {
    signal,
    stopOn = ['SIGTERM', 'SIGINT'],
    stopTimeout = 10_000,
  } = requireOptions(call, ['signal', 'stopOn', 'stopTimeout'], options);
  if (signal !== undefined && typeof signal?.addEventListener !== 'function')
    throw badArgument(call, 'an AbortSignal as signal', signal);
  if (!Array.isArray(stopOn)) throw badArgument(call, 'an array of signal names as stopOn', stopOn);
  for (const name of stopOn) {
    if (!Object.hasOwn(constants.signals, name) || name === 'SIGKILL' || name === 'SIGSTOP')
      throw badArgument(call, 'the names of signals that a process can handle', name);
  }
  return { signal, stopOn, stopTimeout: requireMilliseconds(call, 'stopTimeout', stopTimeout) };
}

async function providerOf(
  call: string,
  services: ServiceCollection | ServiceProvider,
): Promise<ServiceProvider> {
  if ('buildAsync' in Object(services)) return (services as ServiceCollection).buildAsync();
  if ('createScope' in Object(services)) return services as ServiceProvider;
  throw badArgument(call, 'a ServiceCollection or a provider', services);
}
