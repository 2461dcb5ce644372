// Breaks lines where OCaml's Format does, and so where Coq does. The browser's script uses it too.
import { isAtom, usualWidth, type Box, type Mark, type Pretty } from './types.js';

type Text = { text: string };

/** Coq counts a character as one column. */
const columnsOf = (text: string): number => (/[\ud800-\udbff]/.test(text) ? [...text].length : text.length);

/** The atoms, with white space between. */
export function layOut<A extends Text>(pretty: Pretty<A>, width = pretty.width ?? usualWidth): (A | Text)[] {
  const pieces: (A | Mark)[] = [{ kind: 'open', box: 'hov', indent: 0 }, ...pretty.pieces, { kind: 'close' }];
  const fits = createFitTest(pieces);
  const deepestIndent = Math.max(Math.floor(width * 0.64), width - 30);
  /** `room` is what a line has left after the box's indentation. A box that fits on its line counts as an `h` box. */
  const open: { box: Box; room: number }[] = [];
  const laid: (A | Text)[] = [];
  let room = width;
  const endLine = (offset: number): void => {
    const indent = Math.min(width - (open.at(-1)?.room ?? width) + offset, deepestIndent);
    laid.push({ text: `\n${' '.repeat(Math.max(indent, 0))}` });
    room = width - indent;
  };

  pieces.forEach((piece, at) => {
    const around = open.at(-1);
    if (isAtom(piece)) {
      laid.push(piece);
      room -= columnsOf(piece.text);
    } else if (piece.kind === 'open') {
      const fitsIn = fits(at, room);
      if (width - room > deepestIndent && around && around.box !== 'h' && around.room > room) endLine(0);
      open.push({ box: piece.box !== 'v' && fitsIn(room) ? 'h' : piece.box, room: room - piece.indent });
    } else if (piece.kind === 'close') open.pop();
    else if (piece.kind === 'newline') endLine(0);
    else {
      const fitsIn = fits(at, room);
      if (around?.box === 'h' || (around?.box === 'hov' && fitsIn(room))) {
        if (piece.spaces > 0) laid.push({ text: ' '.repeat(piece.spaces) });
        room -= piece.spaces;
      } else endLine(piece.offset);
    }
  });
  return laid;
}

export const textOf = (pretty: Pretty<Text>, width?: number): string =>
  layOut(pretty, width)
    .map(({ text }) => text)
    .join('');

/** With no line ends but the forced ones. */
export function unbrokenText(pieces: Pretty<Text>['pieces']): string {
  let text = '';
  for (const piece of pieces)
    text += isAtom(piece)
      ? piece.text
      : piece.kind === 'break'
        ? ' '.repeat(piece.spaces)
        : piece.kind === 'newline'
          ? '\n'
          : '';
  return text;
}

/** With single spaces, for reading and comparing. */
export const lineOf = ({ pieces }: Pretty<Text>): string => unbrokenText(pieces).replace(/\s+/g, ' ').trim();

/**
 * Makes a function that tests a box, or a break with all up to the next of its box. Format reads ahead only until the
 * room is used up, and takes what has not ended by then for too long. So it must be asked about the pieces in order.
 */
function createFitTest(pieces: readonly (Text | Mark)[]): (at: number, room: number) => (room: number) => boolean {
  const columnsBefore = [0];
  const ends = new Map<number, number>();
  const unended: number[] = [];
  const kindAt = (at: number | undefined) => (pieces[at ?? -1] as Partial<Mark> | undefined)?.kind;
  pieces.forEach((piece, at) => {
    columnsBefore.push(
      columnsBefore[at]! + (isAtom(piece) ? columnsOf(piece.text) : 'spaces' in piece ? piece.spaces : 0),
    );
    if (isAtom(piece) || piece.kind === 'newline') return;
    if (piece.kind !== 'open' && kindAt(unended.at(-1)) === 'break') ends.set(unended.pop()!, at);
    if (piece.kind !== 'close') unended.push(at);
    else if (unended.length > 0) ends.set(unended.pop()!, at);
  });

  let read = 0;
  const readOn = (): void => {
    while (read < pieces.length && !isAtom(pieces[read++]!) && kindAt(read - 1) !== 'newline');
  };
  return (at, room) => {
    const end = ends.get(at) ?? Infinity;
    while (read <= at) readOn();
    while (end >= read && read < pieces.length && columnsBefore[read]! - columnsBefore[at]! < room) readOn();
    return (left) => end < read && columnsBefore[end + 1]! - columnsBefore[at]! <= left;
  };
}
