import type { Span } from '../source/source.js';
import { lex } from './lexer.js';
import { isTrivia } from './tokens.js';

/** Whole lines of an example that end with the end of a phrase: what one types at one prompt. */
export interface Entry<Phrase extends Span> extends Span {
  phrases: Phrase[];
}

/** The entries cover the code, but for the line end between two. Comments after the last phrase make one more. */
export function splitEntries<Phrase extends Span>(code: string, phrases: readonly Phrase[]): Entry<Phrase>[] {
  const entries: Entry<Phrase>[] = [];
  let entry: Entry<Phrase> = { start: 0, end: code.length, phrases: [] };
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
