import type { Diagnostic } from '../source/diagnostic.js';
import { errorAt, lastAtOrBefore, warningAt } from '../source/position.js';
import type { Span } from '../source/source.js';
import { classifyComment } from './markup/comments.js';
import type { ParsedFile } from './outline.js';

export interface Regions {
  /** In order, with nested ones merged. Each includes its two marks. */
  spans: Span[];
  diagnostics: Diagnostic[];
}

/**
 * The stretches between `(* begin NAME *)` and `(* end NAME *)`. They nest where their marks balance. If `comments`
 * are given, only those count.
 */
export function findRegions(
  file: ParsedFile,
  name: 'hide' | 'show' | 'details' | 'private',
  comments?: readonly Span[],
): Regions {
  const { source } = file;
  const regions: Regions = { spans: [], diagnostics: [] };
  if (!new RegExp(`\\(\\*\\s*(?:begin|end)\\s+${name}`).test(source.text)) return regions;
  // A private region that runs on by mistake changes what the project means, so that is no mere warning.
  const complain = name === 'private' ? errorAt : warningAt;
  const open: Span[] = [];
  const ends: Span[] = [];
  const found: Span[] = [];
  for (const token of comments ?? file.tokens.comments()) {
    const comment = classifyComment(source.text, token);
    if (!('region' in comment) || comment.region !== name) continue;
    if (comment.kind === 'begin') open.push(token);
    else if (open.length === 0)
      regions.diagnostics.push(complain(source, token, `No "begin ${name}" comes before this.`));
    else {
      found.push({ start: open.pop()!.start, end: token.end });
      ends.push(token);
    }
  }
  for (const begin of open) {
    // As in coqdoc, two beginnings may share one end.
    const end = name === 'private' ? undefined : ends[lastAtOrBefore(ends, begin.start, ({ start }) => start) + 1];
    found.push({ start: begin.start, end: end?.end ?? source.text.length });
    if (!end)
      regions.diagnostics.push(
        complain(source, begin, `No "end ${name}" follows, so this region takes the rest of the file.`),
      );
  }
  regions.spans = mergeSpans(found);
  return regions;
}

export function mergeSpans(spans: readonly Span[]): Span[] {
  const merged: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else merged.push({ start, end });
  }
  return merged;
}

/** `spans` must be in order and must not overlap. */
export function covers(spans: readonly Span[], offset: number): boolean {
  return spans.length > 0 && offset < (spans[lastAtOrBefore(spans, offset, ({ start }) => start)]?.end ?? 0);
}
