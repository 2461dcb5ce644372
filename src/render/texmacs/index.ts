import { codeText } from '../../document/highlight.js';
import type { Block, Code, ProseBlock, Site, Text } from '../../document/tree.js';
import { pageFiles, type TextOptions } from '../page-files.js';
import { safeUrl } from '../router.js';
import { writeOutput } from '../text/prose.js';
import type { Rendered } from '../types.js';
import { inferenceLines } from '../wording.js';

/**
 * coqdoc's `--texmacs`: still a Coq file, in which each documentation comment is `(** texmacs: … *)` and holds
 * TeXmacs markup. As in coqdoc, a page's own file ends in `.tex`.
 */
export function renderTexmacs(site: Site, options: TextOptions = {}): Rendered {
  return pageFiles(site, options, '.tex', ({ blocks }) => blocks.map(writeBlock).join(''));
}

const sections = ['section', 'subsection', 'subsubsection', 'paragraph', 'subparagraph'];
const fonts = { emphasis: 'em', strong: 'strong', strike: 'strike-through', subscript: 'rsub', superscript: 'rsup' };

/** A symbol by its code. That also hides from Coq the quotes and comment brackets that would end the comment. */
const symbol = (character: string): string => `\\<#${character.codePointAt(0)!.toString(16).toUpperCase()}\\>`;
const escapes: Record<string, string> = { '\\': '\\\\', '|': '\\|', '<': '\\<less\\>', '>': '\\<gtr\\>' };

function escape(text: string): string {
  return text.replace(/[\\|<>"]|^\*|\*$|(?<=\()\*|\*(?=\))|[^\n -~]/gu, (found) => escapes[found] ?? symbol(found));
}

const environment = (name: string, body: string): string => `<\\${name}>\n${body}\n</${name}>`;
const comment = (markup: string): string => (markup ? `(** texmacs: ${markup} *)\n` : '');

/** Paragraphs are separated by a blank line, an empty one is `\;`, and a space that counts is escaped. */
function verbatim(text: string): string {
  const lines = text.split('\n').map((line) => escape(line.replace(/\t/g, '  ')).replace(/(?<=^| ) /g, '\\ ') || '\\;');
  return environment('verbatim', lines.join('\n\n'));
}

const blockCode = (block: Block & { kind: 'code' }): string =>
  block.chunks.map(({ tokens }) => codeText(tokens)).join('');

function writeBlock(block: Block): string {
  if (block.kind === 'code') return `${blockCode(block)}\n`;
  if (block.kind === 'details') return comment(escape(block.summary)) + block.blocks.map(writeBlock).join('');
  return comment(blockMarkup(block));
}

function blockMarkup(block: Block): string {
  switch (block.kind) {
    case 'prose':
      return writeProse(block.blocks);
    case 'code':
      return verbatim(blockCode(block));
    case 'details':
      return [escape(block.summary), ...block.blocks.map(blockMarkup)].join('\n\n');
    case 'output':
      return verbatim(writeOutput(block));
    case 'note':
      return `<em|${escape(block.label)}> <verbatim|${writeCode(block.code)}>`;
  }
}

const writeProse = (blocks: readonly ProseBlock[]): string => blocks.map(writeProseBlock).filter(Boolean).join('\n\n');

function writeProseBlock(block: ProseBlock): string {
  switch (block.kind) {
    case 'paragraph':
      return writeInlines(block.content);
    case 'heading':
      return `<${sections[Math.min(block.level, sections.length) - 1]}|${writeInlines(block.content)}>`;
    case 'list': {
      const items = block.items.map((item) => `<item>${writeProse(item)}`);
      return environment(block.start === undefined ? 'itemize' : 'enumerate', items.join('\n\n'));
    }
    case 'quote':
      return environment('quotation', writeProse(block.blocks));
    case 'rule':
      return '<hrule>';
    case 'code-block':
    case 'glossary':
      return verbatim(codeText(block.code));
    case 'verbatim-block':
      return verbatim(block.text);
    case 'example':
      return block.example.map(blockMarkup).join('\n\n');
    case 'inference':
      return verbatim(inferenceLines(block).join('\n'));
    case 'table': {
      const row = (cells: Text[]): string => `<row|${cells.map((cell) => `<cell|${writeInlines(cell)}>`).join('|')}>`;
      return `<block|<tformat|<table|${[block.head, ...block.rows].map(row).join('|')}>>>`;
    }
    case 'math-block':
      return environment('equation*', escape(block.tex));
    case 'raw-block':
      return writeInline({ ...block, kind: 'raw' });
  }
}

function writeCode(code: Code): string {
  const tokens = code.map(({ text, style, printing }) => {
    const shown = escape(printing?.unicode ?? text);
    return style === 'command' || style === 'keyword' ? `<kw|${shown}>` : shown;
  });
  return tokens.join('');
}

const writeInlines = (content: Text): string => content.map(writeInline).join('');

function writeInline(inline: Text[number]): string {
  switch (inline.kind) {
    case 'text':
      return escape(inline.text);
    case 'emphasis':
    case 'strong':
    case 'strike':
    case 'subscript':
    case 'superscript':
      return `<${fonts[inline.kind]}|${writeInlines(inline.content)}>`;
    case 'code':
      return `<verbatim|[${writeCode(inline.code)}]>`;
    case 'verbatim':
      return `<verbatim|${escape(inline.text)}>`;
    case 'link': {
      const label = writeInlines(inline.content) || escape(inline.url);
      return safeUrl(inline.url) === undefined ? label : `<hlink|${label}|${escape(inline.url)}>`;
    }
    case 'image':
      return `<image|${escape(inline.url)}||||> ${escape(inline.description)}`;
    case 'footnote':
      return `<footnote|${writeInlines(inline.content)}>`;
    case 'break':
      return '<next-line>';
    case 'math':
      return `<with|mode|math|${escape(inline.tex)}>`;
    case 'raw':
      // coqdoc shows LaTeX as text, and leaves HTML out.
      return inline.format === 'latex' ? escape(inline.text) : '';
  }
}
