import { textOfUtf8 } from '../source/bytes.js';
import type { Diagnostic } from '../source/diagnostic.js';
import type { Ledger } from '../store/ledger.js';
import type { Part, Store } from '../store/store.js';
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
  /** The files that drawing a page is sure to lead to. */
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

/** A part that a page has left in the cache is gone or damaged. */
export class LostPart extends Error {
  constructor() {
    super('The cache was changed during this run. Run again.');
  }
}

export function bytesOf(store: Store, part: Part | undefined): Buffer {
  const bytes = store.getPart(part!);
  if (!bytes) throw new LostPart();
  return bytes;
}

export const textOf = (store: Store, part: Part | undefined): string => textOfUtf8(bytesOf(store, part));

/** The caller vouches for the type. */
export const jsonOf = (store: Store, part: Part | undefined): unknown => JSON.parse(textOf(store, part));
