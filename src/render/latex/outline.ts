import type { Block, ProseBlock } from '../../document/tree.js';

export type Heading = ProseBlock & { kind: 'heading' };

export function headingsOf(blocks: readonly Block[]): Heading[] {
  return blocks.flatMap((block) => {
    if (block.kind === 'details') return headingsOf(block.blocks);
    return block.kind === 'prose' ? block.blocks.filter((prose) => prose.kind === 'heading') : [];
  });
}
