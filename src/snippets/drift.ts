// Compares what a listing shows of a declaration with the project's text.
import type { Span } from '../source/source.js';
import { lex } from '../syntax/lexer.js';
import { isTrivia } from '../syntax/tokens.js';

/** A name, a literal, or one character of a symbol. The text of a gap is `…`. */
export interface Piece extends Span {
  text: string;
}

const gap = '…';

/** What typesetting may do to a symbol is layout too. */
const spellings: Record<string, string> = {
  ...{ '∀': 'forall', '∃': 'exists', λ: 'fun', '→': '->', '↔': '<->', '⇒': '=>', '←': '<-', '≔': ':=' },
  ...{ '∧': '/\\', '∨': '\\/', '¬': '~', '≠': '<>', '≤': '<=', '≥': '>=', '×': '*' },
};

/** Where a listing leaves something out: `...`, `…`, or a comment of nothing else. */
export function gapsIn(code: string): Span[] {
  return [...lex(code).tokens].flatMap(({ kind, start, end }) => {
    const text = code.slice(start, end);
    if (kind === 'comment') return /^\(\*\s*(?:\.{3}|…)\s*\*\)$/.test(text) ? { start, end } : [];
    const found = /^(?:\.{3}|…|⋯)/.exec(text)?.[0];
    return found ? { start, end: start + found.length } : [];
  });
}

/** The pieces of a span of `text`, with a gap for each of `gaps` in place of what stands there. */
export function piecesOf(text: string, span: Span, gaps: readonly Span[] = []): Piece[] {
  const pieces: Piece[] = [];
  let from = span.start;
  const readUpTo = (end: number): void => {
    const stretch = text.slice(from, end);
    for (const token of lex(stretch).tokens) {
      if (isTrivia(token)) continue;
      const written = stretch.slice(token.start, token.end);
      const spelled = Object.hasOwn(spellings, written) ? spellings[written]! : written;
      const isSymbol = (token.kind === 'symbol' || token.kind === 'period') && !/^[a-z]/.test(spelled);
      for (const each of isSymbol ? [...spelled] : [spelled])
        pieces.push({ text: each, start: from + token.start, end: from + token.end });
    }
  };
  for (const each of gaps.filter(({ start, end }) => span.start < end && start < span.end)) {
    readUpTo(each.start);
    pieces.push({ ...each, text: gap });
    from = each.end;
  }
  readUpTo(span.end);
  // The bar before a first case is optional.
  const before = (at: number): string => `${pieces[at - 2]?.text}${pieces[at - 1]?.text}`;
  const kept = pieces.filter(
    ({ text }, at) => text !== '|' || !(pieces[at - 1]?.text === 'with' || before(at) === ':='),
  );
  return kept.at(-1)?.text === '.' ? kept.slice(0, -1) : kept;
}

/** The first pieces that differ. Either is undefined where its side has ended. */
export interface Difference {
  shown: Piece | undefined;
  actual: Piece | undefined;
  /** How many of the shown pieces agree. */
  agreeing: number;
}

/** A gap stands for any pieces. With `isPrefix`, so does the end. */
export function firstDifference(
  shown: readonly Piece[],
  actual: readonly Piece[],
  isPrefix = false,
): Difference | undefined {
  let worst: Difference = { shown: shown[0], actual: actual[0], agreeing: -1 };
  let lastGap: { at: number; skipsTo: number } | undefined;
  for (let at = 0, other = 0; ;) {
    if (at === shown.length && (isPrefix || other === actual.length)) return undefined;
    if (shown[at]?.text === gap) lastGap = { at: ++at, skipsTo: other };
    else if (shown[at] && shown[at]!.text === actual[other]?.text) [at, other] = [at + 1, other + 1];
    // After a gap, the first case may have a bar that the project leaves out.
    else if (at === lastGap?.at && shown[at]?.text === '|') lastGap.at = ++at;
    else {
      if (at > worst.agreeing)
        worst = { shown: shown[at], actual: at === lastGap?.at ? undefined : actual[other], agreeing: at };
      if (!lastGap || lastGap.skipsTo >= actual.length) return worst;
      [at, other] = [lastGap.at, ++lastGap.skipsTo];
    }
  }
}
