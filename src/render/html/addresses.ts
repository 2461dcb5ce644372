import { fileStem, homeName } from '../../document/page-names.js';
import type { Page } from '../../document/tree.js';
import { pageFile, safeUrl } from '../router.js';

// The names of tsqdoc's own files have a hyphen, which no library's name has.
export const defaultIndexName = 'index-names';
export const dependenciesIndexName = 'index-dependencies';
export const graphFile = 'dependency-graph.html';
export const hierarchyFile = 'class-hierarchy.html';
export const assumptionsFile = 'all-assumptions.html';
export const homeFile = pageFile(homeName);
export const interfaceFolder = 'interface/';

/** Where a style sheet, a script or a font is written. The script's `loadSiteData` follows the same rule. */
export function assetFile(path: string, { flat }: { flat?: boolean }): string {
  return flat ? `tsqdoc-${path.replaceAll('/', '-')}` : `tsqdoc-assets/${path}`;
}

type Named = Pick<Page, 'kind' | 'name' | 'movedTo'>;

export function fileOf(page: Named): string {
  return page.kind === 'front' ? homeFile : pageFile(fileStem(page));
}

export const statesFile = (page: Named): string => fileOf(page).replace(/html$/, 'states.js');

export function hrefOf(page: Named): string {
  return encodeURIComponent(fileOf(page));
}

/** An id for an element of tsqdoc's own. No anchor of a name or a heading has a tilde. */
export function ownId(name: string | number): string {
  return `~${name}`;
}

/** The address of a source file on the forge, in which `{line}` is left to fill in. Empty if it is unsafe. */
export function sourcePattern(sourceUrl: string, path: string): string {
  const pattern = sourceUrl.includes('{path}') ? sourceUrl : `${sourceUrl.replace(/\/$/, '')}/{path}#L{line}`;
  return (safeUrl(pattern) ?? '').replaceAll('{path}', path.split('/').map(encodeURIComponent).join('/'));
}

export function sourceHref(sourceUrl: string, path: string): string {
  return sourcePattern(sourceUrl, path)
    .replace(/#[^#]*\{line\}.*/, '')
    .replaceAll('{line}', '1');
}
