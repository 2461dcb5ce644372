import type { Card, CardsData } from '../../client/data.js';
import type { Code, Page, Text } from '../../document/tree.js';
import { notationLabel } from '../../links/notations.js';
import { utf8Of } from '../../source/bytes.js';
import { append } from '../../source/group.js';
import type { Uses } from '../../summary/page-summary.js';
import { anchorId } from '../router.js';
import { qualifiedName } from '../wording.js';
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
export function cardsOf(page: Page, { sourceUrl, utf8 = false }: HtmlOptions): CardsData {
  const source = sourceUrl && sourcePattern(sourceUrl, page.sourcePath);
  const data: CardsData = { library: page.name, source, statementsHtml: [], users: [], cards: [] };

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
    return [anchorId(name), qualifiedName(entry), kind, line, addStatement(entry.statement), summaryHtml, []];
  });
  return data;
}

/**
 * The script with a page's cards. `head` is the JSON of the rest of their data, which is most of it, and is not
 * decoded. `users` are the pages that mention its definitions, in reading order.
 */
export function cardsScript(
  head: Uint8Array,
  cards: Card[],
  users: readonly { href: string; uses: Uses }[],
): Uint8Array {
  type User = { name: string; href: string; index?: number };
  const usersByName = new Map<string, User[]>();
  for (const { href, uses } of users) {
    for (const names of uses) {
      const user = { name: names[0], href, index: undefined };
      for (let at = 1; at < names.length; at++) append(usersByName, names[at]!, user);
    }
  }
  const usersOf = new Map([...usersByName].map(([name, own]) => [anchorId(name), own]));
  const listed: CardsData['users'] = [];
  const add = ({ name, href }: User): number => {
    const notation = name.includes(':') && /(?<=^|\.):[^:]*:[^:]*:.*/.exec(name)?.[0];
    return listed.push([notation ? notationLabel(notation) : name, `${href}#${anchorId(name)}`]) - 1;
  };
  for (const card of cards) card[6] = (usersOf.get(card[0]) ?? []).map((user) => (user.index ??= add(user)));
  const [before, after] = dataScript('\0').split('\0');
  const tail = `,${JSON.stringify({ users: listed, cards }).slice(1)}${after}`;
  return Buffer.concat([Buffer.from(before!), head.subarray(0, -1), utf8Of(tail)]);
}

/** Without what needs its own page: footnotes, pictures, and raw HTML, which may be half of an element. */
function selfContained(text: Text): Text {
  return text.flatMap((inline): Text => {
    if (inline.kind === 'raw' || inline.kind === 'footnote' || inline.kind === 'image') return [];
    if (inline.kind === 'math') return [{ kind: 'verbatim', text: inline.tex }];
    if (inline.kind === 'link') return selfContained(inline.content);
    return ['content' in inline ? { ...inline, content: selfContained(inline.content) } : inline];
  });
}
