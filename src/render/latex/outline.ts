import type { Block, Page, ProseBlock } from '../../document/tree.js';

export type Heading = ProseBlock & { kind: 'heading' };

export function headingsOf(blocks: readonly Block[]): Heading[] {
  return blocks.flatMap((block) => {
    if (block.kind === 'details') return headingsOf(block.blocks);
    return block.kind === 'prose' ? block.blocks.filter((prose) => prose.kind === 'heading') : [];
  });
}

const anchorsByPage = new WeakMap<Page, Map<string, string>>();

/** From each name that a link may use for a heading of the page, to that heading's anchor. */
export function headingAnchors(page: Page): ReadonlyMap<string, string> {
  let anchors = anchorsByPage.get(page);
  if (!anchors) {
    anchorsByPage.set(page, (anchors = new Map()));
    for (const { anchor, label } of headingsOf(page.blocks)) {
      if (anchor) anchors.set(anchor, anchor).set(label ?? anchor, anchor);
    }
  }
  return anchors;
}
