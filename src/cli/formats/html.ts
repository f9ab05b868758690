import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Graph } from '../wiring/wiring.js';
import { COLOURS } from './colours.js';

/** The build bundles `../page` into these two files, beside the command. */
function asset(extension: 'js' | 'css'): string {
  return readFileSync(new URL(`graph-page.${extension}`, import.meta.url), 'utf8').replaceAll('\r\n', '\n');
}

/** Users' text is only in the JSON, which has no "<" and so cannot end its element. */
export function toHtml(graph: Graph, title: string): string {
  const script = asset('js');
  const hash = createHash('sha256').update(script).digest('base64');
  const tones = Object.entries(COLOURS).map(
    ([tone, { fill, stroke }]) => `.${tone}{--fill:${fill};--stroke:${stroke}}`,
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>scanwire</title>
<style>${asset('css')}${tones.join('')}</style>
<body>
<nav>
  <h1 id="title"></h1>
  <input id="search" type="search" placeholder="Search names, keys and files  /" aria-label="Search" autocomplete="off">
  <div id="filters"></div>
  <div id="results"></div>
</nav>
<main>
  <header>
    <button id="overview">← All services</button>
    <label id="reach">Show <select id="depth">
      <option value="1">neighbours</option>
      <option value="2">two steps</option>
      <option value="Infinity">every step</option>
    </select></label>
    <span id="status" role="status"></span>
    <button id="zoom-out" aria-label="Zoom out">−</button>
    <button id="zoom-in" aria-label="Zoom in">+</button>
    <button id="fit">Fit</button>
  </header>
  <svg id="canvas" aria-label="Dependency graph">
    <marker id="arrow" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="9" markerHeight="9" markerUnits="userSpaceOnUse" orient="auto">
      <path d="M0 1 10 5 0 9z" fill="context-stroke"/>
    </marker>
    <g id="scene"></g>
  </svg>
</main>
<aside id="details" hidden></aside>
<noscript>This page needs JavaScript.</noscript>
<script id="data" type="application/json">${JSON.stringify({ title, graph }).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</html>
`;
}

/** By its parts, since a formatter may have been over it. */
export function isHtml(text: string): boolean {
  const parts = ['<title>scanwire</title>', 'aria-label="Dependency graph"', '<script id="data"'];
  return /^<!doctype html>/i.test(text) && parts.every((part) => text.includes(part));
}
