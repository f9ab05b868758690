import { LIFETIMES } from '../../model/registration.js';
import { captionOf, whereIs } from '../wiring/wiring.js';
import type { Finding, Graph, GraphNode } from '../wiring/wiring.js';
import { findingCard, nodeLink, section } from './details.js';
import { byId, html } from './dom.js';

/** The search box, the legend that also filters by lifetime, and the list of what they match. */
export class Search {
  /** `undefined` when nothing is searched for. */
  matches: ReadonlySet<GraphNode> | undefined;
  readonly #box = byId<HTMLInputElement>('search');
  readonly #sorted: readonly GraphNode[];
  #lifetime: string | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly onChange: () => void,
  ) {
    this.#sorted = graph.nodes.toSorted((one, other) => one.name.localeCompare(other.name));
    const chips = LIFETIMES.map((lifetime) => {
      const amount = graph.nodes.filter((node) => node.lifetime === lifetime).length;
      const chip = html('button', { class: lifetime, 'aria-pressed': 'false' }, `${lifetime} ${amount}`);
      chip.addEventListener('click', () => {
        this.#lifetime = this.#lifetime === lifetime ? undefined : lifetime;
        for (const each of chips) each.ariaPressed = String(each === chip && this.#lifetime !== undefined);
        this.#update();
      });
      return chip;
    });
    byId('filters').append(...chips);
    this.#box.addEventListener('input', () => this.#update());
    this.#box.addEventListener(
      'keydown',
      ({ key }) => key === 'Enter' && byId('results').querySelector('a')?.click(),
    );
    this.#list(this.#sorted);
  }

  #update(): void {
    const query = this.#box.value.trim().toLowerCase();
    const found = this.#sorted.filter((node) => {
      const codes = [...node.problems, ...node.warnings].map(({ code }) => code);
      const text = [node.name, captionOf(node), whereIs(node), ...codes].join(' ').toLowerCase();
      const isOfLifetime = !this.#lifetime || node.lifetime === this.#lifetime;
      return isOfLifetime && query.split(/\s+/).every((word) => text.includes(word));
    });
    const rank = ({ name }: GraphNode): number =>
      name.toLowerCase() === query ? 0 : name.toLowerCase().includes(query) ? 1 : 2;
    this.matches = query || this.#lifetime ? new Set(found) : undefined;
    this.#list(found.sort((one, other) => rank(one) - rank(other)));
    this.onChange();
  }

  #list(nodes: readonly GraphNode[]): void {
    const links = nodes.map((node) => nodeLink(node, whereIs(node) || captionOf(node)));
    const heading = html('h3', {}, this.matches ? `Matches: ${links.length}` : `Services: ${links.length}`);
    byId('results').replaceChildren(...(this.matches ? [] : this.#findings()), heading, ...links);
  }

  /** A finding about a node links to it. Any other, as of a decorator that is never applied, is shown in full. */
  #findings(): HTMLElement[] {
    const { nodes, problems, warnings } = this.graph;
    const listOf = (all: readonly Finding[], kind: 'problems' | 'warnings'): HTMLElement[] => {
      const codes = new Set(nodes.flatMap((node) => node[kind]).map(({ code }) => code));
      return [
        ...nodes.flatMap((node) => node[kind].map(({ code }) => nodeLink(node, code))),
        ...all
          .filter(({ code }) => !codes.has(code))
          .map((each) => findingCard(each, kind === 'problems' ? 'faulty' : 'warned')),
      ];
    };
    return [
      ...section(`Problems: ${problems.length}`, listOf(problems, 'problems')),
      ...section(`Warnings: ${warnings.length}`, listOf(warnings, 'warnings')),
    ];
  }
}
