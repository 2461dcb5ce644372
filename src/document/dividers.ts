import { standsAlone } from '../source/lines.js';
import { isDivider } from '../syntax/markup/comments.js';
import type { Part } from './parts.js';

/**
 * A row of one sign parts a source's sections, as a page's headings and paragraphs do by themselves. It stays only between
 * lines of code, and as the edge of an ordinary comment.
 */
export function withoutDividers(text: string, parts: readonly Part[]): readonly Part[] {
  const isRow = (part: Part | undefined): boolean =>
    part?.kind === 'comment' &&
    !part.sentence &&
    isDivider(text.slice(part.start, part.end)) &&
    standsAlone(text, part);
  const touches = (before: Part, after: Part): boolean => /^[ \t]*\n[ \t]*$/.test(text.slice(before.end, after.start));
  const isCode = (part: Part | undefined): boolean =>
    part?.kind === 'code' || part?.kind === 'comment' || part?.kind === 'aside';
  const dropped = new Set<Part>();
  for (let at = 0; at < parts.length; at++) {
    if (!isRow(parts[at])) continue;
    const first = at;
    while (isRow(parts[at + 1])) at++;
    const [before, after] = [parts[first - 1], parts[at + 1]];
    const isEdge =
      (before?.kind === 'comment' && touches(before, parts[first]!)) ||
      (after?.kind === 'comment' && touches(parts[at]!, after));
    if (!isEdge && !(isCode(before) && isCode(after))) for (const row of parts.slice(first, at + 1)) dropped.add(row);
  }
  return dropped.size > 0 ? parts.filter((part) => !dropped.has(part)) : parts;
}
