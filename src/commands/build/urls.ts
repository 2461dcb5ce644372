import { existsSync, readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import type { DocumentOptions } from '../../document/input.js';
import { movedLibraries } from '../../document/page-names.js';
import { htmlImage } from '../../document/prose.js';
import type { Block, Site } from '../../document/tree.js';
import { visitPageProse } from '../../document/walk.js';
import { isFile, isInside, realPath } from '../../project/folders.js';
import { defaultIndexName, graphFile, interfaceFolder, sourceHref } from '../../render/html/addresses.js';
import { decodeUrl } from '../../render/prose-links.js';
import { pageFile } from '../../render/router.js';
import type { OutputFile } from '../../render/types.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { append } from '../../source/group.js';
import { warningAt } from '../../source/position.js';
import { readGuides } from '../../checking/read-guides.js';
import type { Sources } from '../../project/read.js';

/** As in `A.v#L12`. A page has no anchors for lines. */
const forgeLine = /^#(?:L|lines-|n)?\d+(?:$|[-:C])/;

const imageName = /\.(?:png|jpe?g|gif|svg|webp|avif|pdf)$/i;

export interface UrlLocator {
  locateUrl: NonNullable<DocumentOptions['locateUrl']>;
  /** The path from the project's root of each image, by its URL in the site. */
  images: Map<string, string>;
  /** Every file that a URL named, whether or not it exists; relative to the project. */
  mentioned: Set<string>;
  diagnostics: Diagnostic[];
}

/** Turns the relative URLs in prose, which name files of the project, into those of the site. */
export function createUrlLocator(sources: Sources): UrlLocator {
  const { guides } = readGuides(sources);
  const root = realPath(sources.project.root);
  const { sourceUrl } = sources.settings;
  const home = guides.some(({ kind }) => kind === 'front') ? 'guide' : 'list';
  const moved = movedLibraries(
    sources.files.map(({ library }) => library),
    home,
  );
  const pages = new Map([
    ...sources.files.map(({ path, library }) => [path, moved.get(library) ?? library] as const),
    ...guides.map(({ path, name }) => [path, name] as const),
  ]);
  const pageFiles = new Set([graphFile, ...['index', 'toc', defaultIndexName, ...pages.values()].map(pageFile)]);
  const images = new Map<string, string>();
  const mentioned = new Set<string>();
  const diagnostics: Diagnostic[] = [];

  const warn = (path: string, url: string, message: string): void => {
    const { source } = [...guides, ...sources.files].find((each) => each.path === path)!;
    const start = Math.max(source.text.indexOf(url), 0);
    diagnostics.push(warningAt(source, { start, end: start + url.length }, message));
  };

  const locateUrl: UrlLocator['locateUrl'] = (url, from, role) => {
    if (/^(?:[a-z][a-z\d+.-]*:|\/\/|#)/i.test(url)) return url;
    const [, written = '', fragment = ''] = /^([^?#]*)(?:\?[^#]*)?(#.*)?$/s.exec(url) ?? [];
    // As on a forge, a leading slash means the project's root.
    const path = posix.join(
      written.startsWith('/') ? '.' : posix.dirname(from),
      decodeUrl(written).replaceAll('\0', ''),
    );
    const file = realPath(resolve(root, path));
    if (!pages.has(path)) mentioned.add(path);
    if (role === 'link') {
      const page = pages.get(path);
      if (page !== undefined)
        return encodeURIComponent(pageFile(page)) + (/\.vi?$/.test(path) && forgeLine.test(fragment) ? '' : fragment);
      // One that leaves the project may lead to something beside the site.
      if (pageFiles.has(written.replace(interfaceFolder, '') || 'index.html') || !isInside(root, file)) return url;
      const [, folder = '', name = ''] = /^(interface\/)?(.*)\.html$/.exec(decodeUrl(written)) ?? [];
      if (moved.has(name)) return folder + encodeURIComponent(pageFile(moved.get(name)!)) + fragment;
      if (existsSync(file)) return sourceUrl && sourceHref(sourceUrl, path);
      warn(from, url, `The link "${url}" leads to no page or file, so only its text is shown.`);
      return undefined;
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
    if (fault && role === 'html-image') return undefined;
    if (fault) {
      warn(from, url, `The image "${url}" ${fault}, so only its description is shown.`);
      return undefined;
    }
    // A name that starts with a dot, such as .github, would be left out when the site is uploaded.
    const inSite = `images/${path.replace(/[^\w./-]|(?<=^|\/)\./g, (character) => `_${character.charCodeAt(0).toString(16)}`)}`;
    images.set(inSite, path);
    return inSite;
  };
  return { locateUrl, images, mentioned, diagnostics };
}

/** By the source of each page that shows any: where each image lies in the site, and where in the project. */
export type ShownImages = Map<string, [inSite: string, inProject: string][]>;

/** An image in a hidden comment stays unpublished. */
export function shownImages({ images }: UrlLocator, sites: readonly Site[], isHtml: boolean): ShownImages {
  const shown: ShownImages = new Map();
  if (images.size === 0) return shown;
  sites.forEach(({ pages }, number) => {
    for (const { sourcePath, blocks } of pages) {
      visitImages(blocks, (url, isRaw) => {
        // Raw HTML is written as it stands, so the second view needs its images in its own folder.
        const folder = isRaw && number > 0 ? interfaceFolder : '';
        if (images.has(url) && (isHtml || !isRaw)) append(shown, sourcePath, [folder + url, images.get(url)!]);
      });
    }
  });
  return shown;
}

export function imageFiles(root: string, shown: ShownImages): OutputFile[] {
  const images = new Map([...shown.values()].flat());
  return [...images].map(([path, file]) => ({ path, content: readFileSync(resolve(root, file)) }));
}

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
