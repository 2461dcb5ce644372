import type { CodeToken, Output } from '../../document/tree.js';
import type { Target } from '../../links/types.js';
import { escapeHtml } from './escape.js';
import type { Highlighter } from './languages.js';
import type { Typesetter } from './math.js';

/** What writing code needs. */
export interface CodeContext {
  /** A link's `href`, escaped. Without it, nothing is linked. */
  href?: (target: Target) => string | undefined;
  /** The address, escaped, by which the card of another project's name is found, if its link does not say. */
  cardOf?: (target: Target) => string | undefined;
  /** What the page's ids start with. Without it, no anchor is written. */
  idPrefix?: string;
  utf8: boolean;
  /** The HTML of the tokens so far. It holds for these very settings, so a changed copy must leave it out. */
  rendered?: Map<CodeToken, string>;
}

/** What writing one page needs, and what it collects on the way. */
export interface PageContext extends CodeContext {
  idPrefix: string;
  /** The way from the page to the site's top folder: empty, or `../`. */
  root: string;
  /** Where an author's link leads, if not where it says. */
  redirect?: (url: string) => string | undefined;
  typeset?: Typesetter;
  highlight?: Highlighter;
  warn(message: string): void;
  /** Absent if the page has no script to show them. */
  states?: { add(state: Output): number };
  /** How many links of the author's own HTML are open at this point. */
  rawLinks?: { open: number };
  footnotes: string[];
  /** The page's prose, for search. */
  passages: Passage[];
}

export interface Passage {
  id: string;
  text: string;
  isHeading: boolean;
}

/** Remembers the answers of `href`, escaped: a page links to few targets, many times each. */
export function cacheLinks(href: (target: Target) => string | undefined): (target: Target) => string | undefined {
  const known = new Map<Target, string>();
  return (target) => {
    let escaped = known.get(target);
    if (escaped === undefined) known.set(target, (escaped = escapeHtml(href(target) ?? '')));
    return escaped || undefined;
  };
}
