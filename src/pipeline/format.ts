import type { Diagnostic } from '../source/diagnostic.js';
import type { Ledger } from '../store/ledger.js';
import type { Layout } from './layout.js';
import type { Draw, PageResult } from './make-page.js';
import type { PlannedPage } from './site-plan.js';

/** How a site is written: page by page, and then what all pages go into. */
export interface Format {
  /** Changes whenever it would draw the same page in the same layout otherwise. */
  key: string;
  /** The same, for what no page stands behind. */
  sharedKey: string;
  draw: Draw;
  /** Starts work that need not wait for the pages. */
  prepare?(layout: Layout): void;
  /** The files that drawing a page is likely to lead to. */
  pathsOf(page: PlannedPage, layout: Layout): string[];
  /** The same, for those that no page stands behind. */
  sharedPaths(layout: Layout): string[];
  /** `results` are by the pages' stems. `entry` is the file to open first. */
  finish(
    results: ReadonlyMap<string, PageResult>,
    layout: Layout,
    ledger: Ledger,
  ): Promise<{ entry?: string; diagnostics: Diagnostic[] }>;
}
