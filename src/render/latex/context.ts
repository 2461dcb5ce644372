import type { Page } from '../../document/tree.js';
import type { AddressFinder } from '../prose-links.js';
import type { Router } from '../router.js';
import { escapeLabel, type Unmapped } from './escape.js';

/** What a chapter needs to know of the rest of its site. */
export interface Surroundings {
  libraries: ReadonlySet<string>;
  router: Router;
  findAddress: AddressFinder;
  /** Whether the document has the other pages too, so that links can reach them. */
  reachesOthers: boolean;
}

/** What the writing of one chapter needs, and what it finds out. */
export interface Document extends Surroundings {
  /** The labels that the index lists, whose page numbers must be recorded. */
  indexed: ReadonlySet<string>;
  unmapped: Unmapped;
  safe: boolean | undefined;
  /** Prepares the author's own LaTeX for this file. */
  raw(latex: string): string;
}

/** Where in the document something stands. */
export interface Context extends Document {
  page: Page;
  /** Added to the level of each heading. */
  headingShift: number;
  /** How many lists and quotes are open. */
  listDepth: number;
  /** Inside a link, or in text that is copied to the contents. */
  noLinks?: boolean;
  /** Inside a box or a footnote, from which TeX would lose a footnote. */
  noFootnotes?: boolean;
  noImages?: boolean;
}

/** The label of an anchor of a page, or with an empty name, of the page. */
export function labelOf(
  site: Pick<Surroundings, 'libraries'>,
  page: Pick<Page, 'kind' | 'name'>,
  name: string,
): string {
  if (page.kind !== 'library') return escapeLabel(`guide:${page.name}:${name}`);
  if (name === '') return escapeLabel(page.name);
  const full = `${page.name}.${name}`;
  // The module B of a library A, beside a library A.B.
  return escapeLabel(site.libraries.has(full) ? `${full}:module` : full);
}

export const headingLabel = (page: Pick<Page, 'name'>, anchor: string): string =>
  escapeLabel(`heading:${page.name}:${anchor}`);
