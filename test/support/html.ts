import { load } from 'cheerio';
import { posix } from 'node:path';
import { assembleSite } from '../../src/commands/coqdoc/site.js';
import { findInProse } from '../../src/links/symbols.js';
import { Helper } from '../../src/pipeline/helper.js';
import { htmlFormat } from '../../src/pipeline/html.js';
import { homeOf } from '../../src/pipeline/site-plan.js';
import { writeSite } from '../../src/pipeline/site.js';
import { loadTheme } from '../../src/pipeline/theme.js';
import { renderSingleDocument } from '../../src/render/html/single.js';
import { sourceOfText } from '../../src/source/source.js';
import { Ledger } from '../../src/store/ledger.js';
import { libraryFile, link, summariesOf } from './linked.js';

const status = { kind: 'unchecked', note: 'Not checked.' };

/** Stands in for glob data: each name that is not a definition refers to what it would mean in prose. */
async function linkedBySpelling(files) {
  const linked = await link(files);
  return Promise.all(
    files.map(async ({ path, library }) => {
      const text = await linked.textOf(path);
      const { source, tokens } = text.parsed;
      const defined = new Set(text.linked.definitions.map(({ start }) => start));
      const entries = [...tokens].flatMap(({ kind, start, end }) => {
        const found = kind === 'name' && !defined.has(start) && findInProse(text, start, source.text.slice(start, end));
        const cited = found && (found.name ? { kind: 'def', name: found.name } : { kind: 'lib', name: '' });
        return found ? { role: 'reference', library: found.library, path: '', start, end, ...cited } : [];
      });
      return libraryFile(path, library, source.text, entries);
    }),
  );
}

/** The library `Lib`, from a record of paths and texts. No checker runs: names link by their spelling. */
export async function projectOf(texts, views = ['full'], options = {}) {
  const sources = Object.entries(texts).map(([path, text]) => {
    const name = path.replace(/\.\w+$/, '').replaceAll('/', '.');
    const source = sourceOfText(path, text);
    if (name === 'README') return { kind: 'front', path, name: 'index', source, status };
    if (path.endsWith('.md')) return { kind: 'guide', path, name, source, status };
    const requires = [...text.matchAll(/^Require ([\w.]+)\.$/gm)].map(([, library]) => library);
    return { kind: 'library', path, name: `Lib.${name}`, status, requires };
  });
  const guides = sources.filter(({ source }) => source);
  const files = sources.filter(({ source }) => !source).map(({ path, name }) => libraryFile(path, name, texts[path]));
  const plan = { title: 'Title', views, home: homeOf(guides), sources };
  return { plan, guides, summaries: summariesOf(await linkedBySpelling(files), options) };
}

/** Renders a project, or texts as `projectOf` takes them. `change` gets each page before it is drawn. */
export async function render(input, options = {}, change = () => {}) {
  const { plan, guides, summaries } = input.plan ? input : await projectOf(input);
  const html = htmlFormat({ theme: loadTheme(), ...options });
  const draw = (pages, context) => {
    for (const { page } of pages) change(page);
    return html.draw(pages, context);
  };
  const files = [];
  const destination = {
    expect() {},
    finish() {},
    holds: () => false,
    write: (some) => (files.push(...some), marksOf(some)),
  };
  const { diagnostics } = await writeSite({
    plan: { ...plan, format: { kind: 'html', options } },
    ...{ guides, summaries, helper: new Helper(summaries, 1), format: { ...html, draw } },
    ledger: new Ledger(summaries.store, destination, ''),
  });
  return inspect({ files, diagnostics });
}

const marksOf = (files) => Object.fromEntries(files.map(({ path }) => [path, '']));

/** Renders Coq files as the one document `all.html`. */
export async function renderAsOne(texts, options = {}) {
  const { plan, summaries } = await projectOf(texts);
  const { site } = await assembleSite(plan, summaries);
  return inspect(await renderSingleDocument(site, 'all.html', { theme: loadTheme(), ...options }));
}

/** `page` parses a page, and `data` a data script. */
function inspect({ files, diagnostics }) {
  const texts = new Map(files.map(({ path, content }) => [path, Buffer.from(content).toString()]));
  return {
    paths: [...texts.keys()],
    texts,
    diagnostics,
    page: (path) => load(texts.get(path)),
    data: (path) => JSON.parse(texts.get(path).replace(/^[^=]*=/, '')),
  };
}

export const textsOf = ($, selector) => [...$(selector)].map((element) => $(element).text());
export const attributesOf = ($, selector, name) => [...$(selector)].map((element) => $(element).attr(name));

/** The repeated ids, and the links inside the output that lead nowhere. */
export function brokenLinks({ paths, page }) {
  const pages = new Map(paths.filter((path) => path.endsWith('.html')).map((path) => [path, page(path)]));
  const ids = new Map([...pages].map(([path, $]) => [path, attributesOf($, '[id]', 'id')]));
  return [...pages].flatMap(([path, $]) => {
    const urls = [...attributesOf($, '[href]', 'href'), ...attributesOf($, '[src]', 'src')];
    const dead = urls.filter((url) => {
      const [file, id] = url.split('#').map(decodeURIComponent);
      const target = file ? posix.join(posix.dirname(path), file) : path;
      return !/^\w+:/.test(url) && !(id ? ids.get(target)?.includes(id) : paths.includes(target));
    });
    const repeated = ids.get(path).filter((id, index, all) => all.indexOf(id) < index);
    return [...dead, ...repeated].map((fault) => `${path}: ${fault}`);
  });
}
