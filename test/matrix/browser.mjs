import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { run } from './commands.mjs';

const isRoot = process.getuid?.() === 0;

function onPath(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

async function findChromium() {
  const found = process.env.CHROMIUM_PATH || onPath('chromium', 'chromium-browser', 'google-chrome');
  if (found) return found;
  if (!isRoot || !onPath('apt-get'))
    throw new Error('Chromium was not found. Put it on PATH, or set CHROMIUM_PATH.');
  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  await run('apt-get', ['update'], { env });
  await run('apt-get', ['install', '-y', '--no-install-recommends', 'chromium'], { env });
  return onPath('chromium');
}

let chromium;

/** The text that the page at a URL puts into its `pre` element. */
export async function textOfPage(url) {
  const program = await (chromium ??= findChromium());
  const profile = mkdtempSync(join(tmpdir(), 'scanwire-chromium-'));
  try {
    const page = await run(program, [
      ...['--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync'],
      ...['--disable-background-networking', '--disable-component-update', `--user-data-dir=${profile}`],
      ...(isRoot ? ['--no-sandbox'] : []),
      ...['--virtual-time-budget=20000', '--dump-dom', url],
    ]);
    return /<pre>([^]*)<\/pre>/.exec(page)?.[1] ?? page;
  } finally {
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Serves a folder over loopback, and gives the text of its index.html once the scripts have run. */
export async function textOfSite(folder) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    const body = await readFile(join(folder, pathname)).catch(() => undefined);
    const type = pathname.endsWith('.js') ? 'text/javascript' : 'text/html';
    response.writeHead(body ? 200 : 404, { 'content-type': `${type}; charset=utf-8` }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    return await textOfPage(`http://127.0.0.1:${server.address().port}/index.html`);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}
