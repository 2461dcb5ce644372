import type { PrintingRule } from './tree.js';

/** A token, its form in LaTeX's math mode, and the character for it if coqdoc's `--utf8` pages have one. */
const symbols: [token: string, math: string, unicode?: string][] = [
  ['forall', '\\forall', '∀'],
  ['exists', '\\exists', '∃'],
  ['~', '\\lnot', '¬'],
  ['/\\', '\\land', '∧'],
  ['\\/', '\\lor', '∨'],
  ['->', '\\rightarrow', '→'],
  ['<->', '\\leftrightarrow', '↔'],
  ['=>', '\\Rightarrow', '⇒'],
  ['<>', '\\not=', '≠'],
  ['<=', '\\le', '≤'],
  ['>=', '\\ge', '≥'],
  ['*', '\\times', '×'],
  ['λ', '\\lambda', 'λ'],
  ['Π', '\\Pi', 'Π'],
  ['<-', '\\leftarrow'],
  ['->~', '\\rightarrow\\lnot'],
  ['->~~', '\\rightarrow\\lnot\\lnot'],
  ['|', '|'],
  ['|-', '\\vdash'],
];

/** These are printed as the same sign in another font, which is right whatever they mean. */
const restyled = new Set(['λ', 'Π', '|']);

/** The rules in force before any `printing` comment. `latex` is valid in text mode. */
export const defaultPrintingRules: ReadonlyMap<string, PrintingRule> = new Map(
  symbols.map(([token, math, unicode]) => [
    token,
    { latex: `\\ensuremath{${math}}`, unicode, isBuiltIn: !restyled.has(token) },
  ]),
);
