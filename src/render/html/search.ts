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

/** Each page has a line, so that one can be replaced without parsing the rest. */
export function searchScript(pages: readonly SearchPage[]): string {
  return dataScript(`[\n${pages.map((page, number) => `${searchLine(page, number)}\n`).join('')}]`);
}

/** The script, with other data for the pages of these numbers. */
export function withSearchPages(script: string, pages: readonly { number: number; search?: SearchPage }[]): string {
  const lines = script.split('\n');
  for (const { number, search } of pages) lines[number + 1] = searchLine(search!, number);
  return lines.join('\n');
}

const searchLine = (page: SearchPage, number: number): string => (number > 0 ? ',' : '') + JSON.stringify(page);

function oneLine(text: string): string {
  return text.replace(/\s{2,}|[\n\t]/g, ' ');
}
