// MathComp's headers: lines of comments between two rows of stars.
import { linesOf, standsAlone } from '../../source/lines.js';
import type { Span } from '../../source/source.js';
import { classifyComment } from './comments.js';
import { hasGlossary } from './glossary.js';

export interface Box extends Span {
  kind: 'box';
  /** Its first row is `(**md*****)`. */
  isMarkdown: boolean;
  /** The lines between the rows. */
  body: Span;
  /** The body's text with spaces in place of the frame, so that every position holds. */
  text: string;
}

const row = /^\((?:\*{2,3}(md)?\*{4,}|\* \*{6,} \*)\)$/;
/** A box that is one comment. */
const oneComment = /^(\(\*{2,3}(md)?\*{12,}[ \t]*\n)[^]*\n([ \t]*\*{12,}\))$/;
const legalese = /copyright|©|\(c\)\s*\d{4}|licen[sc]e|all rights reserved|distributed under/i;
const command = /^[\s*]*(?:Lemma|Theorem|Definition|Fixpoint|Inductive|Notation|Require|Ltac) \S[^\n]*[.:=]|^\s*Qed\./m;

/** By their starts. `comments` are those of the text, in order. A licence, and code that is commented out, are no boxes. */
export function findBoxes(text: string, comments: readonly Span[]): Map<number, Box> {
  const boxes = new Map<number, Box>();
  const textOf = ({ start, end }: Span): string => text.slice(start, end);
  let taken = 0;
  for (let at = 0; at < comments.length; at++) {
    const first = comments[at]!;
    if (text[first.start + 6] !== '*' || !standsAlone(text, first)) continue;
    const opening = row.exec(textOf(first));
    const { box, last } = opening ? boxOfRows(text, comments, at, !!opening[1]) : { box: boxOf(text, first), last: at };
    // One row may end a box and begin the next.
    if (box && isProse(box, text)) {
      const start = first.start < taken ? comments[at + 1]!.start : first.start;
      boxes.set(start, { ...box, start });
      taken = box.end;
    }
    at = Math.max(at, last - 1);
  }
  return boxes;
}

function boxOfRows(text: string, comments: readonly Span[], opening: number, isMarkdown: boolean) {
  const gap = isMarkdown ? /^\s*\n[ \t]*$/ : /^[ \t]*\n[ \t]*$/;
  const follows = (at: number): boolean =>
    at < comments.length && gap.test(text.slice(comments[at - 1]!.end, comments[at]!.start));
  const isRow = ({ start, end }: Span): boolean => row.test(text.slice(start, end));
  const isLine = (comment: Span): boolean => !isRow(comment) && classifyComment(text, comment).kind === 'plain';
  let next = opening + 1;
  while (follows(next) && isLine(comments[next]!)) next++;
  const isClosed = follows(next) && isRow(comments[next]!);
  const width = ({ start, end }: Span): number => end - start;
  const isFilled =
    next > opening + 2 && comments.slice(opening + 1, next).every((line) => width(line) === width(comments[opening]!));
  if (next === opening + 1 || !(isClosed || isMarkdown || isFilled)) return { last: next };

  const [first, lastLine] = [comments[opening]!, comments[next - 1]!];
  const body = { start: text.indexOf('\n', first.end) + 1, end: lastLine.end };
  // A string that is open at the end of a line makes one comment of several lines, so the frame goes line by line.
  const unframed = text
    .slice(body.start, body.end)
    .replace(/^([ \t]*)\(\*/gm, '$1  ')
    .replace(/\*\)(?=[ \t]*$)/gm, '  ');
  const isShared = isClosed && text.slice(comments[next]!.start, comments[next]!.start + 6).includes('md');
  const end = isClosed && !isShared ? comments[next]!.end : lastLine.end;
  return { box: { kind: 'box', start: first.start, end, isMarkdown, body, text: unframed } satisfies Box, last: next };
}

function boxOf(text: string, { start, end }: Span): Box | undefined {
  const [, top, markdown, bottom] = oneComment.exec(text.slice(start, end)) ?? [];
  if (!top) return undefined;
  const body = { start: start + top.length, end: end - bottom!.length - 1 };
  const inside = text.slice(body.start, body.end);
  const lines = linesOf(inside).filter((line) => line.text.trim());
  const without = (framed: string, edge: RegExp): string =>
    lines.every((line) => line.text.search(edge) >= 0)
      ? framed.replace(edge, (mark) => ' '.repeat(mark.length))
      : framed;
  const unframed = without(without(inside, /(?<=^[ \t]{0,8})\*+(?=[ \t]|$)/gm), /(?<=[ \t])\*+(?=[ \t]*$)/gm);
  return { kind: 'box', start, end, isMarkdown: !!markdown, body, text: unframed };
}

function isProse({ isMarkdown, text, body }: Box, source: string): boolean {
  if (isMarkdown) return true;
  if (!/\p{L}/u.test(text)) return false;
  if (legalese.test(text)) return hasGlossary(text);
  const [top, ...lines] = linesOf(source.slice(source.lastIndexOf('\n', body.start - 2) + 1, body.end));
  const isFilled = lines.every((line) => line.text.length === top!.text.length);
  return isFilled || !command.test(text) || hasGlossary(text);
}
