import type { Span } from '../source/source.js';
import { isTrivia, lex } from '../syntax/lexer.js';
import type { Phrase } from './evaluate.js';

/** Whole lines of an example that end with the end of a phrase: what one types at one prompt. */
export interface Entry extends Span {
  phrases: Phrase[];
}

/** The entries cover the code, but for the line end between two. Comments after the last phrase make one more. */
export function splitEntries(code: string, phrases: readonly Phrase[]): Entry[] {
  const entries: Entry[] = [];
  let entry: Entry = { start: 0, end: code.length, phrases: [] };
  let next = 0;
  let betweenPhrases = false;
  for (const token of lex(code).tokens) {
    const lineEnd = token.kind === 'space' ? code.slice(token.start, token.end).indexOf('\n') : -1;
    if (betweenPhrases && lineEnd >= 0) {
      entry.end = token.start + lineEnd;
      entries.push(entry);
      entry = { start: entry.end + 1, end: code.length, phrases: [] };
      betweenPhrases = false;
    } else if (!isTrivia(token)) {
      betweenPhrases = token.end === phrases[next]?.end;
      if (betweenPhrases) entry.phrases.push(phrases[next++]!);
    }
  }
  return code.slice(entry.start).trim() ? [...entries, entry] : entries;
}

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
