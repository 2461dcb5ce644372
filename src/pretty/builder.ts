import { isAtom, usualWidth, type Atom, type Box, type Mark, type Pretty, type Tag } from './types.js';

/** Coq's `Printing Width` and `Printing Depth`. */
export interface Printing {
  width: number;
  depth: number;
}

/** Coq's own tags. A path and a reference are the two parts of a qualified name. */
const tags = new Map<string | undefined, Tag>([
  ['constr.keyword', 'keyword'],
  ['constr.notation', 'notation'],
  ['constr.type', 'sort'],
  ['constr.evar', 'evar'],
  ['constr.variable', 'name'],
  ['constr.path', 'name'],
  ['constr.reference', 'name'],
  ['module.keyword', 'keyword'],
  ['tactic.keyword', 'keyword'],
]);

const close: Mark = { kind: 'close' };
const newline: Mark = { kind: 'newline' };

/** Takes the nodes of one of Coq's `Pp.t` in order. */
export class PrettyBuilder {
  readonly pieces: Pretty['pieces'] = [];
  /** The last atom is the start of a qualified name. */
  #isInPath = false;

  open(box: Box, indent: number): void {
    this.pieces.push({ kind: 'open', box, indent });
  }

  close(): void {
    this.pieces.push(close);
  }

  break(spaces: number, offset: number): void {
    this.pieces.push({ kind: 'break', spaces, offset });
  }

  newline(): void {
    this.pieces.push(newline);
  }

  /** `coqTag` is the innermost around it. A qualified name and an evar each become one atom. */
  text(text: string, coqTag: string | undefined): void {
    const tag = tags.get(coqTag);
    const last = this.pieces.at(-1);
    const goesOn = this.#isInPath ? tag === 'name' || text === '.' : tag === 'evar' && (last as Atom)?.text === '?';
    if (goesOn && last && isAtom(last)) last.text += text;
    else if (tag === 'notation' || tag === 'keyword') {
      // A symbol may come with the spaces of its format.
      for (const part of text.split(/( +)/))
        if (part) this.pieces.push(part[0] === ' ' ? { text: part } : { text: part, tag });
    } else if (text) this.pieces.push(tag ? { text, tag } : { text });
    this.#isInPath = coqTag === 'constr.path' || (this.#isInPath && text === '.');
  }

  comment(text: string): void {
    text.split('\n').forEach((line, index) => {
      if (index > 0) this.newline();
      this.text(line, undefined);
    });
  }
}

/** How many boxes Coq's toplevel has open around each kind of thing. They count towards `Printing Depth`. */
const boxesAround = { answer: 2, hypothesis: 7, conclusion: 5, complaint: -Infinity };

/** The pieces as Coq shows them: with `...` for each box that lies too deep. It cuts no warning or error. */
export function asPrinted(
  pieces: Pretty['pieces'],
  kind: keyof typeof boxesAround,
  { width, depth }: Printing,
): Pretty {
  const kept: Pretty['pieces'] = [];
  let level = Math.min(boxesAround[kind], depth - 1);
  for (const piece of pieces) {
    const mark = isAtom(piece) ? undefined : piece.kind;
    if (mark === 'open' && ++level === depth) kept.push({ text: '...' });
    if (level < depth) kept.push(piece);
    if (mark === 'close') level--;
  }
  return width === usualWidth ? { pieces: kept } : { pieces: kept, width };
}
