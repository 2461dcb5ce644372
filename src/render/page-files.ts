import { fileStem } from '../document/page-names.js';
import type { Page, Site } from '../document/tree.js';
import type { Diagnostic } from '../source/diagnostic.js';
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
  if (fileName !== undefined)
    return { files: [{ path: fileName, content: site.pages.map(write).join('\n') }], diagnostics: [] };
  const files = site.pages.map((page) => ({ path: fileStem(page) + extension, content: write(page) }));
  return { files, diagnostics: movedWarnings(site, extension) };
}

/** Says where the libraries are whose files do not have their names. */
export function movedWarnings(
  { pages }: { pages: readonly Pick<Page, 'name' | 'movedTo'>[] },
  extension: string,
): Diagnostic[] {
  return pages
    .filter(({ movedTo }) => movedTo !== undefined)
    .map(({ name, movedTo }) => ({
      severity: 'warning',
      message: `Another page is called ${name}${extension}, letter case aside, so the library ${name} is written to ${movedTo}${extension}.`,
    }));
}
