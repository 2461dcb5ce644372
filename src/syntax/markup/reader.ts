import type { Diagnostic } from '../../source/diagnostic.js';
import { warningAt } from '../../source/position.js';
import type { Source, Span } from '../../source/source.js';

export interface CoqdocOptions {
  /** coqdoc's `--plain-comments`: only headings, verbatim text and links are markup. */
  plain?: boolean;
  /** Leave out a `(* … *)` that stands in the prose, as coqdoc does without `--parse-comments`. */
  dropComments?: boolean;
}

/**
 * A place in the body of one comment; offsets count from the body's start. Its look-ups remember their answers, so
 * that thousands of marks that never close cost one pass over the text.
 */
export interface Reader extends CoqdocOptions {
  source: Source;
  /** Where the body starts in the source. */
  base: number;
  text: string;
  at: number;
  diagnostics: Diagnostic[];
  lastFound: Map<RegExp, { from: number; index: number }>;
  closingBrackets?: Map<number, number>;
  commentEnds?: Map<number, number>;
}

/** Further warnings about one comment would say nothing new. */
const warningsPerComment = 10;

export function createReader(source: Source, { start, end }: Span, options: CoqdocOptions): Reader {
  const { plain, dropComments } = options;
  const text = source.text.slice(start, end);
  return { plain, dropComments, source, base: start, text, at: 0, diagnostics: [], lastFound: new Map() };
}

/** Where the global `pattern` next matches, or `Infinity`. */
export function findNext(reader: Reader, pattern: RegExp, from: number): number {
  const last = reader.lastFound.get(pattern);
  if (last && last.from <= from && from <= last.index) return last.index;
  pattern.lastIndex = from;
  const index = pattern.exec(reader.text)?.index ?? Infinity;
  reader.lastFound.set(pattern, { from, index });
  return index;
}

/** The match of the sticky `pattern` at `at`. */
export function matchAt(reader: Reader, pattern: RegExp, at = reader.at): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(reader.text);
}

const newline = /\n/g;
const blankLine = /\n[ \t]*\n/g;

export function lineEnd(reader: Reader, from = reader.at): number {
  return Math.min(findNext(reader, newline, from), reader.text.length);
}

export function paragraphEnd(reader: Reader, from = reader.at): number {
  return Math.min(findNext(reader, blankLine, from), reader.text.length);
}

/** Where the `]` stands that matches the `[` at `open`, or `Infinity`. One in a string counts only if no other does. */
export function closingBracket(reader: Reader, open: number): number {
  reader.closingBrackets ??= reader.text.includes('"')
    ? new Map([...matchBrackets(reader.text, /[[\]]/g), ...matchBrackets(reader.text, /[[\]"]/g)])
    : matchBrackets(reader.text, /[[\]]/g);
  return reader.closingBrackets.get(open) ?? Infinity;
}

/** A string, unless it is what lies between two quotation marks in brackets of their own: `["] and ["]`. */
const string = /"(?!\][^"]*\["\])(?:[^"\n]|\n(?![ \t]*\n)){0,2000}"/y;

/** Quotation marks outside all brackets are those of prose. */
function matchBrackets(text: string, marks: RegExp): Map<number, number> {
  const closing = new Map<number, number>();
  const opened: number[] = [];
  for (let match; (match = marks.exec(text));) {
    const { 0: mark, index } = match;
    if (mark === '[') opened.push(index);
    else if (opened.length === 0) continue;
    else if (mark === ']') closing.set(opened.pop()!, index);
    else {
      string.lastIndex = index;
      if (string.test(text)) marks.lastIndex = string.lastIndex;
    }
  }
  return closing;
}

/** The end of the comment that opens at `open`, if Coq reads one there: it does not inside a string. */
export function innerCommentEnd(reader: Reader, open: number): number | undefined {
  if (!reader.commentEnds) {
    reader.commentEnds = new Map();
    const opened: number[] = [];
    for (const { 0: mark, index } of reader.text.matchAll(/"[^"]*"|\(\*|\*\)/g)) {
      if (mark === '(*') opened.push(index);
      else if (mark === '*)' && opened.length > 0) reader.commentEnds.set(opened.pop()!, index + 2);
    }
  }
  return reader.commentEnds.get(open);
}

export function warn(reader: Reader, at: number, length: number, message: string): void {
  if (reader.diagnostics.length >= warningsPerComment) return;
  const start = reader.base + at;
  reader.diagnostics.push(warningAt(reader.source, { start, end: start + length }, message));
}

export function warnUnclosed(reader: Reader, at: number, mark: string, remedy: string): void {
  warn(reader, at, mark.length, `This "${mark}" is not closed, so it is shown as typed. ${remedy}`);
}
