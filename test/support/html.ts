import { load } from 'cheerio';
import { posix } from 'node:path';
import { loadTheme } from '../../src/commands/build/theme.js';
import { assembleSites } from '../../src/document/site.js';
import { buildSymbolTable } from '../../src/links/symbols.js';
import { renderHtml } from '../../src/render/html/index.js';
import { sourceOfText } from '../../src/source/source.js';
import { parseFile } from '../../src/syntax/outline.js';

/** Sites of the library `Lib`, from a record of paths and texts. No checker runs: names link by their spelling. */
export async function sitesOf(texts, views = ['full'], options = {}) {
  const status = { kind: 'unchecked', note: 'Not checked.' };
  const files = Object.entries(texts).map(([path, text]) => {
    const source = sourceOfText(path, text);
    const name = path.replace(/\.\w+$/, '').replaceAll('/', '.');
    if (path.endsWith('.md')) return { kind: name === 'README' ? 'front' : 'guide', path, name, source, status };
    const requires = [...text.matchAll(/^Require ([\w.]+)\.$/gm)].map(([, library]) => library);
    return { kind: 'library', path, library: `Lib.${name}`, parsed: parseFile(source), status, requires };
  });
  const libraries = files.filter(({ kind }) => kind === 'library');
  const symbols = buildSymbolTable(libraries);
  for (const library of libraries) linkBySpelling(library, symbols);
  return (await assembleSites({ title: 'Title', files, symbols }, views, options)).sites;
}

/** Stands in for glob data: each name that is not a definition refers to what it would mean in prose. */
function linkBySpelling({ path, parsed }, symbols) {
  const { definitions, references } = symbols.files.get(path);
  for (const { kind, start, end } of parsed.tokens) {
    if (kind !== 'name' || definitions.some((definition) => definition.start === start)) continue;
    const found = symbols.resolveProse(path, start, parsed.source.text.slice(start, end));
    if (found) references.push({ start, end, kind: found.kind, target: { library: found.library, name: found.name } });
  }
}

/** Renders sites, or texts as `sitesOf` takes them. `page` parses a page, and `data` a data script. */
export async function render(input, options = {}) {
  const sites = Array.isArray(input) ? input : await sitesOf(input);
  const { files, diagnostics } = await renderHtml(sites, { theme: loadTheme(), ...options });
  const texts = new Map(files.map(({ path, content }) => [path, Buffer.from(content).toString()]));
  return {
    paths: files.map(({ path }) => path),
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
