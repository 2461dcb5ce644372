import type { Span } from '../source/source.js';
import { isTrivia, type Tokens } from './tokens.js';

/** What Coq runs in one step. It starts and ends with a token that is neither space nor comment. */
export interface SentenceSpan extends Span {
  /** Its tokens are `tokens.slice(firstToken, endToken)`. */
  firstToken: number;
  endToken: number;
  /** False only for a last sentence that lacks its period. */
  complete: boolean;
}

// A goal selector or a control word may stand before a brace: `2: {`, `[left]: {`, `Fail }`.
const beforeBrace = /^(?:(?:Time|Fail|Succeed) ?)*(?:(?:[\d,\- ]+|\[ ?\S+ ?\]|all|!) ?: ?)?$/;
const startsBeforeBrace = /^(?:[\d[!]|Time|Fail|Succeed|all)/;
const longestBeforeBrace = 400;
const longestSymbol = 24;
const notationWords = new Set(['Notation', 'Infix']);

/** Texts that continue one another, as the examples of a paper do, share one `dottedSymbols`. */
export function splitSentences(text: string, tokens: Tokens, dottedSymbols = new Set<string>()): SentenceSpan[] {
  const sentences: SentenceSpan[] = [];
  for (let first = 0; first < tokens.length;) {
    if (tokens.isTriviaAt(first)) {
      first++;
      continue;
    }
    const found = bulletEnd(text, tokens, first) ?? phraseEnd(text, tokens, first, dottedSymbols);
    const endToken = found ?? tokens.slice().findLastIndex((token) => !isTrivia(token)) + 1;
    const start = tokens.startAt(first);
    const end = tokens.endAt(endToken - 1);
    sentences.push({ start, end, firstToken: first, endToken, complete: found !== undefined });
    first = endToken;
  }
  return sentences;
}

function bulletEnd(text: string, tokens: Tokens, first: number): number | undefined {
  const mark = text[tokens.startAt(first)];
  if (mark !== '-' && mark !== '+' && mark !== '*') return undefined;
  let end = first + 1;
  while (end < tokens.length && text[tokens.startAt(end)] === mark) end++;
  return end;
}

/** `dottedSymbols` collects the file's notation symbols that end in a period, such as `+.`, which end no sentence. */
function phraseEnd(text: string, tokens: Tokens, first: number, dottedSymbols: Set<string>): number | undefined {
  for (let at = first; at < tokens.length; at++) {
    const kind = tokens.kindAt(at);
    const start = tokens.startAt(at);
    if (kind === 'period') {
      if (!endsSymbol(text, tokens.endAt(at), dottedSymbols)) return at + 1;
    } else if (kind === 'symbol' && (text[start] === '{' || text[start] === '}')) {
      if (isOwnSentence(text, tokens, first, at)) return at + 1;
    } else if (kind === 'string' && at > first) {
      let before = at - 1;
      while (tokens.isTriviaAt(before)) before--;
      const previous = tokens.at(before);
      if (!notationWords.has(text.slice(previous.start, previous.end))) continue;
      for (const word of text.slice(start + 1, tokens.endAt(at) - 1).split(/\s+/)) {
        const symbol = word.replace(/^'(.+)'$/, '$1');
        if (/[^.]\.$/.test(symbol)) dottedSymbols.add(symbol);
      }
    }
  }
  return undefined;
}

/** Whether the brace at `brace` ends the sentence that starts at `first`. */
function isOwnSentence(text: string, tokens: Tokens, first: number, brace: number): boolean {
  let before = '';
  for (let at = first; at < brace && before.length < longestBeforeBrace; at++) {
    if (!tokens.isTriviaAt(at)) before += text.slice(tokens.startAt(at), tokens.endAt(at));
    else if (!before.endsWith(' ')) before += ' ';
    if (at === first && !startsBeforeBrace.test(before)) return false;
  }
  return before.length < longestBeforeBrace && beforeBrace.test(before);
}

function endsSymbol(text: string, end: number, symbols: ReadonlySet<string>): boolean {
  if (symbols.size === 0) return false;
  for (let start = Math.max(0, end - longestSymbol); start < end; start++) {
    if (symbols.has(text.slice(start, end))) return true;
  }
  return false;
}
