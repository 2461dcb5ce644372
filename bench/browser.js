// Measures a built site in Chromium: how soon a page is usable, and how fast search answers.
//   node bench/browser.js SITE/PAGE.html [QUERY...]
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

/** A name, a misspelt one, a notation, a statement, prose, and what matches nothing, which scans everything. */
const defaultQueries = ['app_assoc', 'fold_rigth_app', '++', 'forall n m : nat', 'well founded relation', 'zqxjkwvy'];

/** The browser that CHROMIUM names, or one on PATH. */
export function findBrowser() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
}

export function launchBrowser() {
  const executablePath = findBrowser();
  if (!executablePath) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to its path.');
  const quiet = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--no-first-run', ...quiet] });
}

/**
 * All in milliseconds. `usable` runs from the start of navigation to the first frame after the page's script has set
 * it up, and is the median of `runs`. `searchReady` is the wait for search's data on first use. A keystroke's time
 * runs from its event until its results are laid out.
 */
export async function measureBrowser(file, { queries = defaultQueries, runs = 5 } = {}) {
  const browser = await launchBrowser();
  try {
    const usable = [];
    let page;
    for (let run = 0; run < runs; run++) {
      await page?.close();
      page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      await page.addInitScript(noteFirstUsableFrame);
      await page.goto(pathToFileURL(resolve(file)).href);
      usable.push(await page.evaluate(() => window.usable));
    }
    const searchReady = await page.evaluate(openSearch);
    const keystrokes = await page.evaluate(typeQueries, queries);
    return {
      usable: median(usable),
      searchReady,
      medianKeystroke: median(keystrokes),
      slowestKeystroke: Math.max(...keystrokes),
    };
  } finally {
    await browser.close();
  }
}

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

// These three run in the browser.

function noteFirstUsableFrame() {
  window.usable = new Promise((resolve) => {
    addEventListener('DOMContentLoaded', () =>
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now()))),
    );
  });
}

async function openSearch() {
  const start = performance.now();
  document.querySelector('[data-action="search"]').click();
  while (document.querySelector('.search-status').textContent.startsWith('Loading')) {
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
  return performance.now() - start;
}

async function typeQueries(queries) {
  const input = document.querySelector('.search input');
  const times = [];
  for (const query of queries) {
    for (let length = 1; length <= query.length; length++) {
      await new Promise((resolve) => setTimeout(resolve, 60));
      const start = performance.now();
      input.value = query.slice(0, length);
      input.dispatchEvent(new Event('input'));
      document.querySelector('.results').getBoundingClientRect();
      times.push(performance.now() - start);
    }
  }
  return times;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [file, ...queries] = process.argv.slice(2);
  if (!file || !existsSync(file)) {
    console.error('Usage: node bench/browser.js SITE/PAGE.html [QUERY...]');
    process.exit(2);
  }
  const times = await measureBrowser(file, queries.length > 0 ? { queries } : {});
  for (const [name, time] of Object.entries(times)) console.log(`${name.padEnd(17)}${time.toFixed(1).padStart(8)} ms`);
}
