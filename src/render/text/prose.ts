import { codeText } from '../../document/highlight.js';
import type { Block, Code, Output, ProseBlock, Style, Text } from '../../document/tree.js';
import { splitLines } from '../lines.js';
import { outputParts, ruleText } from '../output.js';
import { inferenceLines } from '../wording.js';

/** What a piece of text is, for the look that a terminal gives it. */
export type Role = Style | 'emphasis' | 'strong' | 'strike' | 'heading' | 'verbatim' | 'muted' | 'warning' | 'error';

/** How plain text is written. */
export interface Look {
  /** Every piece of the source's text passes through this. */
  clean(text: string): string;
  paint(role: Role, text: string): string;
  /** Whether to write coqdoc's markup and comment brackets, as `--raw` does. */
  markup?: boolean;
  /** Where paragraphs wrap. Without it they keep their own line ends. */
  width?: number;
}

const bare: Look = { clean: (text) => text, paint: (_, text) => text };

function writeCode(code: Code, look: Look): string {
  const writeLine = (tokens: Code): string =>
    tokens.map(({ text, style }) => (style ? look.paint(style, look.clean(text)) : look.clean(text))).join('');
  return splitLines(code).map(writeLine).join('\n');
}

function writeInlines(content: Text, look: Look): string {
  return content.map((inline) => writeInline(inline, look)).join('');
}

function writeInline(inline: Text[number], look: Look): string {
  switch (inline.kind) {
    case 'text':
      return look.clean(look.width ? inline.text.replace(/\s+/g, ' ') : inline.text);
    case 'emphasis':
    case 'strong':
    case 'strike':
      return look.paint(inline.kind, writeInlines(inline.content, look));
    case 'subscript':
    case 'superscript':
      return (inline.kind === 'subscript' ? '_' : '^') + writeInlines(inline.content, look);
    case 'code':
      return writeCode(inline.code, look);
    case 'verbatim':
      return look.paint('verbatim', look.clean(inline.text));
    case 'link': {
      const [label, url] = [writeInlines(inline.content, look), look.clean(inline.url)];
      return label === '' || label === url ? url : `${label} ${look.paint('muted', `(${url})`)}`;
    }
    case 'image':
      return look.clean(inline.description ? `${inline.description} (${inline.url})` : inline.url);
    case 'footnote':
      return ` (${writeInlines(inline.content, look)})`;
    case 'break':
      return '\n';
    case 'math':
      return look.clean(inline.tex);
    case 'raw':
      return look.markup && inline.format === 'latex' ? look.clean(inline.text) : '';
  }
}

