import { codeText } from '../../document/highlight.js';
import type { Block, ProseBlock, Text } from '../../document/tree.js';
import { proseText } from '../../syntax/markup/walk.js';
import { plainInlines } from '../wording.js';
import { ownId } from './addresses.js';
import { renderCode } from './code.js';
import type { PageContext } from './context.js';
import { escapeHtml } from './escape.js';
import { renderMath, renderRawHtml, renderText } from './inline.js';

type RenderExample = (example: Block[]) => string;
type Of<Kind> = Extract<ProseBlock, { kind: Kind }>;

/** Writes the prose of a comment, and records each paragraph, list or table as a passage that search can lead to. */
export function renderProse(blocks: ProseBlock[], context: PageContext, renderExample: RenderExample): string {
  let html = '';
  for (const block of blocks) {
    const text = block.kind === 'heading' ? '' : proseText([block], codeText);
    if (text) {
      const id = context.idPrefix + ownId(context.passages.length);
      context.passages.push({ id, text, isHeading: false });
      html += `<span class="passage" id="${escapeHtml(id)}"></span>`;
    }
    html += `${renderBlock(block, context, renderExample)}\n`;
  }
  return html;
}

function renderBlock(block: ProseBlock, context: PageContext, renderExample: RenderExample): string {
  const renderAll = (blocks: ProseBlock[]) =>
    blocks.map((inner) => renderBlock(inner, context, renderExample)).join('\n');
  switch (block.kind) {
    case 'paragraph': {
      const html = renderText(block.content, context);
      if (html === '☐') return `<p class="end-mark">${html}</p>`;
      return standsBare(block.content) ? html : `<p>${html}</p>`;
    }
    case 'heading':
      return renderHeading(block, context);
    case 'list': {
      const defined = ([term, ...meaning]: ProseBlock[]) =>
        `<dt>${renderAll(term ? [term] : [])}</dt><dd>${renderAll(meaning)}</dd>\n`;
      if (block.hasTerms) return `<dl class="terms">\n${block.items.map(defined).join('')}</dl>`;
      const items = block.items.map((item) => `<li>${renderAll(item)}</li>\n`).join('');
      return block.start === undefined ? `<ul>\n${items}</ul>` : `<ol start="${block.start}">\n${items}</ol>`;
    }
    case 'quote':
      if (block.callout)
        return `<div class="callout callout-${block.callout}" role="note">${renderAll(block.blocks)}</div>`;
      return `<blockquote>${renderAll(block.blocks)}</blockquote>`;
    case 'rule':
      return '<hr>';
    case 'code-block':
      return `<pre class="quoted"><code>${renderCode(block.code, context)}</code></pre>`;
    case 'glossary':
      return `<pre class="quoted glossary" tabindex="0"><code>${renderCode(block.code, context)}</code></pre>`;
    case 'verbatim-block': {
      const coloured = block.language && context.highlight?.(block.text, block.language);
      return `<pre class="quoted"><code>${coloured || escapeHtml(block.text)}</code></pre>`;
    }
    case 'example':
      return renderExample(block.example);
    case 'inference':
      return renderInference(block);
    case 'table':
      return renderTable(block, context);
    case 'math-block':
      return `<div class="wide" tabindex="0">${renderMath(block.tex, true, context)}</div>`;
    case 'raw-block':
      return renderRawHtml(block, context);
  }
}

const blockTag = /<\/?(?:div|p|ul|ol|li|dl|table|tr|td|h[1-6]|pre|details|section|figure|blockquote|center|hr)[\s/>]/i;

/** A `<p>` around raw HTML would be cut by the author's own block elements, or would close an element that they open. */
function standsBare(content: Text): boolean {
  return (
    content.every((inline) => inline.kind === 'raw' || (inline.kind === 'text' && !inline.text.trim())) ||
    content.some((inline) => inline.kind === 'raw' && inline.format === 'html' && blockTag.test(inline.text))
  );
}

/** As Software Foundations heads one: `Exercise: 2 stars, standard (name)`. */
const exercise = /^Exercise\b(?: [\d.]+)?(?:[:,]\s*(?:(\d) stars?\b)?|\s*\(|$)/;

function renderHeading({ level, content, anchor, label }: Of<'heading'>, context: PageContext): string {
  const tag = `h${Math.min(level, 6)}`;
  const html = renderText(content, context);
  if (!anchor) return `<${tag}>${html}</${tag}>`;
  const id = context.idPrefix + anchor;
  context.passages.push({ id, text: plainInlines(content), isHeading: true });
  const oldAnchor = label && label !== anchor ? `<span id="${escapeHtml(context.idPrefix + label)}"></span>` : '';
  const permalink = `<a class="permalink" href="#${escapeHtml(id)}" aria-label="Link to this section"></a>`;
  const stars = exercise.exec(plainInlines(content));
  const marks = stars ? ` class="exercise" data-stars="${'★'.repeat(Number(stars[1] ?? 0))}"` : '';
  return `<${tag} id="${escapeHtml(id)}"${marks}>${oldAnchor}${html}${permalink}</${tag}>`;
}

function renderInference({ premises, name, conclusions }: Of<'inference'>): string {
  const lines = (texts: string[]) => texts.map((text) => `<div>${escapeHtml(text)}</div>\n`).join('');
  return (
    `<div class="inference"><div class="premises">${lines(premises)}</div>` +
    `<div class="rule-name">${escapeHtml(name ?? '')}</div>\n<div class="conclusions">${lines(conclusions)}</div></div>`
  );
}

function renderTable({ alignments, head, rows }: Of<'table'>, context: PageContext): string {
  const row = (tag: string, cells: Text[]) => {
    const html = cells.map((cell, column) => {
      const alignment = alignments[column] ?? 'left';
      return `<${tag}${alignment === 'left' ? '' : ` class="align-${alignment}"`}>${renderText(cell, context)}</${tag}>`;
    });
    return `<tr>${html.join(' ')}</tr>\n`;
  };
  const header = head.some(({ length }) => length > 0) ? `<thead>${row('th', head)}</thead>` : '';
  const table = `${header}<tbody>${rows.map((cells) => row('td', cells)).join('')}</tbody>`;
  return `<div class="wide" tabindex="0"><table>${table}</table></div>`;
}
