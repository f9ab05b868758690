import type { Lifetime } from '../../model/registration.js';

// What the commands know of an application. It is plain data, since it crosses from the process that ran the
// user's module to the one that prints, and on into the graph's page.

/** A class, function or type, and where it is declared. Files are relative to the scan's base. */
export interface Named {
  readonly name: string;
  readonly file?: string;
  readonly line?: number;
  /** In place of `file`, for a type from a package. */
  readonly package?: string;
}

/** A problem or a warning. */
export interface Finding {
  readonly code: string;
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  /** On a warning: the class and the service that it concerns. */
  readonly about?: readonly Named[];
  /** On a warning: whether it stops the start. A notice does not, nor one that the user's `onWarning` accepts. */
  readonly stops?: boolean;
}

/** A service with its key, as text. */
export interface Served {
  readonly service: Named;
  readonly key?: string;
}

/** One registration. `name`, `file` and `line` are those of its class or factory. */
export interface ListedRegistration extends Named, Served {
  readonly kind: 'class' | 'factory' | 'value' | 'input';
  readonly lifetime: Lifetime;
  /** Innermost first. */
  readonly decorators: readonly (Named & { readonly lifetime: Lifetime; readonly decoratedBy?: boolean })[];
  /** Absent when it was added by hand or by a module. */
  readonly rule?: number;
  /** The tests of that rule, which the class passed. */
  readonly because?: readonly string[];
  readonly primary: boolean;
  readonly shadowed: boolean;
  /** For what `addRoots` added as a dependency: the class whose parameter needs it. */
  readonly drawnBy?: Named;
  /** What else the wiring says of it, such as "preferred" or "dispose: false". */
  readonly notes: readonly string[];
}

/** One way to get an instance, or a service that is needed and missing. */
export interface GraphNode extends Named {
  /** Its index among the nodes. */
  readonly id: number;
  readonly kind: ListedRegistration['kind'] | 'decorator' | 'missing';
  readonly lifetime?: Lifetime;
  /** What it is registered as, or decorates. */
  readonly services: readonly Served[];
  /** `type` is all that a parameter declares, such as `Lazy<Store>`, and `service` what it names. */
  readonly parameters: readonly { readonly name: string; readonly type: string; readonly service?: Named }[];
  /** As on a registration. */
  readonly notes: readonly string[];
  readonly problems: readonly Finding[];
  readonly warnings: readonly Finding[];
}

/** From a consumer to what it gets. */
export interface GraphEdge {
  readonly from: number;
  readonly to: number;
  /** An index into the consumer's `parameters`. */
  readonly parameter: number;
  /** `deferred` is resolved only when the consumer asks, as a `Lazy<T>` is. */
  readonly kind: 'needs' | 'deferred' | 'wraps';
  /** The code of the problem that it is part of. */
  readonly problem?: string;
}

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
  readonly problems: readonly Finding[];
  readonly warnings: readonly Finding[];
}

/** A class that a scan saw, registered or not. */
export interface SeenClass extends Named {
  readonly assignableTo: readonly Named[];
  readonly skipped: readonly { readonly rule?: number; readonly reason: string }[];
  /** True for a module that has run. */
  readonly module: boolean;
}

/** A list such as `Handler<Placed>[]`, and why members of its family are in it or not. */
export interface GenericList extends Served {
  readonly members: readonly (Named & {
    readonly as: string;
    readonly listed: boolean;
    readonly reason: string;
  })[];
}

export interface Wiring extends Graph {
  /** What the module exported. */
  readonly source: 'scan' | 'collection';
  readonly registrations: readonly ListedRegistration[];
  readonly classes: readonly SeenClass[];
  /** Only those that have to do with the name that is being explained. */
  readonly lists: readonly GenericList[];
}

/** Equal for two names of one declaration. */
export function identityOf({ name, file, line, package: holder }: Named): string {
  return JSON.stringify([name, file, line, holder]);
}

/** `Store`, or `Store ["main"]`. */
export function servedLabel({ service, key }: Served): string {
  return key === undefined ? service.name : `${service.name} [${key}]`;
}

/** "features/orders.ts:7", a package's name, or nothing. */
export function whereIs({ file, line, package: holder }: Omit<Named, 'name'>): string {
  return file ? file + (line ? `:${line}` : '') : (holder ?? '');
}

/** `Map<A, B>` and `Map<A,B>` are one name. */
export function isSameName(one: string, other: string): boolean {
  return one.replaceAll(' ', '') === other.replaceAll(' ', '');
}

/** One of each, in the order in which they first appear. */
export function distinct<Item>(
  items: readonly Item[],
  identify: (item: Item) => string = JSON.stringify,
): Item[] {
  return [...new Map(items.map((item) => [identify(item), item])).values()];
}

/** "scoped" for a class, "scoped factory", "value" or "missing". */
export function kindLabel({ kind, lifetime }: Pick<GraphNode, 'kind' | 'lifetime'>): string {
  if (kind === 'value' || kind === 'missing') return kind;
  return kind === 'class' ? lifetime! : `${lifetime} ${kind}`;
}

/** The second line of a node in a picture: its lifetime, its kind, and its services where they add to its name. */
export function captionOf(node: GraphNode): string {
  const others = node.services.map(servedLabel).filter((label) => label !== node.name);
  return others.length > 0 ? `${kindLabel(node)} · ${others.join(', ')}` : kindLabel(node);
}

/** "SqlOrders ← CachedOrders", innermost first. A decorator's lifetime is added where it differs. */
export function chainOf({ kind, name, service, lifetime, decorators }: ListedRegistration): string {
  const unnamed = { class: name, factory: '(factory)', value: '(value)', input: '(scope input)' }[kind];
  const layers = decorators.map(
    (each) =>
      each.name +
      (each.decoratedBy ? ' (decoratedBy)' : '') +
      (each.lifetime === lifetime ? '' : ` (${each.lifetime})`),
  );
  return [name === service.name ? unnamed : name, ...layers].join(' ← ');
}
