// A site's syntax, arranged for reading patterns.
import { baseName, groupBy } from './helpers.js';
import { binderLevel, topLevel, type Levels } from './levels.js';
import { keyOf, piecesOf, symbolsOf, type Piece } from './shape.js';
import type { Abbreviation, Notation, Syntax } from './types.js';

/** One way to write a term. Its `key` leads to its meanings. */
export interface Rule {
  key: string;
  pieces: Piece[];
  levels: Levels;
}

export type Meaning = Notation & Rule;

export interface Language {
  syntax: Syntax;
  meanings: Map<string, Meaning[]>;
  /** By their names without modules. */
  abbreviations: Map<string, Abbreviation[]>;
  /** The rules that start with a symbol, by that symbol. */
  prefixRules: Map<string, Rule[]>;
  /** The rules that start with an operand, by the symbol after it. */
  infixRules: Map<string, Rule[]>;
  symbols: Set<string>;
  /** The symbols that come after an operand. If one is a word, such as `mod`, it is no argument. */
  continuations: Set<string>;
}

const builtIn = (shape: string, body: string, ...levels: Levels): Notation => ({
  shape,
  body,
  levels,
  scope: '',
  inForce: true,
});

/** What Coq reads without a notation. */
const gallina = [
  builtIn('( x )', 'x', 0, topLevel),
  builtIn('x : T', 'x', 100, 99, topLevel),
  builtIn('A -> B', 'forall _ : A, B', 99, 98, topLevel),
  builtIn("'forall' x .. y , P", 'forall x, .. (forall y, P) ..', topLevel, binderLevel, topLevel),
  builtIn("'fun' x .. y => t", 'fun x => .. (fun y => t) ..', topLevel, binderLevel, topLevel),
  builtIn("'if' c 'then' a 'else' b", 'if c then a else b', topLevel, topLevel, topLevel, topLevel),
  builtIn("'let' x := v 'in' t", 'let x := v in t', topLevel, 0, topLevel, topLevel),
];

export function languageOf(syntax: Syntax): Language {
  const all = [...gallina, ...syntax.notations].map((notation): Meaning => {
    const pieces = piecesOf(notation.shape);
    return { ...notation, pieces, key: keyOf(pieces) };
  });
  const rules = [...groupBy(all, ({ key, levels }) => `${key} ${levels.join()}`).values()].map((group) => group[0]!);
  const symbolAt = ({ pieces }: Rule, at: number) => (pieces[at]?.kind === 'symbol' ? pieces[at].text : '');
  const startingWith = (kind: string) => rules.filter(({ pieces }) => pieces[0]?.kind === kind);
  const afterOperands = ({ pieces }: Rule) => pieces.filter((_, at) => at > 0 && pieces[at - 1]!.kind !== 'symbol');
  return {
    syntax,
    meanings: groupBy(all, ({ key }) => key),
    abbreviations: groupBy(syntax.abbreviations, ({ name }) => baseName(name)),
    prefixRules: groupBy(startingWith('symbol'), (rule) => symbolAt(rule, 0)),
    infixRules: groupBy(startingWith('operand'), (rule) => symbolAt(rule, 1)),
    symbols: new Set([...'@%-[|]{}', ...rules.flatMap(({ pieces }) => symbolsOf(pieces))]),
    continuations: new Set(rules.flatMap((rule) => symbolsOf(afterOperands(rule)))),
  };
}
