import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { AWKWARD_APP, AWKWARD_NAMES, CONTROL_NAME_SHOWN, SHOP, largeApp } from './apps.js';
import { App, CLI, launchBrowser, skipsBrowser } from './run.js';

describe.skipIf(skipsBrowser)('the page of a graph', () => {
  let app: App;
  let browser: Browser;
  beforeAll(async () => {
    app = new App({ ...SHOP, ...AWKWARD_APP, ...largeApp() });
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  /** Any script error, and any request but that for the page, fails the test. */
  async function open(module: string) {
    app.run(CLI, 'graph', module, '--out', 'graph.html');
    const url = pathToFileURL(app.path('graph.html')).href;
    const page = await browser.newPage({ offline: true });
    const troubles: unknown[] = [];
    page.on('pageerror', (error) => troubles.push(error));
    page.on('console', (message) => troubles.push(message.text()));
    page.on('request', (request) => request.url() !== url && troubles.push(request.url()));
    onTestFinished(() => expect(troubles).toEqual([]));
    await page.goto(url);
    return page;
  }
  const node = (page: Page, name: string) =>
    page.locator('.node').filter({ has: page.getByText(name, { exact: true }) });
  const boxOf = async (page: Page, name: string) => (await node(page, name).boundingBox())!;
  const drawn = (page: Page, which = '') =>
    page.locator(`.node${which} > text:first-of-type`).allTextContents();

  it('colours by lifetime, marks problems, and leads from a problem to its message', async () => {
    const idle = 'await wiring.into(services); services.addInitializer(LoggedOrders, () => {});';
    app.write({ 'src/warned.ts': SHOP['src/broken.ts'].replace('await wiring.into(services);', idle) });
    const page = await open('src/warned.ts');
    const fill = (name) =>
      node(page, name)
        .locator('rect')
        .evaluate((rect) => getComputedStyle(rect).fill);
    expect(await fill('Database')).toBe(await fill('FileSink'));
    expect(await fill('Database')).not.toBe(await fill('OrderService'));
    expect(await drawn(page, '.faulty')).toEqual(['OrderService', 'Mailer']);
    expect(await page.innerText('#results')).toContain('The initializer of LoggedOrders never runs');
    await page.getByRole('link', { name: 'missing-service' }).click();
    expect(await page.innerText('#details .finding')).toContain('nothing is registered as Mailer');
  });

  it('shows names and keys as text', async () => {
    const page = await open('awkward.js');
    const names = [...AWKWARD_NAMES, CONTROL_NAME_SHOWN];
    expect(await drawn(page)).toEqual(names);
    expect((await page.locator('#results b').allTextContents()).sort()).toEqual(names.toSorted());
    await node(page, AWKWARD_NAMES[2]).click();
    expect(await page.textContent('#details h2')).toBe(AWKWARD_NAMES[2]);
    expect(await page.locator('img, script').count()).toBe(2);
  });

  it('says so when nothing is registered', async () => {
    app.write({
      'empty.js': `import { ServiceCollection } from 'scanwire';\nexport default new ServiceCollection();`,
    });
    expect(await (await open('empty.js')).textContent('#status')).toBe('Nothing is registered.');
  });

  it('fits 500 services on the screen without overlap, and pans and zooms', async () => {
    const page = await open('wiring.ts');
    const boxes = await page
      .locator('.node rect')
      .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
    expect(boxes).toHaveLength(500);
    const overlap = (a, b) =>
      a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    expect(boxes.filter((a) => a.right > 1280 || a.bottom > 720 || boxes.some((b) => overlap(a, b)))).toEqual(
      [],
    );

    await page.locator('.frame').getByText('features/order', { exact: true }).click();
    const near = await boxOf(page, 'OrderService');
    expect(near.height).toBeGreaterThan(30);
    await page.mouse.move(near.x + 20, near.y + 20);
    await page.mouse.down();
    await page.mouse.move(near.x + 70, near.y + 20, { steps: 3 });
    await page.mouse.up();
    expect((await boxOf(page, 'OrderService')).x).toBeCloseTo(near.x + 50, -1);
    expect(page.url()).not.toContain('#');
    await page.mouse.wheel(0, 400);
    await expect.poll(async () => (await boxOf(page, 'OrderService')).height).toBeLessThan(near.height);
  });

  it('finds one of 500 services, shows its neighbours, and goes back', async () => {
    const page = await open('wiring.ts');
    await page.getByRole('button', { name: 'singleton 10' }).click();
    expect(await drawn(page, '.match')).toHaveLength(10);
    await page.getByRole('button', { name: 'singleton 10' }).click();
    await page.keyboard.press('/');
    await page.keyboard.type('stockservice');
    expect(await drawn(page, '.match')).toHaveLength(7);
    await page.keyboard.press('Enter');
    expect(await page.textContent('#details h2')).toBe('StockService');
    const neighbours = await page.locator('#details .link b').allTextContents();
    expect((await drawn(page)).sort()).toEqual(['StockService', ...neighbours].sort());
    await page.selectOption('#depth', 'every step');
    expect((await drawn(page)).length).toBeGreaterThan(neighbours.length + 1);
    await page.goBack();
    await expect.poll(() => page.locator('.node').count()).toBe(500);
  });
});
