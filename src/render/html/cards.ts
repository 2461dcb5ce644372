import type { Card, CardsData } from '../../client/data.js';
import { targetKey, type Code, type Entry, type Page, type Text } from '../../document/tree.js';
import type { Target } from '../../glob/types.js';
import { anchorId, type Router } from '../router.js';
import { sourcePattern } from './addresses.js';
import { renderCode } from './code.js';
import { renderText } from './inline.js';
import { qualifiedName } from './names.js';
import type { HtmlOptions } from './options.js';

const longestStatement = 900;

/** The hover cards for what a page defines. They are shown on other pages, so nothing in them is relative to this one. */
export function cardsOf(page: Page, router: Router, { sourceUrl, utf8 = false }: HtmlOptions): CardsData {
  const source = sourceUrl && sourcePattern(sourceUrl, page.sourcePath);
  const data: CardsData = { library: page.name, source, statementsHtml: [], users: [], cards: [] };

  const userIndices = new Map<string, number | undefined>();
  const addUser = (user: Target) => {
    const key = targetKey(user);
    if (!userIndices.has(key)) {
      const href = router.href(user);
      const notation = /(?:^|\.):[^:]*:[^:]*:(.*)/.exec(user.name)?.[1];
      userIndices.set(key, href ? data.users.push([notation ?? (user.name || user.library), href]) - 1 : undefined);
    }
    return userIndices.get(key);
  };

  const excerptOf = createExcerpts();
  const statementIndices = new Map<Code, number>();
  const addStatement = (code: Code) => {
    if (!statementIndices.has(code))
      statementIndices.set(code, data.statementsHtml.push(renderCode(code, { utf8 })) - 1);
    return statementIndices.get(code)!;
  };

  const renderSummary = (summary: Text) =>
    renderText(selfContained(summary), { utf8, idPrefix: '', root: '', footnotes: [], passages: [], warn: () => {} });

  data.cards = page.entries.map((entry): Card => {
    const { name, kind, line, summary, usedBy } = entry;
    const users = usedBy.map(addUser).filter((index) => index !== undefined);
    const summaryHtml = summary.length > 0 ? renderSummary(summary) : '';
    return [anchorId(name), qualifiedName(entry), kind, line, addStatement(excerptOf(entry)), summaryHtml, users];
  });
  return data;
}

/**
 * A function that gives an entry's statement, cut to a length that a card can show. Of a long sentence that defines
 * many names, such as a type's constructors, it takes the part that starts at the entry's own.
 */
export function createExcerpts(): (entry: Entry) => Code {
  const positions = new Map<Code, Map<string | undefined, number>>();
  return ({ statement, name }) => {
    if (endOfExcerpt(statement, 0) === statement.length) return statement;
    if (!positions.has(statement)) {
      positions.set(statement, new Map(statement.map(({ anchors }, index) => [anchors?.[0], index])));
    }
    const own = positions.get(statement)!.get(name) ?? 0;
    const start = own < endOfExcerpt(statement, 0) / 2 ? 0 : own;
    const end = endOfExcerpt(statement, start);
    return [
      ...(start > 0 ? [{ text: '… ' }] : []),
      ...statement.slice(start, end),
      ...(end < statement.length ? [{ text: ' …' }] : []),
    ];
  };
}

function endOfExcerpt(code: Code, start: number): number {
  let end = start;
  for (let length = 0; end < code.length && (length += code[end]!.text.length) <= longestStatement;) end++;
  return end;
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
