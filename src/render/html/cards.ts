import type { Card, CardsData, User } from '../../client/data.js';
import type { Code, Page, Text } from '../../document/tree.js';
import { notationLabel } from '../../links/notations.js';
import type { Uses } from '../../summary/page-summary.js';
import { selfContained } from '../../syntax/markup/walk.js';
import { anchorId } from '../router.js';
import { qualifiedName, unstatedType } from '../wording.js';
import { assetFile, fileOf, sourcePattern } from './addresses.js';
import { renderCode } from './code.js';
import { dataScript } from './frame.js';
import { renderText } from './inline.js';
import type { HtmlOptions } from './options.js';

/** Where the cards of a page lie in its view's folder. */
export const cardsFile = (page: Parameters<typeof fileOf>[0], options: Pick<HtmlOptions, 'flat'>): string =>
  assetFile(`cards/${fileOf(page).replace(/html$/, 'js')}`, options);

/**
 * The hover cards for what a page defines, as yet without their users. They are shown on other pages, so nothing in
 * them is relative to this one.
 */
export function cardsOf(page: Page, { sourceUrl, utf8 = false }: HtmlOptions): Omit<CardsData, 'users'> {
  const source = page.isDependency ? undefined : sourceUrl && sourcePattern(sourceUrl, page.sourcePath);
  const data: Omit<CardsData, 'users'> = { library: page.name, source, statementsHtml: [], cards: [] };

  const codeContext = { utf8, rendered: new Map() };
  const statementIndices = new Map<Code, number>();
  const addStatement = (code: Code) => {
    if (!statementIndices.has(code))
      statementIndices.set(code, data.statementsHtml.push(renderCode(code, codeContext)) - 1);
    return statementIndices.get(code)!;
  };

  const renderSummary = (summary: Text) =>
    renderText(selfContained(summary), { utf8, idPrefix: '', root: '', footnotes: [], passages: [], warn: () => {} });

  data.cards = page.entries.map((entry): Card => {
    const { name, kind, line, summary } = entry;
    const summaryHtml = summary.length > 0 ? renderSummary(summary) : '';
    const card: Card = [anchorId(name), qualifiedName(entry), kind, line, addStatement(entry.statement), summaryHtml];
    const type = unstatedType(entry);
    if (type) card[6] = type;
    return card;
  });
  return data;
}

/** The JSON of what one page uses of a library, as the cards of that library have it. */
export function usersJson(href: string, uses: Uses): string {
  const users = uses.map(([name, ...used]): User => {
    const notation = name.includes(':') && /(?<=^|\.):[^:]*:[^:]*:.*/.exec(name)?.[0];
    const [id, label] = [anchorId(name), notation ? notationLabel(notation) : name];
    return [id, label === id ? '' : label, ...used.map(anchorId)];
  });
  return JSON.stringify([href, ...users] satisfies CardsData['users'][number]);
}

/** The script with a page's cards, from their JSON and the `usersJson` of the pages that use them, in reading order. */
export function cardsScript(cards: Uint8Array, users: readonly Uint8Array[]): Uint8Array {
  const [before, after] = dataScript('\0').split('\0');
  const comma = Buffer.from(',');
  return Buffer.concat([
    Buffer.from(before!),
    cards.subarray(0, -1),
    Buffer.from(',"users":['),
    ...users.flatMap((each, at) => (at > 0 ? [comma, each] : [each])),
    Buffer.from(`]}${after}`),
  ]);
}
