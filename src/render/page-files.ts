import type { Page, Site } from '../document/tree.js';
import type { Rendered } from './types.js';

export interface TextOptions {
  /** The one file to write. Without it, each page has its own. */
  fileName?: string;
}

/** The pages in one file, or each in its own with this extension. */
export function pageFiles(
  site: Site,
  { fileName }: TextOptions,
  extension: string,
  write: (page: Page) => string,
): Rendered {
  const files =
    fileName === undefined
      ? site.pages.map((page) => ({ path: page.name + extension, content: write(page) }))
      : [{ path: fileName, content: site.pages.map(write).join('\n') }];
  return { files, diagnostics: [] };
}
