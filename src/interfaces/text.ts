import type { Span } from '../source/source.js';
import { lex } from '../syntax/lexer.js';
import type { ParsedFile, Sentence } from '../syntax/outline.js';
import { composeStep, type Place } from '../syntax/script.js';
import { wordsOf } from '../syntax/words.js';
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

/** Replaces each name in some Coq text for which `rename` gives another. */
export function renameIn(text: string, rename: (name: string) => string | undefined): string {
  const pieces = lex(text).tokens.map(({ kind, start, end }) => {
    const piece = text.slice(start, end);
    return (kind === 'name' && rename(piece)) || piece;
  });
  return pieces.join('');
}

const binderWords = new Set(['forall', 'fun', 'exists', 'let', 'fix', 'λ', '∀', '∃', 'intro', 'intros']);

/** The first parts of the names in some Coq text, less those that it visibly binds. */
export function freeNames(text: string): Set<string> {
  const words = lex(text).tokens.filter(({ kind }) => kind !== 'space');
  const textOf = (at: number): string => (words[at] ? text.slice(words[at].start, words[at].end) : '');
  const names = new Set<string>();
  const bound = new Set<string>();
  for (let at = 0; at < words.length; at++) {
    if (words[at]!.kind === 'name') names.add(textOf(at).split('.')[0]!);
    const isGroup = textOf(at) === '(' || textOf(at) === '{';
    if (!isGroup && !binderWords.has(textOf(at))) continue;
    let end = at + 1;
    while (words[end]?.kind === 'name' && !binderWords.has(textOf(end))) end++;
    // `(x y : T)` binds only in a list of binders; elsewhere it is a cast, and Coq has the last word.
    if (!isGroup || textOf(end) === ':') for (let name = at + 1; name < end; name++) bound.add(textOf(name));
  }
  return new Set([...names].filter((name) => !bound.has(name)));
}
