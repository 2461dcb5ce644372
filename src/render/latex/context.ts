import type { Page, Site } from '../../document/tree.js';
import type { Router } from '../router.js';
import { escapeLabel, type Unmapped } from './escape.js';

/** What the writing of one .tex file needs, and what it finds out. */
export interface Document {
  site: Site;
  router: Router;
  /** The pages that a link can reach, by name. */
  reachable: ReadonlyMap<string, Page>;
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
export function labelOf(site: Site, page: Page, name: string): string {
  if (page.kind !== 'library') return escapeLabel(`guide:${page.name}:${name}`);
  if (name === '') return escapeLabel(page.name);
  const full = `${page.name}.${name}`;
  // The module B of a library A, beside a library A.B.
  return escapeLabel(site.libraries.has(full) ? `${full}:module` : full);
}

export const headingLabel = (page: Page, anchor: string): string => escapeLabel(`heading:${page.name}:${anchor}`);
