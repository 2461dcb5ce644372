import { codeText } from '../../document/highlight.js';
import type { Code, ProseBlock, Text } from '../../document/tree.js';

// What a reader sees of a piece of the document, as one line of plain text.

export function codeWords(code: Code): string {
  return oneLine(codeText(code));
}

export function words(text: Text): string {
  return oneLine(inlineWords(text));
}

/** Leaves out checked examples, which have entries and passages of their own. */
export function proseWords(block: ProseBlock): string {
  switch (block.kind) {
    case 'paragraph':
    case 'heading':
      return words(block.content);
    case 'list':
      return block.items.flat().map(proseWords).join(' ');
    case 'quote':
      return block.blocks.map(proseWords).join(' ');
    case 'table':
      return [block.head, ...block.rows].flat().map(words).join(' ');
    case 'code-block':
      return codeWords(block.code);
    case 'verbatim-block':
      return oneLine(block.text);
    default:
      return '';
  }
}

function inlineWords(text: Text): string {
  let plain = '';
  for (const inline of text) {
    if (inline.kind === 'footnote') plain += ` (${inlineWords(inline.content)})`;
    else if ('content' in inline) plain += inlineWords(inline.content);
    else if (inline.kind === 'code') plain += codeWords(inline.code);
    else if (inline.kind === 'math') plain += inline.tex;
    else if (inline.kind === 'image') plain += inline.description;
    else if (inline.kind === 'break') plain += ' ';
    else if (inline.kind !== 'raw') plain += inline.text;
  }
  return plain;
}

function oneLine(text: string): string {
  return text.replace(/\s{2,}|[\n\t]/g, ' ').trim();
}
