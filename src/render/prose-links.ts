import { fileStem } from '../document/page-names.js';
import { surveyPage, type Heading } from '../document/survey.js';
import type { Page, PageAddress } from '../document/tree.js';
import { anchorId } from './router.js';

/* For formats that put several pages in one document, where an author's link to a page must become one within it. */

/** A heading's anchor, or an anchor name. */
type Spot = { heading: string; name?: undefined } | { name: string; heading?: undefined };

/** What a link within the site names. It has no `spot` if it has no fragment, or one that the page lacks. */
export interface Address {
  page: Pick<Page, 'kind' | 'name' | 'movedTo'>;
  fragment: string;
  spot?: Spot;
}

/** All that a fragment may name on a page. */
export interface Spots {
  anchors: Iterable<string>;
  headings: readonly Pick<Heading, 'anchor' | 'label'>[];
}

/** Says what `Lib.File.html#name`, `guide.html` or `#heading` means on the page whose file has the stem `from`. */
export type AddressFinder = (url: string, from: string) => Address | undefined;

export function addressFinder<P extends PageAddress>(pages: readonly P[], spotsOf: (page: P) => Spots): AddressFinder {
  // By their file names without `.html`, and by their own names where those are not taken.
  const byName = new Map([
    ...pages.map((page) => [page.name, page] as const),
    ...pages.map((page) => [fileStem(page), page] as const),
  ]);
  const known = new Map<P, Map<string, Spot>>();
  return (url, from) => {
    const found = /^(?:(?:\.\/)?([^/#]+)\.html)?(?:#(.*))?$/.exec(decodeUrl(url));
    const page = found && byName.get(found[1] ?? from);
    if (!page) return undefined;
    const { kind, name, movedTo } = page;
    const fragment = found[2] ?? '';
    if (fragment && !known.has(page)) known.set(page, byFragment(spotsOf(page)));
    return { page: { kind, name, movedTo }, fragment, spot: fragment ? known.get(page)!.get(fragment) : undefined };
  };
}

export const spotsOfPage = (page: Page): Spots => ({ anchors: page.anchors, headings: surveyPage(page).headings });

function byFragment({ anchors, headings }: Spots): Map<string, Spot> {
  const spots = new Map<string, Spot>();
  for (const name of anchors) spots.set(anchorId(name), { name }).set(name, { name });
  for (const { anchor, label = anchor } of headings)
    spots.set(anchor, { heading: anchor }).set(label, { heading: anchor });
  return spots;
}

export function decodeUrl(url: string): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}
