import type { Code, CodeToken, Style } from '../../document/tree.js';
import type { Target } from '../../glob/types.js';
import { escapeTypewriter, escapeUrl, type Unmapped } from './escape.js';
import { breakable, joinTokens, layOut } from './layout.js';

// Coq inside an author's own paper, which has no style file.

export { escapeTypewriter, unmappedWarnings, type Unmapped } from './escape.js';

/**
 * The definitions that `snippetBlock` and `snippetLines` use. They load no package and may stand anywhere before the
 * first use, in the preamble or after it; the author's own definitions of the same names win. Colour needs the package
 * color or xcolor, and links need hyperref: `snippetPreamble` sees to the first.
 */
export const snippetMacros = String.raw`\providecommand\tsqdoccolor[2]{{\ifdefined\color\color[rgb]{#1}\fi#2}}%
\providecommand\tsqdockeyword{\tsqdoccolor{.55,.1,.35}}%
\providecommand\tsqdoctactic{\tsqdoccolor{.1,.3,.55}}%
\providecommand\tsqdoctype{\tsqdoccolor{.1,.25,.7}}%
\providecommand\tsqdocglobal{\tsqdoccolor{.05,.38,.25}}%
\providecommand\tsqdocliteral{\tsqdoccolor{.6,.28,.05}}%
\providecommand\tsqdocremark{\tsqdoccolor{.4,.4,.4}}%
\providecommand\tsqdocreply[1]{\tsqdoccolor{.25,.25,.3}{\slshape#1}}%
\providecommand\tsqdocerror[1]{\tsqdoccolor{.7,.1,.1}{\slshape#1}}%
\providecommand\tsqdochref[2]{\ifdefined\href\href{#1}{#2}\else#2\fi}%
\providecommand\tsqdocline[2]{\noindent\hangindent\dimexpr#1+2em\relax\kern#1\strut#2\par}%
\providecommand\tsqdocbegin{\par\addvspace{\medskipamount}\begingroup\normalfont\small\ttfamily\raggedright\frenchspacing\parskip0pt\relax}%
\providecommand\tsqdocend{\par\endgroup\addvspace{\medskipamount}}%
`;

/** For the end of a preamble, just before `\begin{document}`, where loading a package clashes with nothing. */
export const snippetPreamble = `\\ifdefined\\color\\else\\usepackage{color}\\fi\n${snippetMacros}`;

const macros: Partial<Record<Style, string>> = {
  command: 'keyword',
  keyword: 'keyword',
  'tactic-keyword': 'tactic',
  tactic: 'tactic',
  comment: 'remark',
  string: 'literal',
  number: 'literal',
  constructor: 'literal',
  inductive: 'type',
  record: 'type',
  class: 'type',
};
const uncoloured: ReadonlySet<Style> = new Set(['name', 'variable', 'binder', 'notation']);

export interface SnippetOptions {
  unmapped: Unmapped;
  /** Set for lines that Coq printed. */
  tone?: 'reply' | 'error';
  /** The URL that a name links to, if any. */
  href?: (target: Target) => string | undefined;
}

/** Coloured lines, for `snippetBlock`. They keep their indentation, and break where the page is too narrow. */
export function snippetLines(code: Code, { unmapped, tone, href }: SnippetOptions): string {
  const escape = (text: string): string =>
    text
      .split(' ')
      .map((word) => escapeTypewriter(word, unmapped))
      .join('\\ ');
  const write = ({ text, style, link }: CodeToken): string => {
    const plain = breakable(text, escape);
    const latex = !style || uncoloured.has(style) ? plain : `\\tsqdoc${macros[style] ?? 'global'}{${plain}}`;
    const url = link && href?.(link);
    return url ? `\\tsqdochref{${escapeUrl(url)}}{${latex}}` : latex;
  };
  const lines = layOut(code).map(({ indent, tokens }) => {
    const latex = joinTokens(tokens, write);
    return `\\tsqdocline{${(indent + (tone ? 2 : 0)) / 2}em}{${tone ? `\\tsqdoc${tone}{${latex}}` : latex}}\n`;
  });
  return lines.join('');
}

/** Sets lines off from the text. The result has no final line end. */
export function snippetBlock(lines: string): string {
  return `\\tsqdocbegin\n${lines}\\tsqdocend`;
}
