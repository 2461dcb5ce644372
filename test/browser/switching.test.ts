import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { lacksBrowser, launchBrowser, openPage } from '../support/browser.js';
import { tsqdoc } from '../support/cli.js';
import { sharedFolder, writeFiles } from '../support/folder.js';

const wideLine = `Definition wide := ${'1 + '.repeat(19)}1000.`;
const files = {
  'Sea.v': `(** ${'Some words. '.repeat(40)}*)\n${wideLine}\nLemma calm : forall a, a -> ~ False. (**r [calm] is easy *)\nProof.\n  easy.\nQed.\n`,
  'header.html': '<!DOCTYPE html>\n<html><head></head><body><span id="toggle-proofs">Proofs</span><div id="main">',
  'footer.html': '</div></body></html>',
};

describe.skipIf(lacksBrowser())('pages of sources that were written for other tools, in Chromium', () => {
  const folder = sharedFolder();
  let browser;
  const open = (site, options?) => openPage(browser, `${pathToFileURL(join(folder, site))}/Sea.html`, options);

  beforeAll(async () => {
    writeFiles(folder, files);
    for (const args of ['-d own --with-header header.html --with-footer footer.html', '-d usual --utf8'])
      expect(await tsqdoc(folder, [...args.split(' '), '--no-glob', 'Sea.v'])).toMatchObject({ code: 0 });
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  it("fold by coqdocjs's button, and have search, between the project's own header and footer", async () => {
    const page = await open('own');
    const step = page.locator('[data-proof]', { hasText: 'easy.' });
    expect(await step.isVisible()).toBe(false);
    await page.click('#toggle-proofs');
    expect(await step.isVisible()).toBe(true);
    await expect.poll(() => page.getAttribute('#toggle-proofs', 'proof-status')).toBe('all-shown');
    await page.click('[data-action=search]');
    await page.fill('.search input', 'calm');
    await expect.poll(() => page.locator('.result-title').allTextContents(), { timeout: 30_000 }).toContain('calm');
  });

  it('have room for 100 columns of code, beside narrower prose', async () => {
    const page = await open('usual');
    const [tops, prose, code] = await page.evaluate(() => [
      [...document.querySelectorAll('#wide, .num')].map((each) => Math.round(each.getBoundingClientRect().top)),
      ...['main > p', '.listing'].map((css) => document.querySelector(css).offsetWidth),
    ]);
    expect([wideLine.length, new Set(tops).size, prose]).toEqual([100, 1, 704]);
    expect(code).toBeGreaterThan(prose);
  });

  it('are copied as they are typed', async () => {
    const page = await open('usual', { permissions: ['clipboard-read', 'clipboard-write'] });
    await page.evaluate(() => {
      getSelection().selectAllChildren(document.querySelector('pre'));
      addEventListener('copy', (event) => (window.copied = event.clipboardData.getData('text/plain')));
    });
    await page.keyboard.press('Control+c');
    expect(await page.evaluate(() => window.copied)).toContain(
      'Lemma calm : forall a, a -> ~ False. (* calm is easy *)\nProof.',
    );
    expect(await page.textContent('pre')).toContain('∀ a, a → ¬ False. calm is easy');
  });
});
