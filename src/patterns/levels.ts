// Reads the precedence of notations from `Print Grammar constr`.
import type { Piece } from './shape.js';

/** The level of a notation, and then that of each operand. */
export type Levels = number[];

export const topLevel = 200;
/** Stands for the level of an operand that is a list of binders. */
export const binderLevel = -1;

/** The levels of each rule, by its symbols with `_` for each operand. */
export type Grammar = ReadonlyMap<string, Levels>;

export function readGrammar(answer: string): Grammar {
  const grammar = new Map<string, Levels>();
  for (const entry of answer.split(/^(?:Entry|and|where) /m)) {
    if (!/^(term|binder_constr) is/.test(entry)) continue;
    let level = topLevel;
    let isRightAssociative = true;
    // A level starts at the margin, a rule two columns in, and the rest of a rule further in.
    for (const line of entry.replace(/\s*\n {3,}/g, ' ').split('\n')) {
      const heading = /^[[|] "(\d+)" (\w+)/.exec(line);
      if (heading) [level, isRightAssociative] = [Number(heading[1]), heading[2] === 'RIGHTA'];
      if (!/^ {2}[[|] /.test(line)) continue;
      const items = line.slice(4).match(/(?:"(?:[^"\\]|\\.)*"|[^;"])+/g) ?? [];
      const symbols = items.map(symbolIn);
      const operands = items.flatMap((item, at) => {
        if (symbols[at] !== undefined) return [];
        const ownLevel = at < items.length - 1 ? topLevel : isRightAssociative ? level : level - 1;
        return operandLevel(item, level, ownLevel);
      });
      grammar.set(symbols.map((symbol) => symbol ?? '_').join(' '), [level, ...operands]);
    }
  }
  return grammar;
}

const symbolIn = (item: string): string | undefined =>
  /^\s*(?:IDENT |NUMBER )?"(.*)"[\s\]]*$/.exec(item)?.[1]!.replace(/\\(.)/g, '$1');

function operandLevel(item: string, level: number, ownLevel: number): number {
  const stated = /LEVEL "(\d+)"/.exec(item);
  if (stated) return Number(stated[1]);
  if (item.includes('NEXT')) return Math.max(level - 1, 0);
  if (item.includes('SELF')) return Math.max(ownLevel, 0);
  if (item.includes('binder') && item.match(/binders|LIST/)) return binderLevel;
  return /\b(term|lconstr)\b/.test(item) ? topLevel : 0;
}

/** Undefined if the notation is no part of the grammar of terms. */
export function levelsOf(pieces: readonly Piece[], grammar: Grammar): Levels | undefined {
  const rule = pieces.map((piece) => (piece.kind === 'symbol' ? piece.text : '_')).join(' ');
  // A numeral such as `0` needs no rule of its own.
  if (/^\d+$/.test(rule)) return [0];
  // Coq reads `{ A } + { B }` by the rule for `_ + _`.
  const levels = grammar.get(rule) ?? grammar.get(rule.replace(/\{ _ \}/g, '_'));
  return levels && !grammar.has(rule) ? [levels[0]!, ...levels.slice(1).map(() => 99)] : levels;
}
