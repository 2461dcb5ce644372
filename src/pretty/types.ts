/* A term or a message as Coq's printer gives it, before lines are broken. It is flat, plain JSON. */

/** All breaks of a `v` box end a line, and none of an `h` box. An `hv` box is either, and an `hov` box fills its lines. */
export type Box = 'h' | 'v' | 'hv' | 'hov';

export type Mark =
  | { kind: 'open'; box: Box; indent: number }
  | { kind: 'close' }
  /** So many spaces, or a new line that is set in by `offset` more than its box. */
  | { kind: 'break'; spaces: number; offset: number }
  | { kind: 'newline' };

/** A `name` is one that is used. Coq tags no binder, but it does tag the variables of a pattern. */
export type Tag = 'name' | 'keyword' | 'notation' | 'sort' | 'evar';

/** What Coq says that a name or a symbol means where it was printed. */
export type Referent =
  /** `library` is empty if it lies in none, as the member of a functor's parameter does. */
  | { kind: 'definition' | 'inductive' | 'constructor' | 'abbreviation'; library: string; name: string }
  /** Its name is that of glob data. */
  | { kind: 'notation'; name: string }
  /** A hypothesis, or a bound variable. */
  | { kind: 'binder' };

export interface Atom {
  text: string;
  tag?: Tag;
  referent?: Referent;
}

/** One object may stand in many places, so never change it. */
export interface Pretty<A extends { text: string } = Atom> {
  pieces: (A | Mark)[];
  /** Absent unless `Printing Width` was set. */
  width?: number;
}

export const isAtom = <A extends { text: string }>(piece: A | Mark): piece is A => 'text' in piece;

/** 1 where a box opens, -1 where one closes, and else 0. */
export const boxStep = ({ kind }: Mark): number => Number(kind === 'open') - Number(kind === 'close');

export const usualWidth = 78;
export const usualDepth = 50;
