import type { Diagnostic } from '../source/diagnostic.js';
import { lineAt } from '../source/position.js';
import { readSource, type Span } from '../source/source.js';
import { obligations } from './keywords.js';
import { parseFile, type ParsedFile } from './outline.js';
import type { Token } from './tokens.js';

/** A line counts once for each kind of text on it. */
export interface LineCounts {
  spec: number;
  proof: number;
  comments: number;
}

/** In a comment: a row of stars, a comment mark, a string, or else text. Only the last two count. */
const commentPart = /\(\*\*+\)|\(\*|\*\)|("[^"]*"|[^ \t\n][^(*"\n]*)/g;

/** The counts of a file at a path, and what is wrong with its text. */
export function countFile(
  path: string,
  options: { header?: boolean } = {},
): LineCounts & { diagnostics: Diagnostic[] } {
  const file = parseFile(readSource(path));
  return { ...countLines(file, options), diagnostics: file.diagnostics };
}

/** coqwc's counts. The header is the comments at the top, up to the first empty line; `header` counts it too. */
export function countLines(file: ParsedFile, { header = false } = {}): LineCounts {
  const { source, sentences } = file;
  const tokens = file.tokens.slice();
  const counts = { spec: 0, proof: 0, comments: 0 };
  const lastCounted = { ...counts };
  const count = (kind: keyof LineCounts, { start, end }: Span): void => {
    const last = lineAt(source, end - 1);
    counts[kind] += last - Math.max(lineAt(source, start) - 1, lastCounted[kind]);
    lastCounted[kind] = last;
  };

  for (const { stepOf, command, firstToken, endToken } of sentences) {
    // `Next Obligation` stands for a statement.
    const kind = stepOf && !obligations.has(command.keyword) ? 'proof' : 'spec';
    for (const token of tokens.slice(firstToken, endToken)) {
      if (token.kind !== 'space' && token.kind !== 'comment') count(kind, token);
    }
  }
  for (const { kind, start, end } of tokens.slice(header ? 0 : headerLength(source.text, tokens))) {
    if (kind !== 'comment') continue;
    for (const { 1: text, index } of source.text.slice(start, end).matchAll(commentPart)) {
      if (text) count('comments', { start: start + index, end: start + index + text.length });
    }
  }
  return counts;
}

/** In tokens. */
function headerLength(text: string, tokens: readonly Token[]): number {
  const length = tokens.findIndex(({ kind, start, end }) =>
    kind === 'space' ? text.slice(start, end).split('\n').length > (start === 0 ? 1 : 2) : kind !== 'comment',
  );
  return length < 0 ? tokens.length : length;
}

export function sumCounts(all: readonly LineCounts[]): LineCounts {
  const sum = (kind: keyof LineCounts): number => all.reduce((total, counts) => total + counts[kind], 0);
  return { spec: sum('spec'), proof: sum('proof'), comments: sum('comments') };
}

/** The share of comments, as a whole percentage rounded down. */
export function commentPercentage({ spec, proof, comments }: LineCounts): number {
  return comments === 0 ? 0 : Math.floor((100 * comments) / (spec + proof + comments));
}
