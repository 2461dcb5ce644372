import { limits } from '../source/limits.js';
import { boxStep, isAtom, type Atom, type Pretty } from './types.js';

export function mapAtoms<A extends { text: string }, B extends { text: string }>(
  pretty: Pretty<A>,
  map: (atom: A, at: number) => B,
): Pretty<B> {
  return { ...pretty, pieces: pretty.pieces.map((piece, at) => (isAtom(piece) ? map(piece, at) : piece)) };
}

/** Cut to the limit on Coq's output, with a mark. Cutting it again changes nothing. */
export function cutPrettyIfHuge(pretty: Pretty): Pretty {
  const most = limits.outputCharacters;
  const lengthOf = (piece: Pretty['pieces'][number]): number =>
    isAtom(piece) ? piece.text.length : Number(piece.kind === 'break');
  const total = pretty.pieces.reduce((sum, piece) => sum + lengthOf(piece), 0);
  if (total <= most) return pretty;
  const mark: Atom = { text: ` … [cut at ${most} of ${total} characters]` };
  const pieces: Pretty['pieces'] = [];
  let room = most - mark.text.length;
  let depth = 0;
  for (const piece of pretty.pieces) {
    if (lengthOf(piece) > room) {
      if (isAtom(piece)) pieces.push({ text: piece.text.slice(0, room).replace(/\p{Surrogate}$/u, '') });
      break;
    }
    pieces.push(piece);
    room -= lengthOf(piece);
    if (!isAtom(piece)) depth += boxStep(piece);
  }
  return { ...pretty, pieces: [...pieces, mark, ...Array.from({ length: depth }, () => ({ kind: 'close' as const }))] };
}
