// Coq tags a name in a term alike whether it is a global or a variable. These are the signs of a variable. A name that
// is bound anywhere in a term counts as bound in all of it, since no link is better than a wrong one.
import { boxStep, isAtom, type Atom, type Pretty } from '../pretty/types.js';
import { nameEnd } from '../syntax/lexer.js';

type Pieces = Pretty['pieces'];

export const isName = (text: string): boolean => text !== '' && nameEnd(text, 0) === text.length;
const textAt = (pieces: Pieces, at: number): string | undefined => (pieces[at] as Partial<Atom> | undefined)?.text;

/** What a hypothesis declares: `n` and `m` for `n, m : nat`. */
export function hypothesisNames({ pieces }: Pretty<{ text: string }>): string[] {
  const names: string[] = [];
  for (const { text } of pieces.filter((piece) => isAtom(piece))) {
    if (text.includes(':')) break;
    if (isName(text)) names.push(text);
  }
  return names;
}

/** The names that stand as binders, which Coq leaves untagged, and those of Ltac's pattern variables. */
export function binderNames(pieces: Pieces): string[] {
  return pieces.flatMap((piece) => {
    if (!isAtom(piece)) return [];
    return piece.tag === 'evar' ? piece.text.slice(1) : !piece.tag && isName(piece.text) ? piece.text : [];
  });
}

/** The names in the patterns of `match`, `let '` and `fun '`. Each is a variable unless it is a constructor. */
export function patternNames(pieces: Pieces): string[] {
  const names: string[] = [];
  /** For each open box, whether it has had a `:=`: the `in` of a `let` starts no pattern. */
  const isInLet = [false];
  pieces.forEach((piece, at) => {
    if (!isAtom(piece)) {
      if (piece.kind === 'open') isInLet.push(false);
      else if (piece.kind === 'close') isInLet.pop();
      return;
    }
    const text = piece.text.trim();
    if (text === ':=') isInLet[isInLet.length - 1] = true;
    const isClause = piece.text === '| ' && !piece.tag;
    const starts = isClause || text === "'" || (text === 'in' && piece.tag === 'keyword' && !isInLet.at(-1));
    if (!starts) return;
    const pattern = patternFrom(pieces, at + 1, text === "'");
    // The constructors of an `Inductive` follow bars too.
    if (isClause && pattern.at(-1)?.text.trim() !== '=>') return;
    for (const { tag, text: name } of pattern) if (tag === 'name') names.push(name);
  });
  return names;
}

/** The atoms up to an arrow, a `:=` or the end of the box. With `isOneGroup`, only up to a closing bracket. */
function patternFrom(pieces: Pieces, start: number, isOneGroup: boolean): Atom[] {
  const atoms: Atom[] = [];
  let boxes = 0;
  let brackets = 0;
  for (let at = start; at < pieces.length && boxes >= 0; at++) {
    const piece = pieces[at]!;
    if (!isAtom(piece)) {
      boxes += boxStep(piece);
      continue;
    }
    atoms.push(piece);
    const text = piece.text.trim();
    const step = /^[([{]/.test(text) ? 1 : /[)\]}]$/.test(text) ? -1 : 0;
    brackets += step;
    if (isOneGroup && step < 0 && brackets === 0 && /^[([{]/.test(atoms[0]!.text)) break;
    if (brackets <= 0 && (text === '=>' || text === ':=')) break;
  }
  return atoms;
}

/** The symbols on either side of a notation's binder. One is absent at the notation's edge. */
export interface BinderPlace {
  before?: string;
  after?: string;
}

/** The names that stand in such a place, alone or in a pattern. */
export function namesAt(pieces: Pieces, places: readonly BinderPlace[]): string[] {
  if (places.length === 0) return [];
  const isInPattern = (at: number): boolean =>
    (pieces[at] as Partial<Atom>).tag === 'name' || /^[\s(),'_]*$/.test(textAt(pieces, at) ?? '');
  const reaches = (from: number, step: number, symbol: string | undefined): boolean => {
    for (let at = from + step; symbol !== undefined && pieces[at]; at += step) {
      if (textAt(pieces, at) === symbol) return true;
      if (!isInPattern(at)) break;
    }
    return symbol === undefined;
  };
  return pieces.flatMap((piece, at) =>
    isAtom(piece) &&
    piece.tag === 'name' &&
    places.some(({ before, after }) => reaches(at, -1, before) && reaches(at, 1, after))
      ? piece.text
      : [],
  );
}
