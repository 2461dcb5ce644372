import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { accessibilityFaults, lacksBrowser, launchBrowser, openPage } from '../support/browser.js';
import { tsqdoc } from '../support/cli.js';
import { sharedFolder } from '../support/folder.js';

const project = fileURLToPath(new URL('fixtures/project', import.meta.url));
const phone = { viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true };
const lowWindow = { viewport: { width: 1440, height: 240 } };

describe.skipIf(lacksBrowser())('a site in Chromium, from file://', () => {
  const folder = sharedFolder();
  let browser;
  const build = async (theme) => {
    const { code, stderr } = await tsqdoc(folder, ['build', project, '-d', `a site #${theme}`, '--theme', theme]);
    expect(code, stderr).toBe(0);
  };
  const open = (address, { theme = 'default', ...options } = {}) =>
    openPage(browser, `${pathToFileURL(join(folder, `a site #${theme}`))}/${address}`, options);
  const sentence = (page, text) => page.locator('[data-state]', { hasText: text }).first();
  const eventually = (read) => expect.poll(read, { timeout: 30_000 });
  const texts = (page, selector) => eventually(() => page.locator(`${selector}:visible`).allTextContents());

  beforeAll(async () => {
    await build('default');
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  it('loads proof states on pointing, and hides them on leaving', async () => {
    const page = await open('Lib.Double.html');
    expect(await page.locator('script[src*="states"]').count()).toBe(0);
    await sentence(page, 'intros n.').hover();
    await texts(page, '.goals pre').toEqual(['n : nat', '!! n = n + n']);
    await page.hover('h1.title');
    await texts(page, '.goals').toEqual([]);
  });

  it('searches by pattern, loads the types only then, and says why a pattern cannot be read', async () => {
    const page = await open('Lib.Double.html');
    await page.keyboard.press('/');
    await page.fill('.search input', 'double');
    await eventually(() => page.locator('.result-title').count()).toBeGreaterThan(0);
    expect(await page.locator('script[src*="patterns"]').count()).toBe(0);
    await page.fill('.search input', '!! ?n = ?n + ?n');
    await texts(page, '.result-title').toContain('double_plus');
    await page.fill('.search input', 'double (_');
    await texts(page, '.search-status').toEqual([expect.stringContaining('not closed')]);
  });

  it('steps through a proof with the arrow keys, and marks what changed', async () => {
    const page = await open('Lib.Double.html');
    await sentence(page, 'intros n.').click();
    await texts(page, '.goals mark').toEqual(['n : nat']);
    await page.keyboard.press('ArrowDown');
    await texts(page, '.goals-title').toEqual(['2 goals']);
    await page.keyboard.press('ArrowRight');
    await texts(page, '.goals-title').toEqual(['1 goal, 1 unfocused']);
    await texts(page, '.goals mark').toEqual([]);
    await page.keyboard.press('ArrowUp');
    await texts(page, '.current').toEqual(['induction n as [| n IH].']);
    await page.keyboard.press('Escape');
    await texts(page, '.goals').toEqual([]);
  });

  it("leaves the page's buttons clear of the goals, in a window that is only just wide enough", async () => {
    const page = await open('Lib.Double.html', { viewport: { width: 1280, height: 720 } });
    await sentence(page, 'intros n.').click();
    await texts(page, '.goals mark').toEqual(['n : nat']);
    const [button, goals] = await Promise.all(
      ['.about button', '.goals'].map((each) => page.locator(each).boundingBox()),
    );
    expect(goals.y).toBeGreaterThanOrEqual(button.y + button.height);
    expect(button.y).toBeGreaterThan(0);
  });

  it('follows a name in the panel to its definition, and has its card', async () => {
    const page = await open('Lib.Quadruple.html');
    await sentence(page, 'Proof.').click();
    const name = page.locator('.goals a', { hasText: 'quadruple' });
    await name.hover();
    await texts(page, '.card-name').toEqual(['quadruple']);
    await name.click();
    await page.waitForURL(/Lib\.Quadruple\.html#quadruple$/);
    expect(await page.innerText(':target')).toBe('quadruple');
  });

  it('shows the goal that a step closed, and opens those that wait', async () => {
    const page = await open('Lib.Double.html');
    await sentence(page, 'reflexivity.').click();
    await texts(page, '.goals summary').toEqual(['Closed by this step', '1 unfocused']);
    await texts(page, '.goals .conclusion').toEqual(['!! 0 = 0 + 0']);
    await page.locator('.goals summary', { hasText: 'unfocused' }).click();
    await texts(page, '.goals .conclusion').toEqual(['!! 0 = 0 + 0', '!! S n = S n + S n']);
    expect(await accessibilityFaults(page)).toEqual([]);
  });

  it("breaks a term for the panel's width, which the reader can change, and keeps a drawn rule whole", async () => {
    const page = await open('Lib.Wide.html');
    await sentence(page, 'eexists.').click();
    const lines = async () => (await page.locator('.goals .conclusion').first().innerText()).split('\n');
    await eventually(async () => (await lines()).length).toBeGreaterThan(3);
    const narrow = await lines();
    expect(narrow[1]).toBe('-'.repeat(38));
    expect(await page.locator('.goals-body').evaluate((body) => body.scrollWidth - body.clientWidth)).toBe(0);
    await page.getByRole('button', { name: 'Widen' }).click();
    await eventually(async () => (await lines()).length).toBeLessThan(narrow.length);

    const grip = await page.locator('.goals-grip').boundingBox();
    await page.mouse.move(grip.x + 3, grip.y + 20);
    await page.mouse.down();
    await page.mouse.move(100, grip.y + 20);
    await page.mouse.up();
    await eventually(async () => (await lines()).length).toBe(3);
  });

  it("shows Coq's messages as text", async () => {
    const page = await open('Lib.Double.html');
    await sentence(page, 'idtac').focus();
    await texts(page, '.goals .message').toEqual(['<img src=x>']);
  });

  it('works by touch on a phone, with nothing wider than the screen', async () => {
    const page = await open('Lib.Double.html', phone);
    await sentence(page, 'intros n.').tap();
    await page.getByRole('button', { name: 'Next step' }).tap();
    await texts(page, '.goals-title').toEqual(['2 goals']);
    const [own, panel] = [await page.locator('.current').boundingBox(), await page.locator('.goals').boundingBox()];
    expect(own.y + own.height).toBeLessThan(panel.y);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(phone.viewport.width);
    await page.getByRole('button', { name: 'Navigation' }).tap();
    await page.locator('.tree a', { hasText: 'Quadruple' }).tap();
    await page.waitForURL(/Lib\.Quadruple\.html$/);
  });

  it('folds one proof with its prose and output, or all of them', async () => {
    const page = await open('Lib.Double.html');
    const shown = () => page.innerText('main');
    await page.locator('.fold').first().click();
    expect(await shown()).not.toMatch(/intros|hypothesis|IH|plus_n_Sm/);
    expect(await shown()).toMatch(/Lemma double_plus.*Lemma double_zero.*idtac/s);
    await page.getByRole('button', { name: 'Fold proofs' }).click();
    await page.reload();
    expect(await shown()).toContain('double 0 = 0.');
    expect(await shown()).not.toContain('Qed');
    await page.keyboard.press('f');
    expect(await shown()).toMatch(/intros.*hypothesis.*idtac/s);
  });

  it('shows a card for a name from another page', async () => {
    const page = await open('Lib.Quadruple.html');
    await page.locator('main a[href$="#double"]').first().hover();
    await texts(page, '.card :is(.kind, em)').toEqual(['definition', 'natural']);
    expect(await page.innerText('.card pre')).toMatch(/^Fixpoint double \(n : nat\)/);
    expect(await page.getAttribute('.card a:text("Source")', 'href')).toBe('https://example.org/tree/Double.v#L4');
    await page.locator('.card-users a', { hasText: 'double_plus' }).click();
    await page.waitForURL(/Lib\.Double\.html#double_plus$/);
  });

  it('searches names, notations and prose', async () => {
    const page = await open('index.html');
    await page.keyboard.press('/');
    const first = async (query, title) => {
      await page.fill('.search input', query);
      await texts(page, '[aria-selected="true"] .result-title').toEqual([title]);
    };
    await first('!!', '!! _');
    await first('rabbits', 'Lib.Quadruple');
    await page.fill('.search input', '<img src=x>(');
    await texts(page, '.search-status').toEqual(['Nothing matches “<img src=x>(”. The bracket “(” is not closed.']);
    await first('duoble_plus', 'double_plus');
    await page.keyboard.press('Enter');
    await page.waitForURL(/Lib\.Double\.html#double_plus$/);
  });

  it('switches to the interface at the same place, where search finds nothing hidden', async () => {
    const page = await open('Lib.Quadruple.html#scaffold', lowWindow);
    await page.getByRole('link', { name: 'Interface' }).click();
    await page.waitForURL(/interface\/Lib\.Quadruple\.html#quadruple_two$/);
    await page.keyboard.press('/');
    await page.fill('.search input', 'scaffold');
    await texts(page, '.search-status').toEqual(['Nothing matches “scaffold”.']);
  });

  it('keeps the place across a reload', async () => {
    const page = await open('Lib.Quadruple.html#quadruple', lowWindow);
    await page.evaluate(() => scrollTo(0, 333));
    await page.reload();
    await eventually(() => page.evaluate(() => Math.abs(scrollY - 333))).toBeLessThan(2);
  });

  it("follows the system's dark mode, until the reader switches", async () => {
    const page = await open('index.html', { colorScheme: 'dark' });
    const brightness = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await brightness()).toBeLessThan(50);
    await page.click('.scheme-button');
    await page.reload();
    expect(await brightness()).toBeGreaterThan(200);
  });

  it('follows a link in the dependency graph', async () => {
    const page = await open('dependency-graph.html');
    await page.click('svg [aria-label="Lib.Double"]');
    await page.waitForURL(/Lib\.Double\.html$/);
  });

  it('is readable and linked without JavaScript', async () => {
    const page = await open('index.html', { ...phone, javaScriptEnabled: false });
    await page.getByRole('link', { name: 'Contents' }).click();
    await page.locator('main a', { hasText: 'Lib.Double' }).click();
    await page.waitForURL(/Lib\.Double\.html$/);
    expect(await page.innerText('main')).toMatch(/rewrite IH.*IH : !! n = n \+ n.*= 4/s);
    expect(await page.locator('button:visible').count()).toBe(0);
  });

  it.each(['default', 'book', 'coqdoc'])('has no serious axe-core finding in the %s theme', async (theme) => {
    if (theme !== 'default') await build(theme);
    const page = await open('Lib.Double.html', { theme });
    await sentence(page, 'induction').focus();
    await page.hover('dfn#double');
    await page.waitForSelector('.card pre');
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      expect(await accessibilityFaults(page)).toEqual([]);
    }
  });

  it("has none in the guide, in tsqdoc's own pages or in search", async () => {
    const page = await open('index.html');
    for (const name of ['Contents', 'Index', 'Graph']) {
      expect(await accessibilityFaults(page)).toEqual([]);
      await page.getByRole('link', { name, exact: true }).click();
      await page.locator('.site-links [aria-current]', { hasText: name }).waitFor();
      await page.waitForLoadState();
    }
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.keyboard.press('/');
    await page.fill('.search input', 'double');
    await page.waitForSelector('[role="option"]');
    expect(await accessibilityFaults(page)).toEqual([]);
  });
});
