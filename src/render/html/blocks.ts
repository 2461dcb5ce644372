import { codeText } from '../../document/highlight.js';
import type { Block, Chunk, ProseBlock } from '../../document/tree.js';
import { renderCode } from './code.js';
import type { PageContext } from './context.js';
import { escapeHtml } from './escape.js';
import { renderText } from './inline.js';
import { renderOutput } from './output.js';
import { renderProse } from './prose.js';

type ListingBlock = Exclude<Block, { kind: 'details' }>;

/**
 * Prose stands bare among the listings, so that an author's raw HTML can open an element in one comment and close it
 * in another. Every piece of a proof has the proof's number in `data-proof`, by which the script folds it.
 */
export function renderBlocks(blocks: Block[], context: PageContext): string {
  let html = '';
  let listing: ListingBlock[] = [];
  const endListing = () => {
    if (listing.length > 0) html += renderListing(listing, context);
    listing = [];
  };
  for (const block of blocks) {
    if (block.kind === 'prose' && !block.inSentence) {
      endListing();
      const prose = renderComment(block.blocks, context);
      html += block.proof === undefined ? prose : `<div class="proof-prose"${proofMark(block.proof)}>${prose}</div>\n`;
    } else if (block.kind === 'details') {
      endListing();
      const attributes = block.listing ? ` class="listed"${block.listing === 'open' ? ' open' : ''}` : '';
      const summary = `<summary>${escapeHtml(block.summary || 'Details')}</summary>`;
      html += `<details${attributes}>${summary}\n${renderBlocks(block.blocks, context)}</details>\n`;
    } else {
      listing.push(block);
    }
  }
  endListing();
  return html;
}

function renderComment(blocks: ProseBlock[], context: PageContext): string {
  return renderProse(blocks, context, (example) => renderBlocks(example, context));
}

/**
 * Code, with answers, notes and fields' comments between its lines. `--lines` lets a long page guess the height before
 * layout.
 */
function renderListing(blocks: ListingBlock[], context: PageContext): string {
  // An error's note says itself that what follows is not checked.
  const hasError = blocks.some((block) => block.kind === 'note' && block.tone === 'error');
  const firstUnchecked = !hasError && blocks.find((block) => block.kind === 'code' && block.unchecked);
  let html = '';
  let lines = 0;
  for (const block of blocks) {
    if (block === firstUnchecked) html += '<p class="note note-unchecked">Not checked</p>\n';
    if (block.kind === 'code') {
      const code = renderChunks(block.chunks, context);
      html += `<pre class="code${block.unchecked ? ' unchecked' : ''}"><code>${code}</code></pre>\n`;
      lines += countLines(code);
    } else if (block.kind === 'prose') {
      html += `<div class="inner-prose"${proofMark(block.proof)}>${renderComment(block.blocks, context)}</div>\n`;
      lines += 2;
    } else if (block.kind === 'output') {
      const output = renderOutput(block, context);
      // What scrolls must be in the keyboard's reach.
      const attributes = output.isLong ? 'class="output long" tabindex="0"' : 'class="output"';
      html += `<div ${attributes}${proofMark(block.proof)}>${output.html}</div>\n`;
      lines += 3;
    } else {
      const code = block.code.length > 0 ? ` <code>${renderCode(block.code, context)}</code>` : '';
      const label = `<span class="note-label">${escapeHtml(block.label)}</span>`;
      html += `<p class="note note-${block.tone}"${proofMark(block.proof)}>${label}${code}</p>\n`;
      lines += 2;
    }
  }
  return `<div class="listing" style="--lines:${lines}">${html}</div>\n`;
}

/** Joining makes one flat string, so the many small pieces are garbage at once, while collecting them is cheap. */
function renderChunks(chunks: Chunk[], context: PageContext): string {
  const parts: string[] = [];
  let openProof: number | undefined;
  for (const { tokens, proof, state, remark } of chunks) {
    if (proof !== openProof) {
      if (openProof !== undefined) parts.push('</span>');
      if (proof !== undefined) parts.push(`<span${proofMark(proof)}>`);
      openProof = proof;
    }
    const code = remark
      ? `<span class="beside" data-typed="${escapeHtml(codeText(tokens))}">${renderText(remark, context)}</span>`
      : renderCode(tokens, context);
    parts.push(context.states && state ? `<span data-state="${context.states.add(state)}">${code}</span>` : code);
  }
  parts.push(openProof === undefined ? '' : '</span>');
  return parts.join('');
}

function countLines(html: string): number {
  let lines = 1;
  for (let at = html.indexOf('\n'); at >= 0; at = html.indexOf('\n', at + 1)) lines++;
  return lines;
}

function proofMark(proof: number | undefined): string {
  return proof === undefined ? '' : ` data-proof="${proof}"`;
}
