import type { FileSymbols } from '../glob/types.js';
import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';
import { classifyComment } from '../syntax/markup/comments.js';
import type { ParsedFile } from '../syntax/outline.js';
import { blanksStart, isBlank, lineEndAt, startsLine } from './lines.js';

/** A stretch of one text that is copied to offset `at` of another. */
export interface Copy extends Span {
  at: number;
}

/** Parts of a file, joined into one text. */
export interface Excerpt {
  code: string;
  copies: Copy[];
  /** With offsets in `code`. */
  symbols: FileSymbols | undefined;
}

/** The items that lie wholly inside a copy, with their spans moved along. The items and the copies are in order. */
export function moveSpans<T extends Span>(items: readonly T[], copies: readonly Copy[]): T[] {
  return copies.flatMap(({ start, end, at }) => {
    const after = (offset: number): number => lastAtOrBefore(items, offset - 1, (item) => item.start) + 1;
    return items
      .slice(after(start), after(end))
      .filter((item) => item.end <= end)
      .map((item) => ({ ...item, start: item.start + at - start, end: item.end + at - start }));
  });
}

export function moveSymbols({ definitions, references }: FileSymbols, copies: readonly Copy[]): FileSymbols {
  return { definitions: moveSpans(definitions, copies), references: moveSpans(references, copies) };
}

/** Each span starts a line. Hidden regions, and the comments that only direct tsqdoc, are left out. */
export function excerpt(file: ParsedFile, spans: readonly Span[], symbols: FileSymbols | undefined): Excerpt {
  const { text } = file.source;
  const copies: Copy[] = [];
  let code = '';
  const copy = (start: number, end: number): void => {
    if (start >= end) return;
    copies.push({ start, end, at: code.length });
    code += text.slice(start, end);
  };
  for (const span of spans) {
    if (code) code += '\n';
    let from = startsLine(text, span.start) ? blanksStart(text, span.start) : span.start;
    for (const { start, end } of omissions(file, span)) {
      const lineEnd = lineEndAt(text, end);
      const isAlone = startsLine(text, start) && isBlank(text.slice(end, lineEnd));
      copy(from, blanksStart(text, start));
      from = isAlone ? lineEnd + 1 : end;
    }
    copy(from, span.end);
  }
  return { code, copies, symbols: symbols && moveSymbols(symbols, copies) };
}

function omissions({ source, tokens }: ParsedFile, span: Span): Span[] {
  const omitted: Span[] = [];
  const indexAt = (offset: number): number => lastAtOrBefore(tokens, offset, ({ start }) => start);
  let hiddenDepth = 0;
  for (const token of tokens.slice(indexAt(span.start), indexAt(span.end - 1) + 1)) {
    const comment = token.kind === 'comment' ? classifyComment(source.text, token) : undefined;
    const isMarker = comment && 'region' in comment;
    if (hiddenDepth > 0) omitted.at(-1)!.end = token.end;
    else if (isMarker || comment?.kind === 'flags' || comment?.kind === 'printing') omitted.push({ ...token });
    if (isMarker && comment.region === 'hide')
      hiddenDepth = Math.max(0, hiddenDepth + (comment.kind === 'begin' ? 1 : -1));
  }
  return omitted;
}
