// The Coq that a listing stands for, once the LaTeX in it is read as the reader sees it.
import { escapeRegExp } from '../../../source/regexp.js';
import { characterFor } from '../../../syntax/markup/tex-symbols.js';
import { rewrite, type Placement } from '../../place.js';
import type { Edit } from '../../splice.js';
import { expand, type Definition } from './definitions.js';
import type { ListingSettings } from './listing-styles.js';

const inCoq: Record<string, string> = {
  ...{ forall: 'forall ', exists: 'exists ', lambda: 'fun ', times: '*', neg: '~', lnot: '~', vdash: '|-' },
  ...{ to: '->', rightarrow: '->', leftarrow: '<-', gets: '<-', Rightarrow: '=>', leftrightarrow: '<->' },
  ...{
    land: '/\\',
    wedge: '/\\',
    lor: '\\/',
    vee: '\\/',
    le: '<=',
    leq: '<=',
    ge: '>=',
    geq: '>=',
    ne: '<>',
    neq: '<>',
  },
  ...{ dots: '...', ldots: '...', cdots: '...', vdots: '...', textellipsis: '...' },
};

/** Commands that show nothing, with their arguments; and those that only change the look of what follows. */
const unseen =
  /\\(?:label|index|color|textcolor|colorbox|tikzmark|[hv]?phantom|[hv]space\*?)\{[^{}]*\}|\\(?:pause|hfill|q?quad|ensuremath|mbox|emph|underline|alert|(?:text|math)(?:rm|sf|tt|bf|it|sl|sc)?|[a-z]{2}(?:series|shape|family)|textsubscript|onslide|only|uncover)(?![a-zA-Z])(?:<[^<>]*>)?|\\[,;!()]/g;

/** A command that is not understood stays, and Coq then points at it. */
function readLatex(latex: string, macros: ReadonlyMap<string, Definition>): string {
  return expand(latex, macros)
    .replace(unseen, '')
    .replace(/\\([a-zA-Z]+)|\\([^])|[{}$_]/g, (whole, name?: string, escaped?: string) => {
      if (!name) return escaped ?? '';
      return Object.hasOwn(inCoq, name) ? inCoq[name]! : (characterFor(whole) ?? whole);
    });
}

export function codeOfListing(
  text: string,
  { escapes, escapesMath, unseen = [] }: ListingSettings,
  { isMinted, macros }: { isMinted: boolean; macros: ReadonlyMap<string, Definition> },
): { text: string; place: Placement } {
  const patterns = [
    escapes ? `${escapeRegExp(escapes[0])}([^]{0,1000}?)${escapeRegExp(escapes[1])}` : '(?!)()',
    // Minted has formulas only in comments.
    escapesMath && !isMinted ? String.raw`\$([^$]{0,1000})\$` : '(?!)()',
    ...unseen.map(escapeRegExp),
  ];
  const edits = [...text.matchAll(new RegExp(patterns.join('|'), 'g'))].map(
    ({ 0: whole, 1: latex, 2: math, index }): Edit => ({
      start: index,
      end: index + whole.length,
      // Between marks that make a comment, LaTeX is a remark beside the code, unless it leaves something out.
      text: whole.startsWith('(*') && !/dots/.test(whole) ? '' : readLatex(latex ?? math ?? '', macros),
    }),
  );
  return rewrite(text, edits);
}
