import type { SentenceSpan } from './sentences.js';
import type { Token, Tokens } from './tokens.js';

/** A token that Coq's parser sees, with its text. */
export interface Word extends Token {
  text: string;
}

/** The sentence's words, without its final period; at most `most` of them. */
export function wordsOf(text: string, tokens: Tokens, sentence: SentenceSpan, most = Infinity): Word[] {
  const words: Word[] = [];
  for (let at = sentence.firstToken; at < sentence.endToken && words.length < most; at++) {
    const kind = tokens.kindAt(at);
    if (tokens.isTriviaAt(at) || (kind === 'period' && at === sentence.endToken - 1)) continue;
    const start = tokens.startAt(at);
    const end = tokens.endAt(at);
    words.push({ kind, start, end, text: text.slice(start, end) });
  }
  return words;
}

const opening = new Set(['(', '[', '{', '#[']);
const closing = new Set([')', ']', '}']);

/** +1 for an opening bracket, -1 for a closing one, else 0. */
export function bracketStep({ text }: Word): number {
  return opening.has(text) ? 1 : closing.has(text) ? -1 : 0;
}

/** The index after the bracket that closes the one at `open`. */
export function groupEnd(words: readonly Word[], open: number): number {
  let depth = 0;
  for (let at = open; at < words.length; at++) {
    depth += bracketStep(words[at]!);
    if (depth <= 0) return at + 1;
  }
  return words.length;
}

/**
 * For each bracket that opens a group, the index of the one that closes it. Notations such as `]a, b[` leave brackets
 * without a partner; a parenthesis closes over those.
 */
function bracketPartners(words: readonly Word[]): Map<number, number> {
  const partners = new Map<number, number>();
  const open: number[] = [];
  const parentheses: number[] = [];
  words.forEach(({ text }, at) => {
    if (text === '(') parentheses.push(open.length);
    if (opening.has(text)) open.push(at);
    else if (text === ')' && parentheses.length > 0) partners.set(open.splice(parentheses.pop()!)[0]!, at);
    else if (text === ']' || text === '}') {
      if (words[open.at(-1) ?? -1]?.text.endsWith(text === ']' ? '[' : '{')) partners.set(open.pop()!, at);
    }
  });
  return partners;
}

/**
 * The indices of the words that belong to the command itself, not to a term in it: those outside brackets and
 * `match … end`, less the `:=` of a `let` or a `fix`.
 */
export function outerIndices(words: readonly Word[]): number[] {
  const partners = bracketPartners(words);
  const indices: number[] = [];
  let matches = 0;
  let pendingBindings = 0;
  for (let at = 0; at < words.length; at++) {
    const word = words[at]!;
    if (bracketStep(word) !== 0) at = partners.get(at) ?? at;
    else if (word.text === 'match') matches++;
    else if (matches > 0) matches -= Number(word.text === 'end');
    else if (word.text === 'let') pendingBindings++;
    else if (word.text === 'fix' || word.text === 'cofix') pendingBindings += Number(words[at - 1]?.text !== 'let');
    else if (word.text === ':=' && pendingBindings > 0) pendingBindings--;
    else indices.push(at);
  }
  return indices;
}

/** The index of the first outer word that is `text`, or -1. */
export function outerIndexOf(words: readonly Word[], text: string): number {
  return outerIndices(words).find((at) => words[at]!.text === text) ?? -1;
}

/** The runs of words between the outer occurrences of `separator`. Doubled, as in `||` or `;;`, it is an operator. */
export function splitOuter(words: readonly Word[], separator: string): Word[][] {
  const doubles = (at: number): boolean =>
    words[at]?.text === separator && words[at + 1]?.text === separator && words[at]!.end === words[at + 1]!.start;
  const cuts = outerIndices(words).filter((at) => words[at]!.text === separator && !doubles(at) && !doubles(at - 1));
  return [-1, ...cuts].map((cut, index) => words.slice(cut + 1, cuts[index]));
}

/** What a string literal stands for. */
export function stringValue({ text }: Word): string {
  return text.slice(1, -1).replaceAll('""', '"');
}
