// Alectryon's flags for a whole stretch of code: those of `.. coq:: FLAGS`, and of `begin snippet NAME:: FLAGS`.
import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';
import { classifyComment } from './markup/comments.js';
import type { Flag } from './markup/display-flags.js';

export interface FlaggedBlock extends Span {
  flags: Flag[];
}

/**
 * In order, and without overlap. A literate comment's flags hold up to the next one. In a file that has literate comments
 * only to direct its snippets, they end with their snippet. `comments` are those of the text.
 */
export function flaggedBlocks(text: string, comments: () => readonly Span[]): FlaggedBlock[] {
  if (!/(?:coq|rocq)(?:::|\})|snippet\s+\S+?\s*::/i.test(text)) return [];
  const marks = comments().map((span) => ({ span, comment: classifyComment(text, span) }));
  const isDocument = marks.some(({ comment }) => comment.kind === 'literate');
  const blocks: FlaggedBlock[] = [];
  /** The flags of the latest literate comment, and those of the snippets that have begun since. */
  let literate: Flag[] = [];
  let snippets: { name: string; flags: Flag[]; before: Flag[] }[] = [];
  let start = 0;
  const change = (at: Span): void => {
    const flags = [...literate, ...snippets.flatMap((snippet) => snippet.flags)];
    if (flags.length > 0) blocks.push({ start, end: at.start, flags });
    start = at.end;
  };
  for (const { span, comment } of marks) {
    if (comment.kind === 'literate' || comment.kind === 'block') {
      change(span);
      literate = comment.block?.flags ?? [];
      // It takes over from its snippet's flags, but does not show what those hide.
      if (comment.kind === 'block')
        snippets = snippets.map((snippet) => ({ ...snippet, flags: snippet.flags.filter((flag) => flag === 'none') }));
    } else if ('region' in comment && comment.region === 'snippet') {
      change(span);
      const { kind, argument: name, block } = comment;
      const open = kind === 'end' ? snippets.findLastIndex((snippet) => name === '' || snippet.name === name) : -1;
      if (kind === 'begin') snippets.push({ name, flags: block?.flags ?? [], before: literate });
      else if (open >= 0) {
        const { before } = snippets.splice(open, 1)[0]!;
        if (!isDocument && literate !== before && (literate.length > 0 || before.length === 0)) literate = before;
      }
    }
  }
  change({ start: text.length, end: text.length });
  return blocks;
}

/** The flags of the block that holds `offset`. */
export function blockFlagsAt(blocks: readonly FlaggedBlock[], offset: number): readonly Flag[] {
  const block = blocks[lastAtOrBefore(blocks, offset, ({ start }) => start)];
  return block && offset < block.end ? block.flags : noFlags;
}

const noFlags: readonly Flag[] = [];
