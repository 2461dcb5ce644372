import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';
import { classifyComment, isDirective } from './markup/comments.js';
import type { ParsedFile } from './outline.js';
import type { Token } from './tokens.js';

/** Relates the positions in two texts that have the same code. */
export interface Shift {
  /** Where a span of the earlier text is now. Undefined unless it starts and ends in code. */
  forward(span: Span): Span | undefined;
  /** For an offset in a comment of the later text, one between the same two tokens of the earlier. */
  back(offset: number): number;
}

/** Undefined unless the files differ only in prose, in ordinary comments, and in how much white space they have. */
export function compareCode(earlier: ParsedFile, later: ParsedFile): Shift | undefined {
  const [before, after] = [earlier, later].map(significantTokens) as [Token[], Token[]];
  const isSame = (token: Token, at: number): boolean =>
    token.kind === after[at]!.kind &&
    earlier.source.text.slice(token.start, token.end) === later.source.text.slice(after[at]!.start, after[at]!.end) &&
    touchesPrevious(before, at) === touchesPrevious(after, at);
  if (before.length !== after.length || !before.every(isSame)) return undefined;

  const moved = (offset: number, inside: number): number | undefined => {
    const at = lastAtOrBefore(before, inside, startOf);
    return inside < (before[at]?.end ?? 0) ? offset + after[at]!.start - before[at]!.start : undefined;
  };
  return {
    forward(span) {
      const [start, end] = [moved(span.start, span.start), moved(span.end, Math.max(span.start, span.end - 1))];
      return start === undefined || end === undefined ? undefined : { start, end };
    },
    back: (offset) => before[lastAtOrBefore(after, offset, startOf)]?.end ?? -1,
  };
}

const startOf = ({ start }: Span): number => start;
const touchesPrevious = (tokens: readonly Token[], at: number): boolean => tokens[at - 1]?.end === tokens[at]!.start;

/** The code, and the comments that are directives, such as `(* begin hide *)`. */
function significantTokens({ source, tokens }: ParsedFile): Token[] {
  return tokens
    .slice()
    .filter((token) =>
      token.kind === 'comment' ? isDirective(classifyComment(source.text, token)) : token.kind !== 'space',
    );
}
