// What the literate comments of one file share, since reStructuredText reads them as one document.
import type { Diagnostic } from '../../../source/diagnostic.js';
import { warningAt } from '../../../source/position.js';
import type { Source, Span } from '../../../source/source.js';
import type { Role } from '../roles.js';
import type { Inline } from '../tree.js';

/** The span is that of the whole line in the source. The text has lost its margin. */
export interface Line extends Span {
  text: string;
}

/** A reference may come before what it names, so a first reading collects these for a second. */
export interface Definitions {
  /** Addresses, by `nameOf` their targets. A target with no place on the page has an empty one. */
  targets: Map<string, string>;
  anonymousTargets: string[];
  /** By their labels. Those with only `#` or `*` are numbered, as `#1`. */
  notes: Map<string, Line[]>;
  cited: Set<string>;
  substitutions: Map<string, Inline[]>;
}

export interface RestDocument extends Definitions {
  source: Source;
  /** The adornments of titles, in the order of their levels. */
  titleStyles: string[];
  roles: Map<string, Role>;
  defaultRole: string;
  /** The names of the targets that stand right before this point. */
  labels: string[];
  counts: Map<string, number>;
  warned: Set<string>;
  diagnostics: Diagnostic[];
  /** How many blocks, or notes, lie around this point. */
  depth: number;
  isInNote: boolean;
}

export function createDocument(source: Source, known?: Definitions): RestDocument {
  const { targets = new Map(), anonymousTargets = [], notes = new Map() } = known ?? {};
  const { cited = new Set<string>(), substitutions = new Map() } = known ?? {};
  return {
    ...{ source, targets, anonymousTargets, notes, cited, substitutions },
    ...{ titleStyles: [], roles: new Map(), defaultRole: 'coq', labels: [], counts: new Map() },
    ...{ warned: new Set(), diagnostics: [], depth: 0, isInNote: false },
  };
}

export const nameOf = (written: string): string => written.trim().replace(/\s+/g, ' ').toLowerCase();

/** How many of these have come before. */
export function count(document: RestDocument, what: string): number {
  const before = document.counts.get(what) ?? 0;
  document.counts.set(what, before + 1);
  return before;
}

/** A file gets one warning of each `kind`. */
export function warnOnce(document: RestDocument, kind: string, at: Span, message: string): void {
  if (document.warned.has(kind)) return;
  document.warned.add(kind);
  document.diagnostics.push(warningAt(document.source, at, message));
}

export const indentOf = ({ text }: Line): number => text.search(/[^ ]|$/);
export const isEmpty = (line: Line | undefined): boolean => !line?.text;
export const textOf = (lines: readonly Line[]): string => lines.map(({ text }) => text).join('\n');

/** Without their common margin, and without empty lines at either end. */
export function dedented(lines: readonly Line[]): Line[] {
  const margin = lines.reduce((least, line) => (line.text ? Math.min(least, indentOf(line)) : least), Infinity);
  const [first, last] = [lines.findIndex(({ text }) => text), lines.findLastIndex(({ text }) => text)];
  return lines.slice(Math.max(first, 0), last + 1).map((line) => ({ ...line, text: line.text.slice(margin) }));
}

/** The index of the first line from `start` on that stands at the margin. */
export function endOfIndented(lines: readonly Line[], start: number): number {
  let end = start;
  while (end < lines.length && (isEmpty(lines[end]) || indentOf(lines[end]!) > 0)) end++;
  return end;
}

/** What follows a mark of `width` characters on the line at `at`, with the indented lines below. */
export function bodyAfter(lines: readonly Line[], at: number, width: number): { body: Line[]; end: number } {
  const end = endOfIndented(lines, at + 1);
  const first = { ...lines[at]!, text: lines[at]!.text.slice(width) };
  const below = lines.slice(at + 1, end);
  const margin = below.reduce((least, line) => (line.text ? Math.min(least, indentOf(line)) : least), Infinity);
  return { body: [first, ...below.map((line) => ({ ...line, text: line.text.slice(margin) }))], end };
}
