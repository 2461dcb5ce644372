import { existsSync, readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { htmlImage } from '../document/prose.js';
import type { Block, Page } from '../document/tree.js';
import { visitPageProse } from '../document/walk.js';
import { isFile, isInside, realPath } from '../project/folders.js';
import { defaultIndexName, graphFile, interfaceFolder, sourceHref } from '../render/html/addresses.js';
import { decodeUrl } from '../render/prose-links.js';
import { pageFile } from '../render/router.js';
import { reading } from '../source/read.js';
import type { OutputFile } from '../source/write.js';
import { changeMarkAt } from '../store/files.js';
import type { PlannedPage, SitePlan } from './site-plan.js';

/** As in `A.v#L12`. A page has no anchors for lines. */
const forgeLine = /^#(?:L|lines-|n)?\d+(?:$|[-:C])/;

const imageName = /\.(?:png|jpe?g|gif|svg|webp|avif|pdf)$/i;

/** With no `url`, only the text is shown. `image` is the path from the project's root of what must be copied there. */
export type UrlLocator = (
  url: string,
  from: string,
  role: 'link' | 'image' | 'html-image',
) => { url?: string; image?: string; warning?: string };

/** Turns the relative URLs in prose, which name files of the project, into those of the site. */
export function createUrlLocator(planned: readonly PlannedPage[], project: SitePlan['project']): UrlLocator {
  if (!project) return (url) => ({ url });
  const { root, sourceUrl } = project;
  const moved = new Map(planned.flatMap(({ name, movedTo }) => (movedTo === undefined ? [] : [[name, movedTo]])));
  const pages = new Map(planned.flatMap(({ stem, sources }) => sources.map(({ path }) => [path, stem])));
  const pageFiles = new Set([graphFile, ...['index', 'toc', defaultIndexName, ...pages.values()].map(pageFile)]);

  return (url, from, role) => {
    if (/^(?:[a-z][a-z\d+.-]*:|\/\/|#)/i.test(url)) return { url };
    const [, written = '', fragment = ''] = /^([^?#]*)(?:\?[^#]*)?(#.*)?$/s.exec(url) ?? [];
    // As on a forge, a leading slash means the project's root.
    const path = posix.join(
      written.startsWith('/') ? '.' : posix.dirname(from),
      decodeUrl(written).replaceAll('\0', ''),
    );
    const file = realPath(resolve(root, path));
    if (role === 'link') {
      const page = pages.get(path);
      if (page !== undefined)
        return {
          url: encodeURIComponent(pageFile(page)) + (/\.vi?$/.test(path) && forgeLine.test(fragment) ? '' : fragment),
        };
      // One that leaves the project may lead to something beside the site.
      if (pageFiles.has(written.replace(interfaceFolder, '') || 'index.html') || !isInside(root, file)) return { url };
      const [, folder = '', name = ''] = /^(interface\/)?(.*)\.html$/.exec(decodeUrl(written)) ?? [];
      if (moved.has(name)) return { url: folder + encodeURIComponent(pageFile(moved.get(name)!)) + fragment };
      if (existsSync(file)) return { url: sourceUrl && sourceHref(sourceUrl, path) };
      return { warning: `The link "${url}" leads to no page or file, so only its text is shown.` };
    }
    const fault =
      !isInside(root, file) || path.startsWith('../')
        ? 'lies outside the project'
        : !isFile(file)
          ? 'does not exist'
          : !imageName.test(file)
            ? 'is not an image file'
            : undefined;
    // The author of raw HTML may put its images beside the pages by other means.
    if (fault && role === 'html-image') return {};
    if (fault) return { warning: `The image "${url}" ${fault}, so only its description is shown.` };
    // A name that starts with a dot, such as .github, would be left out when the site is uploaded.
    const inSite = `images/${path.replace(/[^\w./-]|(?<=^|\/)\./g, (character) => `_${character.charCodeAt(0).toString(16)}`)}`;
    return { url: inSite, image: path };
  };
}

/** Where an image lies in the site, and where in the project. */
export interface Image {
  path: string;
  source: string;
}

/** Of the `located` images, by their URLs, those that a view's page shows. One in a hidden comment stays unpublished. */
export function shownImages(page: Page, located: ReadonlyMap<string, string>, view: number, isHtml: boolean): Image[] {
  const shown: Image[] = [];
  if (located.size === 0) return shown;
  visitImages(page.blocks, (url, isRaw) => {
    // Raw HTML is written as it stands, so the second view needs its images in its own folder.
    const folder = isRaw && view > 0 ? interfaceFolder : '';
    if (located.has(url) && (isHtml || !isRaw)) shown.push({ path: folder + url, source: located.get(url)! });
  });
  return shown;
}

/** Each once. */
export function imagesOf(pages: Iterable<{ images: Image[] }>): Image[] {
  return [...new Map([...pages].flatMap(({ images }) => images).map((image) => [image.path, image])).values()];
}

export const imageKey = (root: string, { source }: Image): string => `${source} ${changeMarkAt(resolve(root, source))}`;

export const readImage = (root: string, { path, source }: Image): OutputFile => ({
  path,
  content: reading(source, () => readFileSync(resolve(root, source))),
});

function visitImages(blocks: readonly Block[], visit: (url: string, isRaw: boolean) => void): void {
  const visitRaw = ({ format, text }: { format: string; text: string }): void => {
    if (format === 'html') for (const [, , url] of text.matchAll(htmlImage)) visit(url!, true);
  };
  visitPageProse(blocks, {
    block(inner) {
      if (inner.kind === 'raw-block') visitRaw(inner);
    },
    inline(node) {
      if (node.kind === 'image') visit(node.url, false);
      else if (node.kind === 'raw') visitRaw(node);
    },
  });
}
