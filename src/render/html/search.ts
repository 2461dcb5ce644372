import type { PatternsData, SearchPage } from '../../client/data.js';
import { codeText } from '../../document/highlight.js';
import type { Page } from '../../document/tree.js';
import { anchorId } from '../router.js';
import { plainInlines, qualifiedName } from '../wording.js';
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
    ...(page.isDependency && { isDependency: true }),
    names: page.entries
      .filter(({ kind }) => kind !== 'binder')
      .map((entry) => {
        const [name, id] = [qualifiedName(entry), anchorId(entry.name)];
        // The sentence that makes a name may not even mention it.
        const statement = entry.generated && entry.type ? `${name} : ${entry.type}` : codeText(entry.statement);
        // Any other summary is a passage of its own, which leads to the definition too.
        const text = entry.isInGlossary ? `${plainInlines(entry.summary)} · ${statement}` : statement;
        const row: SearchPage['names'][number] = [name, entry.kind, oneLine(text), id === name ? '' : id];
        if (entry.isPlumbing) row[4] = 1;
        return row;
      }),
    passages: passages.map(({ id, text, isHeading }) => [id, oneLine(text), isHeading ? 1 : 0]),
  };
}

export const searchFile = (options: HtmlOptions): string => assetFile('search.js', options);

export const patternsFile = (options: HtmlOptions): string => assetFile('patterns.js', options);

/** `pages` are the JSON of each `SearchPage`. */
export const searchScript = (pages: readonly Uint8Array[]): Uint8Array => scriptWith('[\n\0]', pages);

/** `libraries` are the JSON of each `SearchedLibrary`. */
export const patternsScript = (syntax: PatternsData['syntax'], libraries: readonly Uint8Array[]): Uint8Array =>
  scriptWith(`{"syntax":${JSON.stringify(syntax)},"libraries":[\n\0]}`, libraries);

/** The items go at the NUL in `json`, each on a line. */
function scriptWith(json: string, items: readonly Uint8Array[]): Uint8Array {
  const [before, after] = dataScript(json)
    .split('\0')
    .map((text) => Buffer.from(text));
  const [comma, lineEnd] = [Buffer.from(','), Buffer.from('\n')];
  return Buffer.concat([
    before!,
    ...items.flatMap((item, at) => (at > 0 ? [comma, item, lineEnd] : [item, lineEnd])),
    after!,
  ]);
}

function oneLine(text: string): string {
  return text.replace(/\s{2,}|[\n\t]/g, ' ');
}
