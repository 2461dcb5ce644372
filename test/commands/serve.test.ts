import { once } from 'node:events';
import { symlinkSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { load } from 'cheerio';
import { expect, onTestFinished, test, vi } from 'vitest';
import { serve } from '../../src/index.js';
import { lacksBrowser, launchBrowser, openPage } from '../support/browser.js';
import { temporaryProject } from '../support/project.js';

async function preview(files, options) {
  const project = temporaryProject(files);
  const reports = [];
  const { url, close } = await serve({ ...project, ...options, port: 0, onBuilt: (report) => reports.push(report) });
  onTestFinished(close);
  return { project, reports, url: url.replace('localhost', '127.0.0.1') };
}

test('the preview serves the output folder alone, and only to localhost', async () => {
  const { project, url } = await preview({ 'A.v': 'Definition a := 0.\n' }, { check: false });
  writeFileSync(join(project.folder, 'outside.txt'), 'outside');
  symlinkSync(join(project.folder, 'outside.txt'), join(project.outDir, 'link.txt'));
  const request = async (path, host = 'localhost') => {
    const [response] = await once(
      get({ host: '127.0.0.1', port: new URL(url).port, path, headers: { host } }),
      'response',
    );
    return [response.statusCode, await text(response)];
  };
  expect(await request('/Lib.A.html?x')).toEqual([200, expect.stringContaining('Definition')]);
  expect((await request('/'))[0]).toBe(200);
  for (const path of [
    '/../outside.txt',
    '/%2e%2e/outside.txt',
    '/..%5coutside.txt',
    '/link.txt',
    '/%',
    '/%00',
    '/.tsqdoc-manifest.json',
  ]) {
    expect((await request(path))[0], path).toBe(404);
  }
  for (const host of ['other.example', 'localhost.example']) expect((await request('/', host))[0]).toBe(403);
});

test.skipIf(lacksBrowser())(
  'the page reloads in place after an edit, and shows errors until they are mended',
  async () => {
    const filler = Array.from({ length: 60 }, (_, index) => `(** Paragraph ${index}. *)\n`).join('\n');
    const source = (word, value) => `(** ${word} *)\n${filler}Definition a := ${value}.\n`;
    const { project, reports, url } = await preview({ 'A.v': source('First', 0), 'B.v': 'Definition b := 0.\n' });
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await openPage(browser, `${url}Lib.A.html`);
    page.setDefaultTimeout(120_000);
    await page.evaluate(() => window.scrollTo({ top: 600, behavior: 'instant' }));

    project.write({ 'A.v': source('Second', 0) });
    await page.getByText('Second').waitFor();
    await vi.waitFor(async () => expect(await page.evaluate(() => window.scrollY)).toBeCloseTo(600, -2), 10_000);
    expect(reports.at(-1).checked).toEqual([]);

    project.write({ 'A.v': source('Third', '"<b>"') });
    expect(await page.getByRole('alert').textContent()).toMatch(/A\.v", line \d+.*"<b>"/s);
    expect(reports.at(-1).checked).toEqual(['A.v']);
    project.write({ 'A.v': source('Fourth', 1) });
    await page.getByText('Fourth').waitFor();
    expect(await page.getByRole('alert').count()).toBe(0);
  },
);

test.skipIf(lacksBrowser()).for([1000, 1500])('errors hide no goal and no end of a page %i wide', async (width) => {
  const premises = Array.from({ length: 40 }, (_, at) => `${at} = ${at} -> `).join('');
  const filler = '(** Paragraph. *)\n\n'.repeat(60);
  const { url } = await preview({ 'A.v': `${filler}Goal ${premises}True /\\ True.\nsplit.\nexact 0.\n` });
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await openPage(browser, `${url}Lib.A.html`, { viewport: { width, height: 700 } });
  const errors = await page.getByRole('alert').boundingBox();
  await page.getByText('split', { exact: true }).click();
  // The page grows as its parts are laid out, so its end has to be sought again.
  await vi.waitFor(async () => {
    await page.evaluate(() => window.scrollTo({ top: 1e6, behavior: 'instant' }));
    for (const selector of ['.goals.pinned', '.page-footer']) {
      const { y, height } = await page.locator(selector).boundingBox();
      expect(y + height, selector).toBeLessThanOrEqual(errors.y + 1);
    }
  }, 20_000);
});

test('a project that is broken at first is served once mended, and its theme is watched even in a hidden folder', async () => {
  const files = { 'A.v': '', 'tsqdoc.json': '{', '.look/extra.css': 'p { order: 1 }' };
  const { project, reports, url } = await preview(files, { check: false });
  expect(reports[0].entry).toBeUndefined();
  const showsStyle = (style) =>
    vi.waitFor(
      async () => expect(await (await fetch(`${url}tsqdoc-assets/style.css`)).text()).toContain(style),
      60_000,
    );
  project.write({ 'tsqdoc.json': '{"theme": ".look"}' });
  await showsStyle('p { order: 1 }');
  project.write({ '.look/extra.css': 'p { order: 22 }' });
  await showsStyle('p { order: 22 }');
});

test('a listener that fails after a later build does not end the rebuilding', async () => {
  const project = temporaryProject({ 'A.v': '' });
  let builds = 0;
  const onBuilt = () => {
    if (++builds === 2) throw new Error('The disk is full.');
  };
  const { close } = await serve({ ...project, check: false, port: 0, onBuilt });
  onTestFinished(close);
  for (const count of [2, 3]) {
    project.write({ 'A.v': `Check ${count}.\n` });
    await vi.waitUntil(() => builds >= count, 60_000);
  }
});

/** Coq goes on with this until it is stopped. */
const endless = 'Goal True. do 1000000 (do 1000000 idtac). Abort.\n';
const shows = (url, page, words) =>
  vi.waitFor(async () => expect(load(await (await fetch(url + page)).text()).text()).toContain(words), 120_000);

test('an edited page is shown before its clients are checked, and theirs say that they wait', async () => {
  const base = (tactic, word) => `(** ${word} *)\nLtac work := ${tactic}.\n`;
  const { project, reports, url } = await preview({
    'Base.v': base('idtac', 'First'),
    'Client.v': 'Require Import Lib.Base.\nGoal True. work. Abort.\n',
    'Apart.v': '',
  });
  project.write({ 'Base.v': base('do 1000000 (do 1000000 idtac)', 'Second') });
  await shows(url, 'Lib.Base.html', 'Second');
  for (const page of ['Lib.Base.html', 'Lib.Apart.html']) await shows(url, page, 'Checked by');
  for (const page of ['Lib.Client.html', 'interface/Lib.Client.html']) await shows(url, page, 'Waiting to be checked');
  expect(reports).toHaveLength(1);

  // The client's check never ends, so a further build can only if that is called off.
  project.write({ 'Base.v': base('try idtac', 'Third') });
  await vi.waitUntil(() => reports.length === 2, 120_000);
  expect(reports[1]).toMatchObject({ checked: ['Base.v', 'Client.v'], diagnostics: [] });
  await shows(url, 'Lib.Client.html', 'Checked by');
});

test('an edit leaves alone the check of a file that it does not touch', async () => {
  const running = [];
  const onProgress = (progress) => running.push(...progress.running);
  const { project, url } = await preview({ 'A.v': '', 'Slow.v': '' }, { onProgress, goals: false });
  running.length = 0;
  project.write({ 'Slow.v': endless });
  await vi.waitUntil(() => running.includes('Slow.v'), 120_000);
  running.length = 0;
  project.write({ 'A.v': '(** Meanwhile. *)\nCheck 0.\n' });
  await shows(url, 'Lib.A.html', 'Meanwhile');
  await shows(url, 'Lib.Slow.html', 'Waiting to be checked');
  expect(new Set(running)).toEqual(new Set(['A.v']));
});
