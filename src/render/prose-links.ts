import { fileStem } from '../document/page-names.js';
import type { Page } from '../document/tree.js';
import { visitPageProse } from '../document/walk.js';
import { anchorId } from './router.js';

/* For formats that put several pages in one document, where an author's link to a page must become one within it. */

/** A heading's anchor, or an anchor name. */
type Spot = { heading: string; name?: undefined } | { name: string; heading?: undefined };

/** The pages by their file names without `.html`, and by their own names where those are not taken. */
export function byAddress(pages: readonly Page[]): Map<string, Page> {
  return new Map([
    ...pages.map((page) => [page.name, page] as const),
    ...pages.map((page) => [fileStem(page), page] as const),
  ]);
}

/**
 * What `Lib.File.html#name`, `guide.html` or `#heading` means on the page `from`. There is no `spot` if the address has
 * no fragment, or one that the page is not known to have.
 */
export function findAddress(
  url: string,
  from: Page,
  pages: ReadonlyMap<string, Page>,
): { page: Page; fragment: string; spot: Spot | undefined } | undefined {
  const found = /^(?:(?:\.\/)?([^/#]+)\.html)?(?:#(.*))?$/.exec(decodeUrl(url));
  if (!found) return undefined;
  const [, pageName = fileStem(from), fragment = ''] = found;
  const page = pages.get(pageName);
  return page && { page, fragment, spot: fragment ? spotsOf(page).get(fragment) : undefined };
}

export function decodeUrl(url: string): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}

const knownSpots = new WeakMap<Page, Map<string, Spot>>();

/** By each fragment that a link may use. */
function spotsOf(page: Page): ReadonlyMap<string, Spot> {
  if (knownSpots.has(page)) return knownSpots.get(page)!;
  const spots = new Map<string, Spot>();
  for (const name of page.anchors) spots.set(anchorId(name), { name }).set(name, { name });
  visitPageProse(page.blocks, {
    block(prose) {
      if (prose.kind !== 'heading' || !prose.anchor) return;
      for (const fragment of [prose.anchor, prose.label ?? prose.anchor])
        spots.set(fragment, { heading: prose.anchor });
    },
  });
  knownSpots.set(page, spots);
  return spots;
}
