import { limits } from '../../../source/limits.js';
import { slugOf } from '../slugs.js';
import type { Inline, Prose } from '../tree.js';
import { plainText } from '../walk.js';
import { bodyAfter, dedented, endOfIndented, indentOf, isEmpty, nameOf, textOf, warnOnce } from './document.js';
import type { Line, RestDocument } from './document.js';
import { defineTarget, explicitBlocks } from './explicit.js';
import { inlinesOf } from './inline.js';
import { readTable } from './tables.js';

/** Reads what starts at a line, if it is of the reader's kind. `end` is the index of the line after it. */
type Reader = (
  lines: readonly Line[],
  at: number,
  document: RestDocument,
) => { blocks: Prose[]; end: number } | undefined;

const adornment = /^([!-/:-@[-`{-~])\1+$/;
const bullet = /^[-*+•‣⁃](?: +|$)/;
const enumerator = /^(?:\((\d{1,6}|#|[a-zA-Z])\)|(\d{1,6}|#|[a-zA-Z])[.)])(?: +|$)/;
const field = /^:((?:[^:`\s]|[^:`\s][^:`]*[^:`\s])):(?: +|$)/;

/** `lines` have no margin. */
export function readBlocks(lines: readonly Line[], document: RestDocument): Prose[] {
  if (document.depth >= limits.nesting / 4) {
    if (lines[0]) warnOnce(document, 'depth', lines[0], 'Blocks nest deeper here than the limit, so the rest is text.');
    return [{ kind: 'verbatim-block', text: textOf(lines) }];
  }
  document.depth++;
  const blocks: Prose[] = [];
  for (let at = 0; at < lines.length;) {
    if (isEmpty(lines[at])) at++;
    else {
      let read;
      for (const reader of readers) read ??= reader(lines, at, document);
      for (const block of read!.blocks) blocks.push(block);
      if (read!.blocks.length > 0) document.labels = [];
      at = read!.end;
    }
  }
  document.depth--;
  return blocks;
}

/** The index of the first line from `start` on that is empty or does not belong. */
function endOfRun(lines: readonly Line[], start: number, belongs: (line: Line) => boolean = () => true): number {
  let end = start;
  while (!isEmpty(lines[end]) && belongs(lines[end]!)) end++;
  return end;
}

const readQuote: Reader = (lines, at, document) => {
  if (indentOf(lines[at]!) === 0) return undefined;
  const end = endOfIndented(lines, at);
  return { blocks: [{ kind: 'quote', blocks: readBlocks(dedented(lines.slice(at, end)), document) }], end };
};

const readExplicit: Reader = (lines, at, document) => {
  const [mark] = /^(?:\.\.(?: +|$)|__ +(?=\S*[:/]\S*$|[\w`].*[\w`]_$))/.exec(lines[at]!.text) ?? [];
  if (!mark) return undefined;
  // Two periods alone only end what is above them.
  if (lines[at]!.text === '..' && isEmpty(lines[at + 1])) return { blocks: [], end: at + 1 };
  const { body, end } = bodyAfter(lines, at, mark.length);
  if (mark.startsWith('_')) return { blocks: defineTarget('_', textOf(body), document), end };
  return { blocks: explicitBlocks(body, lines.slice(at, end), document, readBlocks), end };
};

const readTitle: Reader = (lines, at, document) => {
  const [first, second, third] = [lines[at]!, lines[at + 1], lines[at + 2]];
  const hasOverline =
    adornment.test(first.text) && !isEmpty(second) && third?.text[0] === first.text[0] && adornment.test(third!.text);
  const [title, underline] = hasOverline ? [second!, third!] : [first, second];
  if (!underline || !adornment.test(underline.text) || adornment.test(title.text)) return undefined;
  if (underline.text.length < Math.min(4, [...title.text.trim()].length) || underline.text === '::') return undefined;

  const style = underline.text[0]!.repeat(hasOverline ? 2 : 1);
  if (!document.titleStyles.includes(style)) document.titleStyles.push(style);
  const content = inlinesOf([title], document);
  const text = plainText(content, (code) => code.text);
  for (const name of [nameOf(text), ...document.labels])
    if (!document.targets.get(name)) document.targets.set(name, `#${slugOf(text)}`);
  // Those that Markdown would see too have a `labN`.
  const counting = /[-=]/.test(style) ? {} : { isUncounted: true as const };
  const level = Math.min(document.titleStyles.indexOf(style) + 1, 6);
  return { blocks: [{ kind: 'heading', level, content, ...counting }], end: at + (hasOverline ? 3 : 2) };
};

const readTransition: Reader = (lines, at) =>
  adornment.test(lines[at]!.text) && lines[at]!.text.length >= 4 && isEmpty(lines[at + 1])
    ? { blocks: [{ kind: 'rule' }], end: at + 1 }
    : undefined;

/** `A. Name wrote…` opens a paragraph, since its next line is not set in. */
function startsNumbered(lines: readonly Line[], at: number): boolean {
  const next = lines[at + 1];
  return isEmpty(next) || indentOf(next!) > 0 || enumerator.test(next!.text);
}

const formOf = (mark: string): string => mark.trim().replace(/[a-z]/, 'a').replace(/[A-Z]/, 'A').replace(/\d+|#/, '1');

/** The items that start with a `mark`, from `at` on. */
function itemsOf(lines: readonly Line[], at: number, mark: RegExp) {
  const items: { match: RegExpExecArray; body: Line[] }[] = [];
  let end = at;
  for (let match; (match = mark.exec(lines[end]?.text ?? '')) && (mark !== enumerator || startsNumbered(lines, end));) {
    if (mark === enumerator && items[0] && formOf(match[0]) !== formOf(items[0].match[0])) break;
    const item = bodyAfter(lines, end, match[0].length);
    const below = lines.slice(end + 1, item.end);
    // In a list, the text of the first line sets the margin.
    const keepsColumn = mark !== field && below.every((line) => isEmpty(line) || indentOf(line) >= match[0].length);
    const rest =
      keepsColumn && item.body[0]!.text
        ? below.map((line) => ({ ...line, text: line.text.slice(match[0].length) }))
        : item.body.slice(1);
    items.push({ match, body: [item.body[0]!, ...rest] });
    end = item.end;
  }
  return { items, end };
}

const readList: Reader = (lines, at, document) => {
  const [, enclosed, bare] = enumerator.exec(lines[at]!.text) ?? [];
  const number = enclosed ?? bare;
  const isNumbered = number !== undefined && startsNumbered(lines, at);
  if (!isNumbered && !bullet.test(lines[at]!.text)) return undefined;
  const { items, end } = itemsOf(lines, at, isNumbered ? enumerator : bullet);
  const bodies = items.map(({ body }) => readBlocks(body, document));
  if (!isNumbered) return { blocks: [{ kind: 'list', items: bodies }], end };
  if (/[\d#]/.test(number))
    return { blocks: [{ kind: 'list', start: number === '#' ? 1 : Number(number), items: bodies }], end };
  // The text may cite an item by its letter.
  const lettered = bodies.map(([first, ...rest], index): Prose[] => {
    const letter: Inline = { kind: 'text', text: items[index]!.match[0] };
    return first?.kind === 'paragraph'
      ? [{ ...first, content: [letter, ...first.content] }, ...rest]
      : [{ kind: 'paragraph', content: [letter] }, ...(first ? [first] : []), ...rest];
  });
  return { blocks: lettered.flat(), end };
};

const readFields: Reader = (lines, at, document) => {
  const { items, end } = itemsOf(lines, at, field);
  if (items.length === 0) return undefined;
  const shown = items.filter(({ match }) => !match[1]!.startsWith('alectryon/'));
  if (shown.length < items.length)
    warnOnce(
      document,
      'settings',
      lines[at]!,
      "Fields that start with alectryon/ are Alectryon's settings, and are passed over.",
    );
  const defined = shown.map(({ match, body }): Prose[] => [
    { kind: 'paragraph', content: [{ kind: 'text', text: match[1]! }] },
    ...readBlocks(body, document),
  ]);
  return { blocks: defined.length > 0 ? [{ kind: 'list', hasTerms: true, items: defined }] : [], end };
};

const readLineBlock: Reader = (lines, at, document) => {
  const mark = /^\|(?: |$)/;
  if (!mark.test(lines[at]!.text)) return undefined;
  const end = endOfRun(lines, at, (line) => mark.test(line.text) || indentOf(line) > 0);
  const content = lines.slice(at, end).flatMap((line, index): Inline[] => {
    const parting: Inline = mark.test(line.text) ? { kind: 'break' } : { kind: 'text', text: ' ' };
    return [...(index > 0 ? [parting] : []), ...inlinesOf([{ ...line, text: line.text.replace(mark, '') }], document)];
  });
  return { blocks: [{ kind: 'paragraph', content }], end };
};

const readDoctest: Reader = (lines, at) => {
  if (!lines[at]!.text.startsWith('>>> ')) return undefined;
  const end = endOfRun(lines, at);
  return { blocks: [{ kind: 'verbatim-block', text: textOf(lines.slice(at, end)) }], end };
};

const readDefinitions: Reader = (lines, at, document) => {
  const isTerm = (index: number): boolean =>
    !isEmpty(lines[index + 1]) &&
    indentOf(lines[index + 1]!) > 0 &&
    !lines[index]!.text.endsWith('::') &&
    ![bullet, enumerator, field, /^\.\.(?: |$)/, adornment].some((mark) => mark.test(lines[index]!.text));
  const items: Prose[][] = [];
  let end = at;
  while (isTerm(end)) {
    const term = end;
    end = endOfIndented(lines, term + 1);
    const meaning = dedented(lines.slice(term + 1, end));
    items.push([{ kind: 'paragraph', content: inlinesOf([lines[term]!], document) }, ...readBlocks(meaning, document)]);
  }
  return items.length > 0 ? { blocks: [{ kind: 'list', hasTerms: true, items }], end } : undefined;
};

/** With the literal block that follows it, if it ends in `::`. */
const readParagraph: Reader = (lines, at, document) => {
  let end = endOfRun(lines, at + 1, (line) => indentOf(line) === 0);
  const own = lines.slice(at, end);
  const last = own.at(-1)!;
  const opensLiteral = last.text.endsWith('::');
  if (opensLiteral) own[own.length - 1] = { ...last, text: last.text.replace(/(?:^|\s+)::$|(?<=:):$/, '') };
  const content = inlinesOf(own, document);
  const blocks: Prose[] = content.length > 0 ? [{ kind: 'paragraph', content }] : [];
  if (!opensLiteral) return { blocks, end };

  while (end < lines.length && isEmpty(lines[end])) end++;
  const sign = /^[>$%#|]/.exec(lines[end]?.text ?? '')?.[0];
  const literalEnd = sign ? endOfRun(lines, end, ({ text }) => text.startsWith(sign)) : endOfIndented(lines, end);
  const text = textOf(dedented(lines.slice(end, literalEnd)));
  return { blocks: text ? [...blocks, { kind: 'verbatim-block', text }] : blocks, end: literalEnd };
};

/** The last takes any line. */
const readers: Reader[] = [
  ...[readQuote, readExplicit, readTable, readTitle, readTransition, readList],
  ...[readFields, readLineBlock, readDoctest, readDefinitions, readParagraph],
];
