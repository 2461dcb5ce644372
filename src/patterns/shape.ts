// The left-hand side of a notation, as Coq prints it: `x + y`, `[ x ; y ; .. ; z ]`, `'exists' x .. y , p`.
import { isName } from './expression.js';

export type Piece =
  | { kind: 'symbol'; text: string }
  | { kind: 'operand'; name: string }
  /** `name ; .. ; last`. Without a separator, it is usually a list of binders. */
  | { kind: 'list'; name: string; last: string; separator: string[] };

export function piecesOf(shape: string): Piece[] {
  const pieces: Piece[] = [];
  const words = shape.split(' ').filter(Boolean);
  for (let at = 0; at < words.length; at++) {
    const word = words[at]!;
    const start = word === '..' ? pieces.map(({ kind }) => kind).lastIndexOf('operand') : -1;
    if (start >= 0) {
      const [first, ...between] = pieces.splice(start);
      at += between.length + 1;
      pieces.push({ kind: 'list', name: textOf(first!), last: words[at] ?? '', separator: between.map(textOf) });
    } else if (isName(word)) pieces.push({ kind: 'operand', name: word });
    else pieces.push({ kind: 'symbol', text: /^'(.+)'$/.exec(word)?.[1] ?? word });
  }
  return pieces;
}

const textOf = (piece: Piece): string => (piece.kind === 'symbol' ? piece.text : piece.name);

/** The same for notations that are written alike: `_ + _`, `[ _ ; _;.. ]`. */
export const keyOf = (pieces: readonly Piece[]): string =>
  pieces
    .map((piece) => {
      if (piece.kind === 'list') return `_${piece.separator.join('')}..`;
      return piece.kind === 'symbol' ? piece.text : '_';
    })
    .join(' ');

export const symbolsOf = (pieces: readonly Piece[]): string[] =>
  pieces.flatMap((piece) => (piece.kind === 'symbol' ? [piece.text] : piece.kind === 'list' ? piece.separator : []));

export const variablesOf = (pieces: readonly Piece[]): string[] =>
  pieces.flatMap((piece) =>
    piece.kind === 'symbol' ? [] : piece.kind === 'list' ? [piece.name, piece.last] : piece.name,
  );