// eslint-disable-next-line no-control-regex
const visibleLength = (text: string): number => [...text.replace(/\x1b\[[\d;]*m/g, '')].length;

function wrap(text: string, width: number): string {
  const wrapLine = (line: string): string => {
    let column = 0;
    const words = line.split(' ').map((word, index) => {
      const length = visibleLength(word);
      const fits = column + 1 + length <= width;
      column = index > 0 && fits ? column + 1 + length : length;
      return index === 0 ? word : (fits ? ' ' : '\n') + word;
    });
    return words.join('');
  };
  return text.split('\n').map(wrapLine).join('\n');
}

/** Puts `first` before the first line, and `rest` before each other line that is not empty. */
function indent(text: string, first: string, rest = first): string {
  return first + text.replace(/\n(?=[^\n])/g, `\n${rest}`);
}

const narrower = (look: Look, columns: number): Look => ({
  ...look,
  width: look.width && Math.max(look.width - columns, 20),
});

function writeProse(blocks: readonly ProseBlock[], look: Look, separator = '\n\n'): string {
  const texts = blocks.map((block) => writeProseBlock(block, look));
  return texts.filter((text) => text !== '').join(separator);
}

function writeProseBlock(block: ProseBlock, look: Look): string {
  switch (block.kind) {
    case 'paragraph': {
      const text = writeInlines(block.content, look).trim();
      return look.width ? wrap(text, look.width) : text;
    }
    case 'heading':
      return look.paint(
        'heading',
        `${(look.markup ? '*' : '#').repeat(block.level)} ${writeInlines(block.content, look)}`,
      );
    case 'list': {
      const items = block.items.map((item, index) => {
        const marker = block.start === undefined ? '- ' : `${block.start + index}. `;
        return indent(writeProse(item, narrower(look, marker.length), '\n'), marker, ' '.repeat(marker.length));
      });
      return items.join('\n');
    }
    case 'quote':
      return indent(writeProse(block.blocks, narrower(look, 2)), '> ');
    case 'rule':
      return look.paint('muted', '-'.repeat(40));
    case 'code-block':
    case 'glossary':
      return indent(writeCode(block.code, look), '    ');
    case 'verbatim-block':
      return indent(look.clean(block.text), '    ');
    case 'example':
      return indent(writeBlocks(block.example, narrower(look, 4)), '    ');
    case 'inference':
      return indent(look.clean(inferenceLines(block).join('\n')), '    ');
    case 'table':
      return writeTable([block.head, ...block.rows], look);
    case 'math-block':
      return indent(look.clean(block.tex.trim()), '    ');
    case 'raw-block':
      return writeInline({ ...block, kind: 'raw' }, look);
  }
}

function writeTable(rows: Text[][], look: Look): string {
  const cells = rows.map((row) => row.map((cell) => writeInlines(cell, look).replace(/\n/g, ' ')));
  const widths = cells[0]!.map((_, column) =>
    cells.reduce((most, row) => Math.max(most, Math.min(visibleLength(row[column] ?? ''), 60)), 0),
  );
  const pad = (cell: string, column: number): string =>
    cell + ' '.repeat(Math.max((widths[column] ?? 0) - visibleLength(cell), 0));
  const [head, ...body] = cells.map((row) => row.map(pad).join('  ').trimEnd());
  return [head, widths.map((width) => '-'.repeat(width)).join('  '), ...body].join('\n');
}

/** Coq's answer, laid out as its toplevel does. */
export function writeOutput(output: Output, look = bare): string {
  const lines = outputParts(output).map(({ kind, code }) => {
    const line = look.clean(kind === 'rule' ? ruleText(code) : codeText(code));
    return look.paint(kind === 'error' || kind === 'warning' ? kind : 'muted', line);
  });
  return lines.join('\n');
}

function writeBlock(block: Block, look: Look): string {
  const aside = (text: string): string => (look.markup ? indent(`${text} *)`, '(* ', '   ') : indent(text, '  '));
  switch (block.kind) {
    case 'prose': {
      const text = writeProse(block.blocks, look);
      return look.markup ? `(** ${text} *)` : text;
    }
    case 'code':
      return writeCode(
        block.chunks.flatMap(({ tokens }) => tokens),
        look,
      );
    case 'details': {
      const summary = block.summary && look.paint('muted', look.clean(block.summary));
      return (summary && `${look.markup ? aside(summary) : summary}\n`) + writeBlocks(block.blocks, look);
    }
    case 'output':
      return aside(writeOutput(block, look));
    case 'note': {
      const label = look.paint(block.tone === 'error' ? 'error' : 'muted', look.clean(block.label));
      return aside(
        `${label}${codeText(block.code).includes('\n') ? '\n' : ' '}${writeCode(block.code, look)}`.trimEnd(),
      );
    }
  }
}

/** Without a final line end. Prose has a blank line before it, and one after it unless comment brackets end it. */
export function writeBlocks(blocks: readonly Block[], look: Look): string {
  let text = '';
  let previous: Block | undefined;
  for (const block of blocks) {
    const written = writeBlock(block, look).replace(/^\n+/, '').trimEnd();
    if (written === '') continue;
    const standsApart = endsInHeading(previous) || (previous?.kind === 'prose' && !look.markup);
    const isAttached = block.kind === 'output' || block.kind === 'note' || (block.kind === 'code' && !standsApart);
    text += previous ? (isAttached ? '\n' : '\n\n') + written : written;
    previous = block;
  }
  return text;
}

const endsInHeading = (block?: Block): boolean => block?.kind === 'prose' && block.blocks.at(-1)?.kind === 'heading';
