import type { Code, CodeToken, Style } from '../../document/tree.js';
import type { Target } from '../../links/types.js';
import { isBinder } from '../router.js';
import { labelOf, type Context } from './context.js';
import { escapeCode, escapeUrl, replaceUnicode } from './escape.js';
import { breakable, joinTokens, keepSpaces, layOut, type Line } from './layout.js';

/** Where the name after `\coqdoc` is not the style's own. */
const macros: Partial<Record<Style, string>> = {
  command: 'coqdockw',
  keyword: 'coqdockw',
  'tactic-keyword': 'coqdoctac',
  tactic: 'coqdoctac',
  name: 'coqdocvar',
  // Every object inherits a property of this name.
  constructor: 'coqdocconstructor',
  'module-type': 'coqdocmodule',
  comment: 'tsqdoccomment',
  string: 'tsqdocstring',
  number: 'tsqdocnumber',
};

export function styled(style: Style | undefined, latex: string): string {
  return style && latex ? `\\${macros[style] ?? `coqdoc${style}`}{${latex}}` : latex;
}

/** Text in a code font, with all its spaces. */
export function writeCodeText(text: string, { unmapped }: Pick<Context, 'unmapped'>): string {
  return keepSpaces(breakable(text, (piece) => escapeCode(piece, unmapped)));
}

/** Bound variables get no links: they are most of a library's names, and would fill TeX's table of targets. */
function linked(target: Target, latex: string, context: Context): string {
  const to = isBinder(target.name) ? undefined : context.router.resolve(target, context.page);
  if (to?.kind === 'page') {
    return context.reachesOthers || to.page === context.page
      ? `\\coqref{${labelOf(context, to.page, to.name)}}{${latex}}`
      : latex;
  }
  if (!to) return latex;
  // coqdoc's arguments: the anchor, then the page's URL without its `.html`.
  const [, page, anchor = ''] = /^(.*?)\.html(?:#(.*))?$/s.exec(to.url)!;
  return `\\coqexternalref{${escapeUrl(anchor)}}{${escapeUrl(page!)}}{${latex}}`;
}

/** The default rule for `|`. The typewriter's own bar keeps the cases of a match aligned. */
const plainBar = '\\ensuremath{|}';

function writeToken(token: CodeToken, context: Context): string {
  const { text, style, link, printing } = token;
  const shown =
    printing?.latex === undefined || printing.latex === plainBar
      ? writeCodeText(printing?.unicode ?? text, context)
      : `{${endComment(replaceUnicode(printing.latex, context.unmapped))}}`;
  let latex = style === 'comment' ? writeComment(text, context) : styled(style, shown);
  if (context.noLinks) return latex;
  if (link && latex) latex = linked(link, latex, context);
  let before = '';
  token.anchors?.forEach((name, index) => {
    if (isBinder(name)) return;
    const label = labelOf(context, context.page, name);
    if (context.indexed.has(label)) before += `\\tsqdocmark{${label}}`;
    if (index === 0) latex = `\\coqdef{${label}}{${writeCodeText(text, context)}}{${latex}}`;
    else before += `\\coqdef{${label}}{}{}`;
  });
  return before + latex;
}

/** coqdoc's environment prints the brackets itself, so it fits only a comment that is whole on its line. */
function writeComment(text: string, context: Context): string {
  const body = /^\(\*(.*)\*\)$/s.exec(text)?.[1];
  if (body === undefined) return styled('comment', writeCodeText(text, context));
  return `\\begin{coqdoccomment}{}${writeCodeText(body, context)}\\end{coqdoccomment}`;
}

/** Keeps a comment at the end of the author's LaTeX from swallowing what follows. */
export const endComment = (latex: string): string => (/(?<!\\)(?:\\\\)*%/.test(latex) ? `${latex}%\n` : latex);

export function writeTokens(tokens: Code, context: Context): string {
  return joinTokens(tokens, (token) => writeToken(token, context));
}

/** A column is half an em, as in coqdoc, which is also the width of a typewriter's character. */
export const indentWidth = (columns: number): string => `${(columns / 2).toFixed(2)}em`;

function writeLine({ indent, tokens }: Line, context: Context): string {
  if (tokens.length === 0) return '\\coqdocemptyline\n';
  const start = indent === 0 ? '\\coqdocnoindent' : `\\coqdocindent{${indentWidth(indent)}}%`;
  return `${start}\n${writeTokens(tokens, context)}\\coqdoceol\n`;
}

/** Lines of code in an environment. Blank lines at either end are left to the environment's own spacing. */
export function writeCode(code: Code, context: Context, environment = 'coqdoccode'): string {
  const lines = layOut(code);
  const hasText = ({ tokens }: Line): boolean => tokens.length > 0;
  const shown = lines.slice(lines.findIndex(hasText), lines.findLastIndex(hasText) + 1);
  if (shown.length === 0) return '';
  return `\\begin{${environment}}\n${shown.map((line) => writeLine(line, context)).join('')}\\end{${environment}}\n`;
}
