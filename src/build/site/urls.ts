import { existsSync, readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import type { DocumentOptions } from '../../document/input.js';
import { htmlImage } from '../../document/prose.js';
import type { Block, Site } from '../../document/tree.js';
import { isFile, isInside, realPath } from '../../project/folders.js';
import { defaultIndexName, graphFile, interfaceFolder, sourceHref } from '../../render/html/addresses.js';
import { pageFile } from '../../render/router.js';
import type { OutputFile } from '../../render/types.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { warningAt } from '../../source/position.js';
import { visitProse } from '../../syntax/markup/walk.js';
import type { Analysis } from '../checking/check.js';

const imageName = /\.(?:png|jpe?g|gif|svg|webp|avif|pdf)$/i;

export interface UrlLocator {
  locateUrl: NonNullable<DocumentOptions['locateUrl']>;
  /** The path in the project of each image, by its URL in the site. */
  images: Map<string, string>;
  /** Every file that a URL named, whether or not it exists; relative to the project. */
  mentioned: Set<string>;
  diagnostics: Diagnostic[];
}

/** Turns the relative URLs in prose, which name files of the project, into those of the site. */
export function createUrlLocator({ sources, libraries, guides }: Analysis): UrlLocator {
  const root = realPath(sources.project.root);
  const { sourceUrl } = sources.settings;
  const pages = new Map([
    ...libraries.map(({ path, library }) => [path, library] as const),
    ...guides.map(({ path, name }) => [path, name] as const),
  ]);
  const pageFiles = new Set([graphFile, ...['index', 'toc', defaultIndexName, ...pages.values()].map(pageFile)]);
  const images = new Map<string, string>();
  const mentioned = new Set<string>();
  const diagnostics: Diagnostic[] = [];

  const warn = (path: string, url: string, message: string): void => {
    const source =
      guides.find((guide) => guide.path === path)?.source ??
      libraries.find((each) => each.path === path)!.parsed.source;
    const start = Math.max(source.text.indexOf(url), 0);
    diagnostics.push(warningAt(source, { start, end: start + url.length }, message));
  };

  const locateUrl: UrlLocator['locateUrl'] = (url, from, role) => {
    if (/^(?:[a-z][a-z\d+.-]*:|\/\/|#)/i.test(url)) return url;
    const [, written = '', fragment = ''] = /^([^?#]*)(?:\?[^#]*)?(#.*)?$/s.exec(url) ?? [];
    // As on a forge, a leading slash means the project's root.
    const path = posix.join(written.startsWith('/') ? '.' : posix.dirname(from), decoded(written));
    const file = realPath(resolve(root, path));
    if (!pages.has(path)) mentioned.add(path);
    if (role === 'link') {
      const page = pages.get(path);
      if (page !== undefined) return encodeURIComponent(pageFile(page)) + (/\.vi?$/.test(path) ? '' : fragment);
      // One that leaves the project may lead to something beside the site.
      if (pageFiles.has(written.replace(interfaceFolder, '') || 'index.html') || !isInside(root, file)) return url;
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
    const inSite = `images/${path.replace(/[^\w./-]/g, (character) => `_${character.charCodeAt(0).toString(16)}`)}`;
    images.set(inSite, file);
    return inSite;
  };
  return { locateUrl, images, mentioned, diagnostics };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text).replaceAll('\0', '');
  } catch {
    return text;
  }
}

/** The files for those of the images that the sites show: one in a hidden comment stays unpublished. */
export function imageFiles({ images }: UrlLocator, sites: readonly Site[], isHtml: boolean): OutputFile[] {
  if (images.size === 0) return [];
  const shown = new Map<string, string>();
  const show = (url: string, folder = ''): void => void (images.has(url) && shown.set(folder + url, images.get(url)!));
  sites.forEach(({ pages }, number) => {
    // Raw HTML is written as it stands, so the second view needs its images in its own folder.
    const showRaw = ({ format, text }: { format: string; text: string }): void => {
      if (!isHtml || format !== 'html') return;
      for (const [, , url] of text.matchAll(htmlImage)) show(url!, number === 0 ? '' : interfaceFolder);
    };
    const visit = (block: Block): void => {
      if (block.kind === 'details') block.blocks.forEach(visit);
      if (block.kind !== 'prose') return;
      visitProse(block.blocks, {
        block(inner) {
          if (inner.kind === 'raw-block') showRaw(inner);
        },
        inline(node) {
          if (node.kind === 'image') show(node.url);
          else if (node.kind === 'raw') showRaw(node);
        },
      });
    };
    for (const page of pages) page.blocks.forEach(visit);
  });
  return [...shown].map(([path, file]) => ({ path, content: readFileSync(file) }));
}
