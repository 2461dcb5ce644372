import { sourceOfText } from '../../src/source/source.js';
import { commentEnd } from '../../src/syntax/lexer.js';
import { classifyComment } from '../../src/syntax/markup/comments.js';

/** Parses the first comment of a file's text. */
export function parseComment(parse, text, options?) {
  const start = text.indexOf('(*');
  const comment = classifyComment(text, { start, end: commentEnd(text, start) });
  return parse(sourceOfText('A.v', text), comment.body, options);
}

/** Prose on one line, each node as `kind‹…›`, for tests to compare. */
export function sketch(blocks) {
  return blocks.map(sketchNode).join(' ');
}

const inlines = (content) => content.map(sketchNode).join('');

function sketchNode(node) {
  switch (node.kind) {
    case 'text':
      return node.text.replace(/\s+/g, ' ');
    case 'paragraph':
      return `p‹${inlines(node.content)}›`;
    case 'heading':
      return `h${node.level}‹${inlines(node.content)}›`;
    case 'list':
      return `list${node.start ?? ''}‹${node.items.map(sketch).join(' | ')}›`;
    case 'quote':
      return `quote‹${sketch(node.blocks)}›`;
    case 'link':
      return `link‹${node.url} ${inlines(node.content)}›`;
    case 'image':
      return `image‹${node.url} ${node.description}›`;
    case 'inference':
      return `inference‹${node.premises.join(', ')} /${node.name ?? ''}/ ${node.conclusions.join(', ')}›`;
    case 'table':
      return `table‹${[node.head, ...node.rows].map((row) => row.map(inlines).join(', ')).join(' | ')}›`;
    default: {
      const inside = node.content ? inlines(node.content) : ((node.code ?? node.example ?? node).text ?? node.tex);
      const kind = node.format ? node.kind.replace('raw', node.format) : node.kind;
      return inside === undefined ? kind : `${kind}${node.language ? `:${node.language}` : ''}‹${inside}›`;
    }
  }
}
