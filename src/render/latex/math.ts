import { writeCodeText, endComment } from './code.js';
import type { Context } from './context.js';
import { replaceUnicode } from './escape.js';
import { symbols } from './symbols.js';

const commandsIn = (latex: string): string[] => latex.match(/(?<=\\)(?:(?:begin|end)\{[a-zA-Z*]*\}|[a-zA-Z]+)/g) ?? [];

const environments = 'aligned array bmatrix cases gathered matrix pmatrix vmatrix'.split(' ');

/** Commands that only set a formula: those that stand for a Unicode character, and these. */
const harmlessCommands: ReadonlySet<string> = new Set([
  ...[...symbols.values()].filter((latex) => latex.startsWith('\\ensuremath')).flatMap(commandsIn),
  ...environments.flatMap((name) => [`begin{${name}}`, `end{${name}}`]),
  ...`Big Bigl Bigr Box Diamond bar big bigl bigr binom bmod boldsymbol cdots colon cos deg det dfrac dim displaystyle
    dots exp frac gcd ge gets hat hline iff implies inf ker land lbrace ldots le leadsto left lg lim ln lnot log lor
    mathbb mathbf mathcal mathfrak mathit mathsf mathtt max min mod ne nexists operatorname over overbrace overset
    parallel perp pmod prime qquad quad rbrace right sin sqrt square sqsubset subsetneq sup tan text textbf textit textrm
    textsf texttt tfrac tilde to triangleq underbrace underline underset vDash varnothing vec vert widehat
    widetilde`.split(/\s+/),
]);

/** Whether a formula can do nothing but show itself. `^^` could spell any command. */
function isHarmless(tex: string): boolean {
  return !tex.includes('^^') && commandsIn(tex.replaceAll('\\\\', ' ')).every((name) => harmlessCommands.has(name));
}

export function writeMath(tex: string, place: 'inline' | 'display', context: Context): string {
  if (context.safe && !isHarmless(tex)) return `\\texttt{${writeCodeText(tex.replace(/\s+/g, ' '), context)}}`;
  // A blank line is an error in a formula.
  const math = endComment(replaceUnicode(tex.replace(/\n\s*\n/g, '\n'), context.unmapped));
  if (place === 'inline') return `\\(${math}\\)`;
  const isDisplay = /^\\begin\{(?:equation|align|alignat|flalign|gather|multline|eqnarray)\*?\}/.test(math);
  return isDisplay ? math : `\\[${math}\\]`;
}
