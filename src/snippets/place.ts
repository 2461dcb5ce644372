import type { Diagnostic } from '../source/diagnostic.js';
import { lastAtOrBefore, locate } from '../source/position.js';
import type { Source, Span } from '../source/source.js';
import type { Problem } from './evaluate.js';
import { lineEndAt } from '../source/lines.js';
import type { Edit } from './splice.js';

/** Turns an offset in an example's code into an offset in the author's file. */
export type Placement = (offset: number) => number;

/** For code whose lines are those of `text` from `start` on, less their indentation or quotation marks. */
export function placeByLines(text: string, start: number, code: string): Placement {
  let lines: { start: number; shift: number; earliest: number }[] | undefined;
  const align = () => {
    let inCode = 0;
    let inText = start;
    return code.split('\n').map((line, index, all) => {
      const written = text.slice(inText, lineEndAt(text, inText));
      // Only the last line can be followed by something else, such as the mark that closes its block.
      const found = index === all.length - 1 && !written.endsWith(line) ? written.indexOf(line) : -1;
      const column = found < 0 ? written.length - line.length : found;
      const aligned = { start: inCode, shift: inText + column - inCode, earliest: inText };
      inCode += line.length + 1;
      inText += written.length + 1;
      return aligned;
    });
  };
  return (offset) => {
    lines ??= align();
    const { shift, earliest } = lines[lastAtOrBefore(lines, offset, (line) => line.start)]!;
    return Math.min(Math.max(offset + shift, earliest), text.length);
  };
}

/** A text with the edits made, which are in order, and where each of its offsets lay before. */
export function rewrite(text: string, edits: readonly Edit[]): { text: string; place: Placement } {
  const pieces = [{ at: 0, start: 0, end: edits[0]?.start ?? text.length }];
  let result = '';
  edits.forEach((edit, index) => {
    result += text.slice(edits[index - 1]?.end ?? 0, edit.start);
    pieces.push({ at: result.length, start: edit.start, end: edit.end });
    result += edit.text;
    pieces.push({ at: result.length, start: edit.end, end: edits[index + 1]?.start ?? text.length });
  });
  const place = (offset: number): number => {
    const { at, start, end } = pieces[lastAtOrBefore(pieces, offset, (piece) => piece.at)]!;
    return Math.min(start + offset - at, end);
  };
  return { text: result + text.slice(edits.at(-1)?.end ?? 0), place };
}

/** `header` is where a problem of the whole block is shown: the line that holds its options. */
export function locateProblems(
  source: Source,
  problems: readonly Problem[],
  { place, header }: { place: Placement; header: Span },
): Diagnostic[] {
  return problems.map(({ severity, message, span }) => ({
    severity,
    message,
    location: locate(source, span ? { start: place(span.start), end: place(span.end) } : header),
  }));
}
