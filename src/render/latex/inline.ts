import { fileStem } from '../../document/page-names.js';
import type { Code, Text } from '../../document/tree.js';
import { decodeUrl } from '../prose-links.js';
import { safeUrl } from '../router.js';
import { plainInlines } from '../wording.js';
import { writeCodeText, endComment, writeTokens } from './code.js';
import { headingLabel, labelOf, type Context } from './context.js';
import { escapeCode, escapeText, escapeUrl, separator } from './escape.js';
import { breakable, breakWord, cutText, cutToken } from './layout.js';
import { writeMath } from './math.js';

/** After this much LaTeX, a paragraph is ended where it stands, before it fills TeX's memory. */
const longestParagraph = 40_000;
/** TeX allows 255 open groups. Emphasis deeper than this adds nothing that a reader could see. */
const deepestEmphasis = 12;

export function writeText(text: string, { unmapped }: Pick<Context, 'unmapped'>): string {
  const wrapped = text.replace(/[ \t\n]+/g, ' ').replace(/(.{100}) (?=\S)/g, '$1\n');
  return breakable(wrapped, (piece) => escapeText(piece, unmapped));
}

export function writeInlines(content: Text, context: Context, depth = 0): string {
  return joinPieces(content.flatMap((inline) => writeInline(inline, context, depth)));
}

/** Keeps the lines of the .tex file, and TeX's paragraphs, short. */
function joinPieces(pieces: string[]): string {
  let latex = '';
  let lineStart = 0;
  let paragraphStart = 0;
  let previous = '';
  for (const piece of pieces) {
    if (latex.length - paragraphStart > longestParagraph) {
      latex += '\\endgraf\\noindent{}';
      paragraphStart = latex.length;
    }
    if (latex.length - lineStart > 2000) {
      latex += '%\n{}';
      lineStart = latex.length;
    }
    latex += separator(previous, piece) + piece;
    previous = piece;
  }
  return latex;
}

function writeInline(inline: Text[number], context: Context, depth: number): string | string[] {
  switch (inline.kind) {
    case 'text':
      return cutText(inline.text, 1000).map((piece) => writeText(piece, context));
    case 'emphasis':
    case 'strong': {
      const content = writeInlines(inline.content, context, depth + 1);
      if (depth >= deepestEmphasis) return content;
      const [command, declaration] = inline.kind === 'strong' ? ['textbf', 'bfseries'] : ['emph', 'em'];
      // A command would copy a huge argument several times.
      return content.length > 2000 ? `{\\${declaration}{}${content}}` : `\\${command}{${content}}`;
    }
    case 'subscript':
    case 'superscript':
      return `\\text${inline.kind}{${writeInlines(inline.content, context, depth + 1)}}`;
    case 'strike':
      return inline.content.flatMap((part) => writeStruck(part, context, depth + 1));
    case 'code':
      return writeInlineCode(inline.code, context);
    case 'verbatim':
      return cutText(inline.text.replace(/\n/g, ' '), 1000).map(
        (piece) => `\\texttt{${writeCodeText(piece, context)}}`,
      );
    case 'link':
      return writeLink(inline.url, inline.content, context, depth + 1);
    case 'image':
      return writeImage(inline.url, inline.description, context);
    case 'footnote': {
      const content = writeInlines(inline.content, { ...context, noFootnotes: true }, depth + 1);
      return context.noFootnotes || content.length > longestParagraph ? ` (${content})` : `\\footnote{${content}}`;
    }
    case 'break':
      return '\\leavevmode\\newline{}';
    case 'math':
      return writeMath(inline.tex, 'inline', context);
    case 'raw':
      return inline.format === 'latex' ? endComment(context.raw(inline.text)) : '';
  }
}

/** The line is drawn over a box, so each word gets its own, and lines can break between them. */
function writeStruck(inline: Text[number], context: Context, depth: number): string[] {
  const strike = (latex: string): string => (depth < deepestEmphasis ? `\\tsqdocstrike{${latex}}` : latex);
  if (inline.kind !== 'text') return [strike(writeInlines([inline], { ...context, noFootnotes: true }, depth))];
  const words = inline.text.split(/(?<=\s)/).flatMap((word) => cutText(word, 30));
  return words.map((word) => `${strike(writeText(word, context))}\\allowbreak{}`);
}

function writeInlineCode(code: Code, context: Context): string[] {
  const tokens = code.flatMap((token) => cutToken({ ...token, text: token.text.replace(/\s+/g, ' ') }));
  const groups: string[] = [];
  for (let start = 0; start < tokens.length; start += 50) {
    groups.push(`\\tsqdocinline{${writeTokens(tokens.slice(start, start + 50), context)}}`);
  }
  return groups;
}

/** The label that an address within the site stands for. */
function internalLabel(url: string, context: Context): string | undefined {
  const { page, spot } = context.findAddress(url, fileStem(context.page)) ?? {};
  if (!page) return undefined;
  return spot?.heading ? headingLabel(page, spot.heading) : labelOf(context, page, spot?.name ?? '');
}

/** As in coqdoc, a footnote gives the address to the reader of a printed copy. */
function writeLink(url: string, content: Text, context: Context, depth: number): string {
  const address = `\\texttt{${breakWord(url.replace(/\s+/g, ' '), (piece) => escapeCode(piece, context.unmapped))}}`;
  const isBare = content.length === 0 || plainInlines(content) === url;
  const label = isBare ? address : writeInlines(content, { ...context, noLinks: true, noFootnotes: true }, depth);
  if (context.noLinks) return label;
  const internal = internalLabel(url, context);
  if (internal) return `\\coqref{${internal}}{${label}}`;
  // A relative address leads nowhere from a PDF, or to a file on the reader's disk.
  const isLive = safeUrl(url) !== undefined && /^[a-z]+:/i.test(url) && url.length < 2000;
  const link = isLive ? `\\tsqdoclink{${escapeUrl(url)}}{${label}}` : label;
  if (isBare) return link;
  return context.noFootnotes ? `${link} (${address})` : `${link}\\footnote{${address}}`;
}

/** An image that TeX cannot include, or whose name it would read as markup, is shown by its description. */
function writeImage(url: string, description: string, context: Context): string {
  const path = decodeUrl(url).replace(/^\.\//, '');
  const text = writeText(description || path, context);
  const isIncluded =
    /^[\p{L}\p{M}\p{N}_.,+@() /-]+\.(?:png|jpe?g|pdf)$/iu.test(path) && !/^\/|(?:^|\/)\.| {2}/.test(path);
  return isIncluded && !context.noImages ? `\\tsqdocimage{\\detokenize{${path}}}{${text}}` : `\\tsqdocnoimage{${text}}`;
}
