import { toneOf } from '../formats/colours.js';
import { captionOf, servedLabel, whereIs } from '../wiring/wiring.js';
import type { Finding, GraphNode } from '../wiring/wiring.js';
import { html } from './dom.js';
import { alertClassOf } from './network.js';
import type { Network } from './network.js';

/** A link that puts a node in focus. */
export function nodeLink(node: GraphNode, note: string): HTMLElement {
  const state = alertClassOf(node);
  return html(
    'a',
    { href: `#${node.id}`, class: `link ${toneOf(node)} ${state}` },
    html('b', {}, node.name),
    note && html('small', {}, note),
  );
}

export function findingCard({ code, message }: Finding, state: 'faulty' | 'warned'): HTMLElement {
  return html(
    'div',
    { class: `finding ${state}` },
    html('b', {}, code),
    // The message is wrapped for a terminal, sometimes within a sentence.
    ...message
      .replace(/([,:])\n(?=but )/g, '$1 ')
      .split('\n')
      .map((line) => html('p', {}, line)),
  );
}

export function section(title: string, items: readonly HTMLElement[]): HTMLElement[] {
  return items.length > 0 ? [html('h3', {}, title), ...items] : [];
}

/** The side panel of the node in focus. */
export function detailsOf(node: GraphNode, network: Network): HTMLElement[] {
  const gets = node.parameters.map(({ name, type }, at) => {
    const edges = network.from(node).filter((edge) => edge.parameter === at);
    const links = edges.map(({ to }) => network.all[to]!).map((each) => nodeLink(each, captionOf(each)));
    return html('div', {}, html('code', {}, `${name}: ${type}`), ...links);
  });
  const users = [...new Set(network.users(node))];
  return [
    html('h2', {}, node.name),
    html('small', {}, [captionOf({ ...node, services: [] }), whereIs(node)].filter(Boolean).join(' · ')),
    ...node.notes.map((note) => html('p', {}, note)),
    ...node.problems.map((problem) => findingCard(problem, 'faulty')),
    ...node.warnings.map((warning) => findingCard(warning, 'warned')),
    ...section(
      node.kind === 'missing'
        ? 'Nothing is registered as'
        : node.kind === 'decorator'
          ? 'Decorates'
          : 'Registered as',
      node.services.map((served) => html('code', {}, servedLabel(served))),
    ),
    ...section('Gets', gets),
    ...section(
      `Used by ${users.length}`,
      users.map((user) => nodeLink(user, whereIs(user))),
    ),
  ];
}
