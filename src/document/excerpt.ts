import type { FileSymbols } from '../links/types.js';
import type { ParsedFile } from '../syntax/outline.js';
import type { Part } from './parts.js';

/** The parts that make up one definition or module, with the comment above it, less that comment's headings. */
export function excerpt(file: ParsedFile, symbols: FileSymbols, parts: readonly Part[], name: string): Part[] {
  const first = file.sentences[symbols.definitions.find((definition) => definition.name === name)?.sentence ?? -1];
  const from = parts.findIndex(({ sentence }) => sentence === first);
  if (!first || from < 0) return [];
  const last = file.sentences[first.delimits?.close ?? first.provedBy?.last ?? first.index]!;
  const own = parts.slice(from).filter(({ end }) => end <= last.end);
  const above = parts[from - 1];
  if (above?.kind !== 'prose') return own;
  return [
    { ...above, blocks: above.blocks.slice(above.blocks.findLastIndex(({ kind }) => kind === 'heading') + 1) },
    ...own,
  ];
}
