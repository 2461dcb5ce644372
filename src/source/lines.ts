import type { Span } from './source.js';

export const isBlank = (line: string): boolean => line.trim() === '';

/** Where the blanks before `offset` begin. */
export function blanksStart(text: string, offset: number): number {
  while (text[offset - 1] === ' ' || text[offset - 1] === '\t') offset--;
  return offset;
}

/** Whether only blanks stand before `offset` in its line. */
export function startsLine(text: string, offset: number): boolean {
  return (text[blanksStart(text, offset) - 1] ?? '\n') === '\n';
}

/** Whether a span has only blanks around it in its first and last lines. */
export function standsAlone(text: string, { start, end }: Span): boolean {
  return startsLine(text, start) && isBlank(text.slice(end, lineEndAt(text, end)));
}

/** Puts `prefix` before every line but the first, and leaves no space at the end of an empty one. */
export function hang(text: string, prefix: string): string {
  const lines = text.split('\n');
  return lines.map((line, index) => (index === 0 ? line : line ? prefix + line : prefix.trimEnd())).join('\n');
}

export function lineEndAt(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

/** Each line of a text, with where it lies. */
export function linesOf(text: string): (Span & { text: string })[] {
  let start = 0;
  return text.split('\n').map((line) => {
    const span = { start, end: start + line.length, text: line };
    start = span.end + 1;
    return span;
  });
}
