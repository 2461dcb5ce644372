// The text of a box that has no markup: paragraphs, with headings, lists and aligned lines as a reader would see them.
import { isBlank } from '../../source/lines.js';
import { glossaryOf, signIn } from './glossary.js';
import { commonMargin, dedent, indentationOf, outdent } from './layout.js';
import type { Inline, Prose } from './tree.js';
import { bareUrlAt } from './urls.js';

const heading = /^ {0,2}(\*{1,4}) +(\p{Lu}[^*]*?):?$/u;
const item = /^( {0,4})(?:[-+*]|--?>|(\d{1,2})[.)]) +(?=\S)/;
/** A paragraph's first line is set in by up to so many columns. */
const deepestParagraph = 3;

const indentOf = (line: string): number => indentationOf(line).length;

export function parsePlainBox(text: string): Prose[] {
  const trimmed = text.split('\n').map((line) => line.trimEnd());
  const margin = commonMargin(trimmed);
  const lines = trimmed.map((line) => outdent(line, margin));
  const width = lines.reduce((most, { length }) => Math.max(most, length), 0);
  const blocks: Prose[] = [];
  for (let at = 0; at < lines.length;) {
    if (isBlank(lines[at]!)) at++;
    else {
      const read =
        (blocks.length === 0 ? readTitle(lines, at) : undefined) ??
        readHeading(lines, at) ??
        readList(lines, at) ??
        readAligned(lines, at);
      const { block, end } = read ?? readParagraph(lines, at, width);
      blocks.push(block);
      at = end;
    }
  }
  return blocks;
}

interface Read {
  block: Prose;
  /** The index of the line after it. */
  end: number;
}

/** The index of the first line from `start` on that does not belong. */
function endOfRun(lines: readonly string[], start: number, belongs: (line: string, at: number) => boolean): number {
  let end = start;
  while (end < lines.length && !isBlank(lines[end]!) && belongs(lines[end]!, end)) end++;
  return end;
}

const isAligned = (line: string): boolean =>
  indentOf(line) > deepestParagraph ||
  /\S {3,}\S|\S +-{3,}>/.test(line) ||
  (signIn(line) !== undefined && !item.test(line));

/** A box's first line, if it stands alone, is short, and is no sentence. */
function readTitle(lines: readonly string[], at: number): Read | undefined {
  const title = lines[at]!.trim();
  const standsApart = lines[at + 1] === '' && lines.slice(at + 2).some(Boolean);
  if (!standsApart || title.length > 60 || !/^\p{Lu}.*[^.:]$/u.test(title) || isAligned(title)) return undefined;
  return { block: { kind: 'heading', level: 2, content: inlinesOf([title]), isUncounted: true }, end: at + 1 };
}

/** Whether a line belongs to an aligned one below: as a long term, as the first of several, or as an entry that goes on. */
function leadsIntoAligned(lines: readonly string[], at: number): boolean {
  const [line = '', next = ''] = [lines[at], lines[at + 1]];
  if (/^\s+(?:==|<->|<=>)\s/.test(next)) return !line.endsWith(':');
  if (/^[^,]{1,30},$/.test(line) && signIn(next)) return true;
  return /^\s*\S+ ?::? \S/.test(line) && (indentOf(next) > 8 || (indentOf(lines[at - 1] ?? '') > 8 && next !== ''));
}

function readHeading(lines: readonly string[], at: number): Read | undefined {
  const [, stars, title] = heading.exec(lines[at]!) ?? [];
  const isItem = stars === '*' && !lines[at]!.endsWith(':') && (item.test(lines[at + 1] ?? '') || title!.length > 50);
  if (!title || isItem || signIn(lines[at]!)) return undefined;
  const level = Math.min(stars!.length + 1, 4);
  return { block: { kind: 'heading', level, content: inlinesOf([title]), isUncounted: true }, end: at + 1 };
}

