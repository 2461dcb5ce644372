import { displayOf } from '../document/display.js';
import type { FileSymbols } from '../links/types.js';
import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';
import { classifyComment, isDirective } from '../syntax/markup/comments.js';
import { sentenceAt, type ParsedFile } from '../syntax/outline.js';
import { findRegions, mergeSpans } from '../syntax/regions.js';
import { blanksStart, lineEndAt, standsAlone, startsLine } from '../source/lines.js';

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

/**
 * Each span starts a line; they are in order. The hidden regions that begin among them, and the comments that only
 * direct tsqdoc, are left out. Flags stay, for the presenter to obey.
 */
export function excerpt(file: ParsedFile, quoted: readonly Span[], symbols: FileSymbols | undefined): Excerpt {
  const { text } = file.source;
  const spans = quoted.map((span) => withFlagsAfter(file, span));
  const omitted = omissions(file, { start: spans[0]!.start, end: spans.at(-1)!.end });
  const copies: Copy[] = [];
  let code = '';
  for (const span of spans) {
    let separator = code && !code.endsWith('\n') ? '\n' : '';
    const copy = (start: number, end: number): void => {
      if (start >= end) return;
      copies.push({ start, end, at: code.length + separator.length });
      code += separator + text.slice(start, end);
      separator = '';
    };
    let from = startsLine(text, span.start) ? blanksStart(text, span.start) : span.start;
    const first = lastAtOrBefore(omitted, span.start, ({ end }) => end) + 1;
    for (let at = first; at < omitted.length && omitted[at]!.start < span.end; at++) {
      const { start, end } = omitted[at]!;
      copy(from, blanksStart(text, start));
      from = standsAlone(text, { start, end }) ? lineEndAt(text, end) + 1 : end;
    }
    copy(from, span.end);
  }
  return { code, copies, symbols: symbols && moveSymbols(symbols, copies) };
}

/** A sentence's flags stand after it. Those that hide a declaration on the site do not hide it from one who names it. */
function withFlagsAfter(file: ParsedFile, { start, end }: Span): Span {
  const { source, tokens } = file;
  const last = sentenceAt(file, end - 1);
  for (let at = tokens.indexAt(end); last?.end === end && at < tokens.length && tokens.isTriviaAt(at); at++) {
    const comment = classifyComment(source.text, tokens.at(at));
    if (comment.kind !== 'flags') continue;
    const hidesAll = last.start === start && !displayOf(comment.flags, source.text.slice(start, end)).in;
    return { start, end: hidesAll ? end : tokens.endAt(at) };
  }
  return { start, end };
}

/** Only the marks inside `span` count, so what is quoted out of a hidden region is shown. */
function omissions(file: ParsedFile, span: Span): Span[] {
  const { source, tokens } = file;
  const inside = tokens.slice(tokens.indexAt(span.start), tokens.indexAt(span.end - 1) + 1);
  const comments = inside.filter(({ kind }) => kind === 'comment');
  const directives = comments.filter((token) => {
    const comment = classifyComment(source.text, token);
    return isDirective(comment) && comment.kind !== 'flags' && !('block' in comment);
  });
  return mergeSpans([...findRegions(file, 'hide', comments).spans, ...directives]);
}
