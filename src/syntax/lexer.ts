import { Tokens, type Token, type TokenKind } from './tokens.js';

export interface Lexed {
  tokens: Tokens;
  /** The opening of the comment, string or quotation that the last token leaves unclosed. */
  unclosed?: Token;
}

// Coq counts superscript digits as symbols, and subscript digits as parts of a name.
const namePart = String.raw`[\p{L}_\u00a0](?:(?![²³¹⁰⁴-⁹])[\p{L}\p{N}\p{Mn}_'\u00a0])*`;
/** The source of a pattern for the `u` flag. */
export const qualifiedName = `${namePart}(?:\\.${namePart})*`;
const unicodeName = new RegExp(qualifiedName, 'uy');
const number = /0[xX][\da-fA-F][\da-fA-F_]*(?:\.[\da-fA-F_]+)?|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d[\d_]*)?/y;
const compound = /::[=>]?|:[=>]|<[:+-]|[=-]>|#\[|\.\.+/y;
const commentMark = /\(\*|\*\)|"/g;
const closers: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** Coq has no other white space: a form feed, for one, is an unknown symbol. */
const isSpace = (code: number): boolean => code === 32 || code === 10 || code === 9 || code === 13;
const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;

/** Splits any text into tokens; it never fails. */
export function lex(text: string): Lexed {
  const tokens = new Tokens();
  let unclosed: Token | undefined;

  for (let start = 0; start < text.length;) {
    const code = text.charCodeAt(start);
    let kind: TokenKind;
    let end = start + 1;
    if (isSpace(code)) {
      kind = 'space';
      while (isSpace(text.charCodeAt(end))) end++;
    } else if (code === 40 && text.charCodeAt(end) === 42) {
      kind = 'comment';
      end = commentEnd(text, start);
    } else if (code === 34) {
      kind = 'string';
      end = stringEnd(text, start);
    } else if (isDigit(code)) {
      kind = 'number';
      end = matchEnd(number, text, start);
    } else if ((isLetter(code) || code > 127) && (end = nameEnd(text, start)) > start) {
      kind = 'name';
    } else {
      end = symbolEnd(text, start);
      const isLast = code === 46 && (end === text.length || isSpace(text.charCodeAt(end)));
      kind = isLast && (end - start === 1 || end - start === 3) ? 'period' : 'symbol';
    }
    if ((kind === 'name' || kind === 'number') && text.charCodeAt(end) === 58 && startsQuotation(text, start, end)) {
      kind = 'quotation';
      end = quotationEnd(text, end + 1);
    }
    if (end < 0) {
      unclosed = { kind, start, end: start + (kind === 'string' ? 1 : 2) };
      end = text.length;
    }
    tokens.push(kind, end);
    start = end;
  }
  return { tokens, unclosed };
}

function matchEnd(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

/** The end of the name at `start`, or `start` if none begins there. Most names are ASCII and need no pattern. */
export function nameEnd(text: string, start: number): number {
  for (let at = start; ; at++) {
    const code = text.charCodeAt(at);
    if (isLetter(code) || (at > start && (isDigit(code) || code === 39))) continue;
    const next = code === 46 && at > start ? text.charCodeAt(at + 1) : 0;
    if (code > 127 || next > 127) return matchEnd(unicodeName, text, start);
    if (!isLetter(next)) return at;
  }
}

function symbolEnd(text: string, start: number): number {
  const code = text.codePointAt(start)!;
  if (code > 0xffff) return start + 2;
  // Every compound starts with a character from `#` to `=`, and none with a parenthesis.
  return code > 34 && code < 62 && code !== 40 && code !== 41
    ? Math.max(start + 1, matchEnd(compound, text, start))
    : start + 1;
}

/** The end of the string that opens at `start`, in which `""` is a quote; -1 if it is not closed. */
function stringEnd(text: string, start: number): number {
  for (let at = start + 1; ; at += 2) {
    at = text.indexOf('"', at);
    if (at < 0) return -1;
    if (text.charCodeAt(at + 1) !== 34) return at + 1;
  }
}

/** The end of the comment that opens at `start`, or -1. Comments nest, and a string in one hides its marks. */
export function commentEnd(text: string, start: number): number {
  let depth = 0;
  commentMark.lastIndex = start;
  for (let mark = commentMark.exec(text); mark; mark = commentMark.exec(text)) {
    if (mark[0] === '"') {
      const end = stringEnd(text, mark.index);
      if (end < 0) return -1;
      commentMark.lastIndex = end;
    } else if (mark[0] === '(*') depth++;
    else if (--depth === 0) return commentMark.lastIndex;
  }
  return -1;
}

/** Whether the word before the colon at `colon` opens a quotation. Any does with `{{`, and Elpi's with any bracket. */
function startsQuotation(text: string, start: number, colon: number): boolean {
  if (text.startsWith('{{', colon + 1)) return true;
  if (text.slice(start, colon) !== 'lp' || !closers[text[colon + 1]!] || !/\belpi\b/i.test(text)) return false;
  const end = quotationEnd(text, colon + 1);
  return end > 0 && !/\.\s/.test(text.slice(colon, end));
}

/** The run of brackets at `start` is the opening mark, and marks nest. -1 if it is not closed. */
function quotationEnd(text: string, start: number): number {
  const bracket = text[start]!;
  let size = 1;
  while (text[start + size] === bracket) size++;
  const [opening, closing] = [bracket.repeat(size), closers[bracket]!.repeat(size)];
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const step = text.startsWith(opening, at) ? 1 : text.startsWith(closing, at) ? -1 : 0;
    if (step === 0) continue;
    at += size - 1;
    if ((depth += step) === 0) return at + 1;
  }
  return -1;
}

const wholeName = new RegExp(`^(?:${qualifiedName})$`, 'u');

/** Whether the text is one name, qualified or not, and so can be put to Coq as one. */
export const isNameOfTerm = (text: string): boolean => wholeName.test(text);