/** A list with anything aligned in it keeps its lines. */
function readList(lines: readonly string[], start: number): Read | undefined {
  const [, margin, number] = item.exec(lines[start]!) ?? [];
  if (margin === undefined) return undefined;
  const startsItem = (line: string): boolean => item.exec(line)?.[1] === margin && !heading.test(line);
  const end = endOfRun(lines, start + 1, (line) => startsItem(line) || indentOf(line) > margin.length);
  const own = lines.slice(start, end);
  const textColumn = item.exec(own[0]!)![0].length;
  const isPlain = (line: string): boolean =>
    !isAligned(line.replace(item, '').trimStart()) &&
    (startsItem(line) || (indentOf(line) <= textColumn + 1 && !item.test(line.trimStart())));
  if (!own.every(isPlain)) return { block: preformatted(own), end };
  const items: string[][] = [];
  for (const line of own) {
    if (items.length === 0 || startsItem(line)) items.push([line.replace(item, '')]);
    else items.at(-1)!.push(line);
  }
  const numbering = number === undefined ? {} : { start: Number(number) };
  const paragraphs = items.map((each): Prose[] => [{ kind: 'paragraph', content: inlinesOf(each) }]);
  return { block: { kind: 'list', ...numbering, items: paragraphs }, end };
}

function readAligned(lines: readonly string[], start: number): Read | undefined {
  const belongs = (line: string, at: number): boolean => isAligned(line) || leadsIntoAligned(lines, at);
  if (!belongs(lines[start]!, start) || isMidSentence(lines, start)) return undefined;
  const end = endOfRun(lines, start + 1, belongs);
  const own = lines.slice(start, end);
  // A lone line that is set in is a title in the middle of its box, or the start of a paragraph.
  if (own.length === 1 && !signIn(own[0]!) && /^\s*\p{Lu}[\p{Ll}-]* [^=]*$/u.test(own[0]!) && !/\S {3}/.test(own[0]!))
    return undefined;
  return { block: preformatted(own), end };
}

/** Running text may hold an equation. Its line then starts at the margin, as do both of its neighbours. */
function isMidSentence(lines: readonly string[], at: number): boolean {
  const [before = '', line = '', after = ''] = [lines[at - 1], lines[at], lines[at + 1]];
  const runsOn = /[^.:\s]$/.test(before) && !isAligned(before) && !heading.test(before) && before.length > 55;
  return indentOf(line) === 0 && !/\S {5,}\S/.test(line) && runsOn && indentOf(after) <= deepestParagraph;
}

function preformatted(lines: readonly string[]): Prose {
  const text = dedent(lines.join('\n'));
  return glossaryOf(text) ?? { kind: 'verbatim-block', text };
}

/** It ends before a line that is set in further, and after one that ends a sentence well short of the box's `width`. */
function readParagraph(lines: readonly string[], start: number, width: number): Read {
  const end = endOfRun(lines, start + 1, (line, at) => {
    const before = lines[at - 1]!;
    const hasRoom = before.length + 1 + line.trimStart().split(' ')[0]!.length < width - 12;
    const isNew = (indentOf(line) > indentOf(before) && /[.:]$/.test(before)) || (hasRoom && !/^\s*\p{Ll}/u.test(line));
    return !isNew && !heading.test(line) && !item.test(line) && !startsAligned(lines, at);
  });
  return { block: { kind: 'paragraph', content: inlinesOf(lines.slice(start, end)) }, end };
}

const startsAligned = (lines: readonly string[], at: number): boolean =>
  (isAligned(lines[at]!) && !isMidSentence(lines, at)) || leadsIntoAligned(lines, at);

/** Only web addresses are markup. */
function inlinesOf(lines: readonly string[]): Inline[] {
  const text = lines.map((line) => line.trim()).join('\n');
  const content: Inline[] = [];
  let from = 0;
  for (const { index } of text.matchAll(/\bhttps?:\/\//g)) {
    const url = index >= from ? bareUrlAt(text, index) : undefined;
    if (!url) continue;
    content.push(
      { kind: 'text', text: text.slice(from, index) },
      { kind: 'link', url, content: [{ kind: 'text', text: url }] },
    );
    from = index + url.length;
  }
  return [...content, { kind: 'text', text: text.slice(from) }];
}
