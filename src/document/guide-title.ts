import type { Inline } from '../syntax/markup/tree.js';
import { plainText } from '../syntax/markup/walk.js';
import { codeText } from './highlight.js';
import type { Code, ProseBlock, Text } from './tree.js';

const rawHeading = /<h([1-6])\b[^<>]*>([^]{0,2000}?)<\/h\1\s*>/i;
const entities: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: ' ', '#39': "'" };

const isPicture = (node: Inline<Code>): boolean =>
  node.kind === 'image' ||
  (node.kind === 'raw' && /^<img\b/i.test(node.text)) ||
  (node.kind === 'link' && node.content.length > 0 && node.content.every(isPicture));
const isRemote = (url: string): boolean => /^(?:https?:)?\/\//i.test(url);
const rawOf = (node: Inline<Code> | undefined): string => (node?.kind === 'raw' ? node.text : '');

/** In raw HTML, a badge that is a link is three nodes. */
function isBadge(node: Inline<Code>, at: number, all: readonly Inline<Code>[]): boolean {
  if (node.kind !== 'raw') return node.kind === 'link' ? isPicture(node) : node.kind === 'image' && isRemote(node.url);
  const picture = /^<a\b/i.test(node.text) ? all[at + 1] : /^<\/a\b/i.test(node.text) ? all[at - 1] : node;
  return isRemote(/^<img\b.*\bsrc=["']?(.*)/is.exec(rawOf(picture))?.[1] ?? '');
}

/** A guide's first heading, of whatever level, is its title. Badges in it move to a line of their own. */
export function withTitle(blocks: readonly ProseBlock[]): {
  blocks: ProseBlock[];
  title?: string;
  hasOwnTitle: boolean;
} {
  const at = blocks.findIndex(
    (block) =>
      block.kind === 'heading' ||
      (block.kind === 'raw-block' && block.format === 'html' && rawHeading.test(block.text)),
  );
  const first = blocks[at];
  if (first?.kind === 'raw-block') {
    const text = rawHeading.exec(first.text)![2]!.replace(/<[^<>]*>/g, ' ');
    const title = text.replace(/&(#39|[a-z]+);/g, (whole, name: string) =>
      Object.hasOwn(entities, name) ? entities[name]! : whole,
    );
    return { blocks: [...blocks], title: title.replace(/\s+/g, ' ').trim(), hasOwnTitle: true };
  }
  if (first?.kind !== 'heading') return { blocks: [...blocks], hasOwnTitle: false };
  const words = plainText(
    first.content.filter((node) => !isPicture(node)),
    codeText,
  );
  const badges = words ? first.content.filter(isBadge) : [];
  const heading = { ...first, level: 1, content: first.content.filter((node) => !badges.includes(node)) };
  const below: Text = badges.flatMap((badge): Text => [badge, { kind: 'text', text: ' ' }]);
  return {
    blocks: blocks.toSpliced(
      at,
      1,
      heading,
      ...(below.length > 0 ? [{ kind: 'paragraph', content: below } as const] : []),
    ),
    title: words || plainText(first.content, codeText),
    hasOwnTitle: true,
  };
}
