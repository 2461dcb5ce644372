import type { SearchPage } from '../../client/data.js';
import { codeText } from '../../document/highlight.js';
import type { Page } from '../../document/tree.js';
import { anchorId } from '../router.js';
import { qualifiedName } from '../wording.js';
import { assetFile, hrefOf } from './addresses.js';
import type { Passage } from './context.js';
import { dataScript } from './frame.js';
import type { HtmlOptions } from './options.js';

/** What search knows of a page. It is plain text and no index: the browser scans it faster than it could load one. */
export function searchPageOf(page: Page, passages: Passage[]): SearchPage {
  return {
    href: hrefOf(page),
    title: page.title,
    library: page.kind === 'library' ? page.name : '',
    names: page.entries
      .filter(({ kind }) => kind !== 'binder')
      .map((entry) => {
        const [name, id] = [qualifiedName(entry), anchorId(entry.name)];
        return [name, entry.kind, oneLine(codeText(entry.statement)), id === name ? '' : id];
      }),
    passages: passages.map(({ id, text, isHeading }) => [id, oneLine(text), isHeading ? 1 : 0]),
  };
}

export const searchFile = (options: HtmlOptions): string => assetFile('search.js', options);

/** `pages` are the JSON of each `SearchPage`. Each has a line. */
export function searchScript(pages: readonly Uint8Array[]): Uint8Array {
  const [before, after] = dataScript('[\n\0]')
    .split('\0')
    .map((text) => Buffer.from(text));
  const [comma, lineEnd] = [Buffer.from(','), Buffer.from('\n')];
  return Buffer.concat([
    before!,
    ...pages.flatMap((page, at) => (at > 0 ? [comma, page, lineEnd] : [page, lineEnd])),
    after!,
  ]);
}

function oneLine(text: string): string {
  return text.replace(/\s{2,}|[\n\t]/g, ' ');
}
