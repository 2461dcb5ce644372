import type { SearchPage } from '../../client/data.js';
import type { Page } from '../../document/tree.js';
import { anchorId } from '../router.js';
import { hrefOf } from './addresses.js';
import { createExcerpts } from './cards.js';
import type { Passage } from './context.js';
import { qualifiedName } from './names.js';
import { codeWords } from './words.js';

/** What search knows of a page. It is plain text and no index: the browser scans it faster than it could load one. */
export function searchPageOf(page: Page, passages: Passage[]): SearchPage {
  const excerptOf = createExcerpts();
  return {
    href: hrefOf(page),
    title: page.title,
    library: page.kind === 'library' ? page.name : '',
    names: page.entries
      .filter(({ kind }) => kind !== 'binder')
      .map((entry) => {
        const [name, id] = [qualifiedName(entry), anchorId(entry.name)];
        return [name, entry.kind, codeWords(excerptOf(entry)), id === name ? '' : id];
      }),
    passages: passages.map(({ id, text, isHeading }) => [id, text, isHeading ? 1 : 0]),
  };
}
