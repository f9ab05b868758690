// The script of the page that `scanwire graph --format html` writes. It runs in the browser.
import type { Graph, GraphNode } from '../wiring/wiring.js';
import { detailsOf } from './details.js';
import { byId } from './dom.js';
import { Diagram, sizeOf } from './diagram.js';
import { layOut } from './layout.js';
import { Network } from './network.js';
import { Search } from './search.js';
import './styles.css';
import { Viewport } from './viewport.js';

const ZOOM_STEP = 1.5;

const { title, graph } = JSON.parse(byId('data').textContent) as { title: string; graph: Graph };
const network = new Network(graph.nodes, graph.edges);
const viewport = new Viewport(byId<SVGElement>('canvas'), byId<SVGElement>('scene'));
const depth = byId<HTMLSelectElement>('depth');
const search = new Search(graph, () => {
  if (inFocus()) location.hash = '';
  else drawing.showMatches(search.matches);
});
let overview: Diagram | undefined;
let drawing: Diagram;

/** The address holds the node in focus, so that links and the browser's Back button work. */
function inFocus(): GraphNode | undefined {
  return graph.nodes.find(({ id }) => location.hash === `#${id}`);
}

function draw(part: Network, centre?: GraphNode): Diagram {
  return new Diagram(layOut(part, sizeOf, viewport.aspect), part, centre, (box) => viewport.fit(box));
}

function fit(): void {
  viewport.fit({ x: 0, y: 0, width: drawing.layout.width, height: drawing.layout.height });
}

function show(): void {
  const centre = inFocus();
  for (const id of ['details', 'overview', 'reach']) byId(id).hidden = !centre;
  byId('details').replaceChildren(...(centre ? detailsOf(centre, network) : []));
  drawing = centre ? draw(network.around(centre, Number(depth.value)), centre) : (overview ??= draw(network));
  drawing.showMatches(centre ? undefined : search.matches);
  byId('scene').replaceChildren(drawing.element);
  const { boxes, frames } = drawing.layout;
  const shown = centre ? `${boxes.size} of ${graph.nodes.length}.` : 'Click a service to focus on it.';
  const hint =
    frames.length > 0
      ? 'Point at a service for its links to other folders. Click a folder to zoom in.'
      : 'Arrows point to what is needed.';
  byId('status').textContent = boxes.size > 0 ? `${shown} ${hint}` : 'Nothing is registered.';
  fit();
}

document.title = `${title} · scanwire`;
byId('title').textContent = title;
byId('overview').addEventListener('click', () => (location.hash = ''));
byId('zoom-in').addEventListener('click', () => viewport.zoom(ZOOM_STEP));
byId('zoom-out').addEventListener('click', () => viewport.zoom(1 / ZOOM_STEP));
byId('fit').addEventListener('click', fit);
depth.addEventListener('change', show);
addEventListener('hashchange', show);
addEventListener('resize', fit);
addEventListener('keydown', (event) => {
  if (event.key === 'Escape' && inFocus()) location.hash = '';
  if (event.key !== '/' || event.target === byId('search')) return;
  event.preventDefault();
  byId<HTMLInputElement>('search').select();
});
show();
