export type Variable = readonly [name: string, value: string];

/** Where runtimes, package managers, CI services and SDKs keep their own variables. */
const PLATFORM = /^(npm|NODE|CI|GITHUB|RUNNER|AWS|OTEL|SSL|XDG)_|^SSH_(CLIENT|CONNECTION)$/;

/** Whether a variable may be a platform's, though its name fits a section of the application. */
export function mayBeOfPlatform(name: string): boolean {
  return PLATFORM.test(name);
}

/**
 * The variables that Kubernetes and Docker set for each service nearby, such as `REDIS_PORT=tcp://10.0.0.9:6379`.
 * A service is known by its `REDIS_PORT_6379_TCP`. A `REDIS_PORT` that holds a plain number is the user's.
 */
export function serviceLinksIn(variables: readonly Variable[]): Set<string> {
  const services = new Set(variables.map(([name]) => /^(.+)_PORT_\d+_(?:TCP|UDP|SCTP)$/.exec(name)?.[1]));
  const isLink = ([name, value]: Variable): boolean => {
    const ofAddress = /^(.+)_SERVICE_(?:HOST|PORT(?:_.+)?)$/.exec(name);
    const ofPort = value.includes('://') ? /^(.+)_PORT$/.exec(name) : null;
    const ofEachPort = /^(.+)_PORT_\d+_/.exec(name);
    return [ofAddress, ofPort, ofEachPort].some((match) => match && services.has(match[1]));
  };
  return new Set(variables.filter(isLink).map(([name]) => name));
}
