import { limits } from '../../source/limits.js';
import type { Source, Span } from '../../source/source.js';
import { readDelimitedBlock, readFence, startsDelimitedBlock } from './coqdoc-blocks.js';
import { addText, finishRun, readInlines, type Run } from './coqdoc-inline.js';
import { readDisplay } from './displays.js';
import { columnAfter, columnAt } from './layout.js';
import { createReader, matchAt, warn, type CoqdocOptions, type Reader } from './reader.js';
import type { Inline, ParsedProse, Prose } from './tree.js';

export type { CoqdocOptions };

interface OpenList {
  /** The column of its latest dash. */
  column: number;
  items: Prose[][];
  /** That dash is on the line of `(**`, so the item's next lines may well start to its left. */
  onFirstLine: boolean;
}

interface Parser {
  reader: Reader;
  blocks: Prose[];
  /** Outermost first. */
  lists: OpenList[];
  paragraph: Run | undefined;
  afterBlankLine: boolean;
  /** The column at which the latest line of running text starts. */
  textColumn: number;
}

const indentation = /[ \t]*/y;
const headingMark = /(\*{1,4})[ \t]+(?=\S)/y;
const ruleMark = /-{4,}/y;
// Not the dash of `->`, `--` or `-1`.
const itemMark = /-(?=[\s\p{L}[_]|$)/uy;

/** Parses the body of a `(** … *)` comment. It never fails: what is not markup is text. */
export function parseCoqdoc(source: Source, body: Span, options: CoqdocOptions = {}): ParsedProse {
  const reader = createReader(source, body, options);
  const parser: Parser = {
    reader,
    blocks: [],
    lists: [],
    paragraph: undefined,
    afterBlankLine: false,
    textColumn: Infinity,
  };
  for (; reader.at < reader.text.length; reader.at++) readLine(parser);
  endParagraph(parser);
  return { blocks: parser.blocks, diagnostics: reader.diagnostics };
}

/** Leaves the reader on the line's end. */
function readLine(parser: Parser): void {
  const { reader } = parser;
  const onFirstLine = reader.at === 0;
  const margin = matchAt(reader, indentation)![0];
  reader.at += margin.length;
  const isBlank = reader.at === reader.text.length || reader.text[reader.at] === '\n';
  if (isBlank) endParagraph(parser);
  else {
    const column = columnAfter(margin, onFirstLine ? columnAt(reader.source.text, reader.base) : 0);
    const mayBeDisplay = parser.afterBlankLine && column >= parser.textColumn + 2 && !reader.plain;
    const display = mayBeDisplay && readDisplay(reader, reader.at - margin.length, parser.textColumn);
    if (display) addBlock(parser, display);
    else if (startItem(parser, column, onFirstLine)) parser.textColumn = column + 2;
    else {
      leaveLists(parser, column);
      readLineMark(parser);
      parser.textColumn = column;
    }
    if (parser.paragraph) addText(parser.paragraph, `\n${margin}`);
    readText(parser);
  }
  parser.afterBlankLine = isBlank;
}

function startItem(parser: Parser, column: number, onFirstLine: boolean): boolean {
  const { reader, lists } = parser;
  if (reader.plain || !matchAt(reader, itemMark)) return false;
  if (lists.length >= limits.nesting && column > lists.at(-1)!.column) {
    warn(reader, reader.at, 1, `Lists nest deeper here than the limit of ${limits.nesting}, so this item is text.`);
    return false;
  }
  endParagraph(parser);
  // A dash between the columns of two lists goes on with the inner one.
  while (lists.length > 1 && column <= lists.at(-2)!.column) lists.pop();
  const isInner = column > (lists.at(-1)?.column ?? -1);
  const items = isInner ? [] : lists.pop()!.items;
  if (isInner) addBlock(parser, { kind: 'list', items });
  items.push([]);
  lists.push({ column, items, onFirstLine });
  reader.at++;
  return true;
}

/** Text ends each list whose dash it does not pass. */
function leaveLists(parser: Parser, column: number): void {
  const { reader, lists, afterBlankLine } = parser;
  if (lists.length === 0) return;
  // coqdoc wants the marks of a block in the first column, even inside an item.
  if (!afterBlankLine && startsDelimitedBlock(reader)) return;
  const goesOn = (list: OpenList) =>
    column > list.column || (list.onFirstLine && !afterBlankLine && column > 0 && column < list.column);
  while (lists.length > 0 && !goesOn(lists.at(-1)!)) {
    endParagraph(parser);
    lists.pop();
  }
}

/** Reads a heading, a rule or a fence: what only the start of a line can open. */
function readLineMark(parser: Parser): void {
  const { reader } = parser;
  const heading = parser.lists.length === 0 ? matchAt(reader, headingMark) : null;
  if (heading) {
    endParagraph(parser);
    reader.at += heading[0].length;
    const run: Run = { content: [] };
    readInlines(reader, run);
    addBlock(parser, { kind: 'heading', level: heading[1]!.length, content: finishRun(reader, run) });
  } else if (!reader.plain) {
    const rule = matchAt(reader, ruleMark);
    if (rule) reader.at += rule[0].length;
    const blocks: Prose[] = rule ? [{ kind: 'rule' }] : (readFence(reader) ?? []);
    for (const block of blocks) addBlock(parser, block);
  }
}

function readText(parser: Parser): void {
  const { reader } = parser;
  for (;;) {
    parser.paragraph ??= { content: [] };
    const blocks = readInlines(reader, parser.paragraph, () => readDelimitedBlock(reader));
    if (!blocks) return;
    for (const block of blocks) addBlock(parser, block);
  }
}

function addBlock(parser: Parser, block: Prose): void {
  endParagraph(parser);
  (parser.lists.at(-1)?.items.at(-1) ?? parser.blocks).push(block);
}

function endParagraph(parser: Parser): void {
  if (!parser.paragraph) return;
  const content = finishRun(parser.reader, parser.paragraph);
  parser.paragraph = undefined;
  if (!content.every(isRawOrSpace)) return addBlock(parser, { kind: 'paragraph', content });
  // Escapes that stand alone often open a `<div>` or an environment, which a paragraph must not enclose.
  for (const node of content) if (node.kind === 'raw') addBlock(parser, { ...node, kind: 'raw-block' });
}

function isRawOrSpace(node: Inline): boolean {
  return node.kind === 'raw' || (node.kind === 'text' && node.text.trim() === '');
}
