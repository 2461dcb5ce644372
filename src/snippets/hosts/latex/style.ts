import { readFileSync } from 'node:fs';
import { characterArguments, escapeTypewriter } from '../../../render/latex/escape.js';
import { packageFile } from '../../../source/package.js';
import type { Woven } from '../../example.js';
import { palette } from '../../palette.js';
import type { Setup } from './setup.js';

const template = (name: string): string => readFileSync(packageFile('templates', 'paper', name), 'utf8');

/** One definition in each item, without comments. */
function definitions(): string[] {
  const inks = Object.entries(palette).map(([ink, hex]) => {
    const rgb = hex.match(/../g)!.map((pair) => (parseInt(pair, 16) / 255).toFixed(2));
    return `\\@namedef{tsq@ink@${ink}}{\\tsq@paint{${rgb.join(',')}}{${rgb.join(' ')}}}`;
  });
  const lines = template('woven.tex')
    .replace(/\r/g, '')
    .replace(/^%.*\n/gm, '')
    .replace(/\n +/g, '')
    .split('\n');
  return [...lines.filter(Boolean), ...inks];
}

/** All that a woven file uses, in one line. Babel may have given some signs a meaning, which is put back after it. */
export function wovenMacros(): string {
  const signs = [...'@"<>:'].map((sign) => sign.charCodeAt(0));
  const restore = signs.map((code) => `\\catcode${code}=\\the\\catcode${code}\\relax`).join('');
  const set = signs.map((code, at) => `\\catcode${code}=${at === 0 ? 11 : 12}\\relax`).join('');
  return `\\edef\\tsqRestore{${restore}}${set}${definitions().join('')}\\tsqRestore{}`;
}

/** A co-author may well type these. */
const usualCharacters = '∀∃λ¬∧∨↔⇒≠≤≥≡≈∈∉∅∘∗⊢⊤⊥⊆∪∩↦αβγΓΔΣΠστφ₀₁₂ℕℤ';

/** The style for the source itself. It has a symbol for each character that the examples have now. */
export function styleFile(woven: readonly Woven[], own: Setup['characters']): string {
  const written = woven.map(({ example: { source, start, end } }) => source.text.slice(start, end)).join('');
  const characters = [...new Set((usualCharacters + written).match(/[^\0-\u00a0\p{M}]/gu))].sort();
  const symbols = characters.map((each) => {
    const latex = escapeTypewriter(each, new Set());
    const isUnfit = own.get(each)?.needsMath ?? /\\(?:fontencoding|rmfamily)/.test(latex);
    return `${isUnfit ? `\\tsq@replace${characterArguments(each)}` : ''}\\tsq@symbol${characterArguments(each)}{${latex}}`;
  });
  return template('tsqdoc.sty')
    .replace('% MACROS', () => definitions().join('\n'))
    .replace('% SYMBOLS', () => symbols.join('\n'));
}
