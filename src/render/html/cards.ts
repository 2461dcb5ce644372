import type { Card, CardsData } from '../../client/data.js';
import type { Code, Page, Text } from '../../document/tree.js';
import { notationLabel } from '../../links/notations.js';
import type { Target } from '../../links/types.js';
import { anchorId, type Router } from '../router.js';
import { qualifiedName } from '../wording.js';
import { sourcePattern } from './addresses.js';
import { renderCode } from './code.js';
import { renderText } from './inline.js';
import type { HtmlOptions } from './options.js';

/** The hover cards for what a page defines. They are shown on other pages, so nothing in them is relative to this one. */
export function cardsOf(page: Page, router: Router, { sourceUrl, utf8 = false }: HtmlOptions): CardsData {
  const source = sourceUrl && sourcePattern(sourceUrl, page.sourcePath);
  const data: CardsData = { library: page.name, source, statementsHtml: [], users: [], cards: [] };

  const userIndices = new Map<Target, number | undefined>();
  const addUser = (user: Target) => {
    if (!userIndices.has(user)) {
      const href = router.href(user);
      const notation = /(?<=^|\.):[^:]*:[^:]*:.*/.exec(user.name)?.[0];
      const label = notation ? notationLabel(notation) : user.name || user.library;
      userIndices.set(user, href ? data.users.push([label, href]) - 1 : undefined);
    }
    return userIndices.get(user);
  };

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
    return [anchorId(name), qualifiedName(entry), kind, line, addStatement(entry.statement), summaryHtml, users];
  });
  return data;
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
