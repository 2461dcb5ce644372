import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, onTestFinished } from 'vitest';
import { findBrowser, launchBrowser } from '../../bench/browser.js';
import { lacks } from './tools.js';

export { launchBrowser };

/** For `describe.skipIf`. */
export const lacksBrowser = () => lacks('chromium', findBrowser());

/**
 * Opens `url` in a fresh profile, with Playwright's context `options`. When the running test ends, it fails if the
 * page logged an error, or asked for anything but a file or the origin of `url`; such a request is never sent.
 */
export async function openPage(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  const faults = [];
  const isOutside = ({ protocol, origin }) => protocol !== 'file:' && origin !== new URL(url).origin;
  await context.route(isOutside, (route) => {
    faults.push(`outside request: ${route.request().url()}`);
    return route.abort();
  });
  const page = await context.newPage();
  page.on('pageerror', (error) => faults.push(`exception: ${error.message}`));
  page.on('console', (message) => message.type() === 'error' && faults.push(`console: ${message.text()}`));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

/** axe-core's serious and critical findings on the page as it is now. */
export async function accessibilityFaults(page) {
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
  const { violations } = await page.evaluate(() => window.axe.run({ preload: false, resultTypes: ['violations'] }));
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} (${nodes[0].failureSummary})`);
}
