import type { SearchPage } from '../../client/data.js';
import { codeText } from '../../document/highlight.js';
import type { Page } from '../../document/tree.js';
import { anchorId } from '../router.js';
import { qualifiedName } from '../wording.js';
import { hrefOf } from './addresses.js';
import type { Passage } from './context.js';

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

function oneLine(text: string): string {
  return text.replace(/\s{2,}|[\n\t]/g, ' ');
}
