import type { Span } from '../source/source.js';
import { lex } from '../syntax/lexer.js';
import { isTrivia } from '../syntax/tokens.js';
import type { ParsedFile, Sentence } from '../syntax/outline.js';
import { composeStep, type Place } from '../syntax/script.js';
import { wordsOf, type Word } from '../syntax/words.js';
import { isPrivateAttribute } from './privacy.js';

/** The span as the checker gets it: without comments, on one line. */
export function plainText(file: ParsedFile, { start, end }: Span): string {
  return composeStep(file, { start, end }, [{ file, start, end }]).text;
}

/** The places that make up `span`, less each `#[private]` of the sentence, which Coq does not know. */
export function withoutPrivate(file: ParsedFile, sentence: Sentence, span: Span = sentence): Place[] {
  const marks = sentence.command.attributes.filter(isPrivateAttribute);
  const words = marks.length > 0 ? wordsOf(file.source.text, file.tokens, sentence) : [];
  const places: Place[] = [];
  let from = span.start;
  for (const mark of marks) {
    const at = words.findIndex(({ start }) => start === mark.start);
    const [before, after] = [words[at - 1]!, words[at + 1]];
    const isAlone = before.text === '#[' && after?.text === ']';
    const start = isAlone || after?.text !== ',' ? before.start : mark.start;
    const end = isAlone || after?.text === ',' ? (words[at + 2]?.start ?? after.end) : mark.end;
    if (start < from || end > span.end) continue;
    places.push({ file, start: from, end: start });
    from = end;
  }
  return [...places, { file, start: from, end: span.end }];
}

/** Replaces each name in some Coq text. */
export function renameIn(text: string, rename: (name: string) => string): string {
  const pieces = lex(text)
    .tokens.slice()
    .map(({ kind, start, end }) => {
      const piece = text.slice(start, end);
      return kind === 'name' ? rename(piece) : piece;
    });
  return pieces.join('');
}

/** The words of some Coq text that is in no file. */
export function wordsIn(text: string): Word[] {
  return lex(text)
    .tokens.slice()
    .filter((token) => !isTrivia(token))
    .map((token) => ({ ...token, text: text.slice(token.start, token.end) }));
}
