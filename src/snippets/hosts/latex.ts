import type { Code, CodeToken } from '../../document/tree.js';
import { escapeTypewriter, escapeUrl, unmappedWarnings, type Unmapped } from '../../render/latex/escape.js';
import { breakable, joinTokens, layOut } from '../../render/latex/layout.js';
import type { Exchange, Host, Linker } from '../example.js';
import { inkOf, palette, type Ink } from '../palette.js';
import { erasure, splice } from '../splice.js';
import { findLatexExamples } from './latex-find.js';

// The author's preamble stays as it is, so each example defines what it uses, inside its own group. No definition has
// a parameter: `#` is not allowed in an argument that is read twice, such as a frame of beamer.

const opening = String.raw`\begin{flushleft}\normalfont\small\ttfamily\frenchspacing\parskip0pt\relax`;
const closing = String.raw`\end{flushleft}`;

const linkDefinition = String.raw`\ifdefined\href\let\tsqdoclink\href\else\expandafter\let\expandafter\tsqdoclink\csname @secondoftwo\endcsname\fi`;

/** A switch for each colour, unless the author has defined it. Without a colour package, pdfTeX's own stack is used. */
function inkDefinitions(inks: readonly Ink[]): string {
  const define = (body: (rgb: string[]) => string): string =>
    inks
      .map((ink) => {
        const rgb = palette[ink].match(/../g)!.map((pair) => (parseInt(pair, 16) / 255).toFixed(2));
        return `\\providecommand\\tsqdoc${ink}ink{${body(rgb)}}`;
      })
      .join('');
  return String.raw`\ifdefined\color${define((rgb) => `\\color[rgb]{${rgb.join(',')}}`)}%
\else\ifdefined\pdfcolorstack\def\tsqdocpop{\pdfcolorstack0 pop\relax}${define((rgb) => `\\pdfcolorstack0 push{${rgb.join(' ')} rg}\\aftergroup\\tsqdocpop`)}%
\else${define(() => '')}\fi\fi`;
}

function writeExample(exchanges: readonly Exchange[], link: Linker | undefined, unmapped: Unmapped): string {
  const inks = new Set<Ink>();
  const inked = (ink: Ink | undefined, latex: string): string => {
    if (ink) inks.add(ink);
    return ink ? `{\\tsqdoc${ink}ink ${latex}}` : latex;
  };
  // Unlike `~`, a control space lets a long line break.
  const escape = (text: string): string =>
    text
      .split(' ')
      .map((word) => escapeTypewriter(word, unmapped))
      .join('\\ ');
  const writeToken = ({ text, style, link: target }: CodeToken): string => {
    const latex = inked(inkOf(style), breakable(text, escape));
    const url = target && link?.(target);
    return url ? `\\tsqdoclink{${escapeUrl(url)}}{${latex}}` : latex;
  };
  // A line that breaks hangs by two ems more than its margin, of which a column is about half an em.
  const writeLines = (code: Code, margin: number, finish = (latex: string) => latex): string[] =>
    layOut(code).map(({ indent, tokens }) => {
      const line = finish('\\ '.repeat(margin + indent) + joinTokens(tokens, writeToken));
      return `\\noindent\\hangindent${(margin + indent) / 2 + 2}em\\strut ${line}\\par`;
    });

  const lines = exchanges.flatMap(({ code, replies }, index) => [
    ...(index > 0 ? ['\\smallskip'] : []),
    ...(code.length > 0 ? writeLines(code, 0) : []),
    ...replies.flatMap(({ kind, code: reply }, at) => [
      ...(at === 0 && code.length > 0 ? ['\\nobreak'] : []),
      ...writeLines(reply, 2, (latex) => inked(inkOf(kind), `\\slshape ${latex}`)),
    ]),
  ]);
  return [opening, inkDefinitions([...inks]), ...(link ? [linkDefinition] : []), ...lines, closing].join('\n');
}

/** LaTeX, with coq-tex's environments. The result needs no package, and has links if hyperref is loaded. */
export const latexHost: Host = {
  find: findLatexExamples,
  write(source, woven, link) {
    const unmapped: Unmapped = new Set();
    const edits = woven.map(({ example, exchanges }) =>
      exchanges.length === 0
        ? erasure(source.text, example)
        : { start: example.start, end: example.end, text: writeExample(exchanges, link, unmapped) },
    );
    return { content: splice(source, edits), diagnostics: unmappedWarnings(unmapped) };
  },
};
