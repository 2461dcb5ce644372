import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';

/**
 * - `name` includes its qualifier (`List.map`), and covers keywords.
 * - `symbol` is one character, or one of the few compounds that commands are built from, such as `:=`.
 * - `period` is a `.` or `...` that can end a sentence.
 * - `quotation` is another language's text: any `name:{{ … }}`, as in Elpi.
 */
export type TokenKind = (typeof kinds)[number];
const kinds = ['space', 'comment', 'string', 'name', 'number', 'symbol', 'period', 'quotation'] as const;

export interface Token extends Span {
  kind: TokenKind;
}

export const isTrivia = ({ kind }: Token): boolean => kind === 'space' || kind === 'comment';

/**
 * The tokens of a text, which cover it without gap or overlap. A library has millions, and an object for each would be
 * a large part of all memory. So each is one number: its end, with its kind in the three lowest bits.
 */
export class Tokens implements Iterable<Token> {
  readonly #packed: number[] = [];

  get length(): number {
    return this.#packed.length;
  }

  /** Adds a token that starts where the last one ends. */
  push(kind: TokenKind, end: number): void {
    this.#packed.push((end << 3) | kinds.indexOf(kind));
  }

  // The index of these must be in range.
  kindAt(index: number): TokenKind {
    return kinds[this.#packed[index]! & 7]!;
  }
  startAt(index: number): number {
    return index === 0 ? 0 : this.endAt(index - 1);
  }
  endAt(index: number): number {
    return this.#packed[index]! >> 3;
  }
  isTriviaAt(index: number): boolean {
    return (this.#packed[index]! & 7) < 2;
  }
  /** A comment that touches a name or a symbol may be none: to Coq, its `(` can end a keyword, as in `.(`. */
  isDoubtfulCommentAt(index: number): boolean {
    if (index === 0 || index >= this.length || this.kindAt(index) !== 'comment') return false;
    return ['name', 'number', 'symbol'].includes(this.kindAt(index - 1));
  }
  at(index: number): Token {
    return { kind: this.kindAt(index), start: this.startAt(index), end: this.endAt(index) };
  }

  /** The index of the token that holds `offset`; `length` for the end of the text. */
  indexAt(offset: number): number {
    return lastAtOrBefore(this.#packed, offset, endOf) + 1;
  }

  slice(first = 0, end = this.length): Token[] {
    const tokens: Token[] = [];
    for (let index = first; index < end; index++) tokens.push(this.at(index));
    return tokens;
  }

  comments(): Token[] {
    const comments: Token[] = [];
    for (let index = 0; index < this.length; index++)
      if (this.kindAt(index) === 'comment') comments.push(this.at(index));
    return comments;
  }

  *[Symbol.iterator](): Iterator<Token> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }
}

const endOf = (packed: number): number => packed >> 3;
