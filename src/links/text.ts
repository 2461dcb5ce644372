import { append } from '../source/group.js';
import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';
import type { ParsedFile } from '../syntax/outline.js';
import type { Definition, GlobEntry } from './types.js';

export interface SymbolInput {
  path: string;
  library: string;
  parsed: ParsedFile;
  /** With spans in the file's text. Undefined if there is no glob. */
  entries: readonly GlobEntry[] | undefined;
}

/** A file's text with its glob data, while its names are read. */
export interface GlobbedText {
  library: string;
  parsed: ParsedFile;
  /** Those found so far, in any order. */
  definitions: Definition[];
  /** The reference entries, in order of position. */
  citations: GlobEntry[];
  /** The entries of binders, and those of other definitions, by the index of their sentence. */
  binders: Map<number, GlobEntry[]>;
  declared: Map<number, GlobEntry[]>;
}

/** No real name is longer, and no real citation. */
const longest = 5000;

/** Sorts the entries by their sentences, and leaves out those that make no sense. */
export function withGlob({ library, parsed, entries = [] }: SymbolInput): GlobbedText {
  const { sentences, source } = parsed;
  const file: GlobbedText = {
    library,
    parsed,
    definitions: [],
    citations: [],
    binders: new Map(),
    declared: new Map(),
  };
  const isSane = ({ start, end, library, path, name }: GlobEntry): boolean =>
    start >= 0 && start <= end && end <= source.text.length && library.length + path.length + name.length < longest;
  let index = 0;
  for (const entry of entries.filter(isSane).sort((a, b) => a.start - b.start)) {
    while ((sentences[index + 1]?.start ?? Infinity) <= entry.start) index++;
    const sentence = sentences[index];
    if (!sentence || entry.start < sentence.start || entry.start > sentence.end) continue;
    if (entry.role === 'definition') append(entry.kind === 'binder' ? file.binders : file.declared, index, entry);
    else if (entry.start < entry.end && entry.end <= Math.min(sentence.end, entry.start + longest))
      file.citations.push(entry);
  }
  return file;
}

export function citationOf({ citations }: GlobbedText, { start, end }: Span): GlobEntry | undefined {
  const entry = citations[lastAtOrBefore(citations, start, (entry) => entry.start)];
  return entry?.start === start && entry.end === end ? entry : undefined;
}
