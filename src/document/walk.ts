import { visitProse, type ProseVisitor } from '../syntax/markup/walk.js';
import type { Block, Code } from './tree.js';

/** Visits all the prose among a page's blocks, in reading order. */
export function visitPageProse(blocks: readonly Block[], visitor: ProseVisitor<Code, Block[]>): void {
  for (const block of blocks) {
    if (block.kind === 'details') visitPageProse(block.blocks, visitor);
    else if (block.kind === 'prose') visitProse(block.blocks, visitor);
    else if (block.kind === 'code')
      for (const { remark } of block.chunks) if (remark) visitProse([{ kind: 'paragraph', content: remark }], visitor);
  }
}
