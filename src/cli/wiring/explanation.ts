import { distinct, identityOf, isSameName, servedLabel } from './wiring.js';
import type {
  ListedRegistration,
  Finding,
  GenericList,
  GraphEdge,
  GraphNode,
  Named,
  SeenClass,
  Wiring,
} from './wiring.js';

/** All that the wiring knows of one class or service. */
export interface Explanation extends Named {
  readonly kind: 'class' | 'service';
  /** The registrations that have it as their service or their class. */
  readonly registrations: readonly ListedRegistration[];
  readonly decorates: readonly ListedRegistration[];
  readonly skipped: SeenClass['skipped'];
  readonly module: boolean;
  /** Classes that are assignable to it, but not registered as it. */
  readonly otherImplementers: readonly (Named & { readonly reasons: readonly string[] })[];
  readonly gets: readonly {
    readonly parameter: string;
    readonly type: string;
    readonly from: readonly Link[];
  }[];
  readonly usedBy: readonly (Link & { readonly parameter: string })[];
  readonly lists: readonly GenericList[];
  readonly problems: readonly Finding[];
  readonly warnings: readonly Finding[];
}

/** The other end of an edge. */
export type Link = Named & Pick<GraphNode, 'kind' | 'lifetime'> & Pick<GraphEdge, 'problem'>;

/** `Handler` for `Handler<CreateUser>`. */
function familyOf(name: string): string {
  return name.replace(/(?<=.)<.*>$/s, '');
}

/** Every class and service that can be asked about. */
export function subjectsOf({ registrations, nodes, classes }: Wiring): Named[] {
  const all = [
    ...classes.flatMap((each) => [each, ...each.assignableTo]),
    ...registrations.flatMap((each) => [
      each.service,
      ...(each.kind === 'class' ? [each] : []),
      ...each.decorators,
    ]),
    ...nodes.flatMap((node) => node.services.map((served) => served.service)),
    ...nodes.flatMap((node) => node.parameters.flatMap((parameter) => parameter.service ?? [])),
  ];
  const named = all.map(({ name, file, line, package: holder }) => ({ name, file, line, package: holder }));
  return distinct(named, identityOf);
}

/** One explanation for each class or service of that name. `query` is a name, or `end/of/path.ts#Name`. */
export function explainName(wiring: Wiring, query: string): Explanation[] {
  const subjects = subjectsOf(wiring);
  const called = (wanted: string): Named[] =>
    subjects.flatMap((subject) => {
      if (isSameName(subject.name, wanted)) return [subject];
      return familyOf(subject.name) === wanted ? [{ ...subject, name: wanted }] : [];
    });
  const [, path, name] = /^(?:\.\/)?(.+)#(.+)$/s.exec(query) ?? [];
  const isThere = (subject: Named): boolean =>
    subject.package === path || `/${subject.file}`.endsWith(`/${path}`);
  const found = [...called(query), ...(name ? called(name).filter(isThere) : [])];
  return distinct(found, identityOf).map((subject) => explain(wiring, subject));
}

function explain(wiring: Wiring, subject: Named): Explanation {
  const { registrations, nodes, edges, classes } = wiring;
  const identity = identityOf(subject);
  const is = (other: Named): boolean =>
    identityOf(other) === identity || identityOf({ ...other, name: familyOf(other.name) }) === identity;
  const seen = classes.find(is);
  const own = nodes.filter(is);
  const served = registrations.filter((entry) => is(entry.service));
  const link = (id: number, problem: string | undefined): Link => {
    const { name, file, line, package: holder, kind, lifetime } = nodes[id]!;
    return { name, file, line, package: holder, kind, lifetime, problem };
  };

  const gets = own.flatMap(({ id, parameters }) =>
    parameters.map(({ name, type }, at) => ({
      parameter: name,
      type,
      from: edges
        .filter((each) => each.from === id && each.parameter === at)
        .map((each) => link(each.to, each.problem)),
    })),
  );
  // A class is used by whoever gets it, under any service. A service is used by the parameters that name it.
  const asksForIt = ({ from, parameter, kind }: GraphEdge): boolean => {
    const asked = nodes[from]!.parameters[parameter]?.service;
    return kind !== 'wraps' && asked !== undefined && is(asked);
  };
  // Whoever gets a decorator also uses what it wraps.
  const withDecorators = new Set(own.map(({ id }) => id));
  for (const id of withDecorators)
    for (const { from, to, kind } of edges) if (to === id && kind === 'wraps') withDecorators.add(from);
  const uses = edges.filter(
    (edge) =>
      (edge.kind === 'wraps' ? own.includes(nodes[edge.to]!) : withDecorators.has(edge.to)) ||
      asksForIt(edge),
  );
  const usedBy = uses.map(({ from, parameter, problem }) => ({
    ...link(from, problem),
    parameter: nodes[from]!.parameters[parameter]?.name ?? '',
  }));
  const taken = new Set(served.flatMap((entry) => [entry, ...entry.decorators]).map(identityOf));
  return {
    ...subject,
    kind:
      seen || own.some((node) => node.kind === 'class' || node.kind === 'decorator') ? 'class' : 'service',
    registrations: registrations.filter((entry) => is(entry.service) || is(entry)),
    decorates: registrations.filter((entry) => entry.decorators.some(is)),
    skipped: seen?.skipped ?? [],
    module: seen?.module ?? false,
    otherImplementers: classes
      .filter((each) => each.assignableTo.some(is) && !taken.has(identityOf(each)))
      .map((each) => ({ name: each.name, file: each.file, line: each.line, reasons: whyNot(each, wiring) })),
    gets: distinct(gets),
    usedBy: distinct(usedBy),
    lists: wiring.lists,
    problems: distinct(own.flatMap((node) => node.problems)),
    warnings: wiring.warnings.filter((warning) => warning.about?.some(is)),
  };
}

export function skipLabel({ rule, reason }: SeenClass['skipped'][number]): string {
  return `${rule ? `rule ${rule} skipped it` : 'no rule can select it'}: ${reason}`;
}

function whyNot(seen: SeenClass, { registrations }: Wiring): string[] {
  const services = registrations.filter((entry) => identityOf(entry) === identityOf(seen)).map(servedLabel);
  return services.length > 0
    ? [`it is registered only as ${services.join(', ')}`]
    : seen.skipped.map(skipLabel);
}
