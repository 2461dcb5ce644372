import { decodeSaved, type SavedFile } from '../source/source.js';
import { parseFile, type ParsedFile } from './outline.js';

/** A project of up to this much text stays parsed from one stage to the next. A tree is many times as large. */
const smallProjectBytes = 2_000_000;
/** The latest files that have this much text between them stay parsed. */
let keptBytes = smallProjectBytes;

/** Says which files are about to be gone through. If they cannot all stay, each tree had better go while it is young. */
export function expectFiles(files: readonly { saved: SavedFile }[]): void {
  const bytes = files.reduce((sum, { saved }) => sum + saved.bytes.length, 0);
  keptBytes = bytes <= smallProjectBytes ? smallProjectBytes : 0;
}

const known = new WeakMap<SavedFile, WeakRef<ParsedFile>>();
/** The oldest first. */
const recent = new Set<ParsedFile>();
let recentBytes = 0;

/** Parses a file, unless its tree is still in memory. Whoever holds on to the tree gets that same one again. */
export function parseSaved(saved: SavedFile): ParsedFile {
  let parsed = known.get(saved)?.deref();
  if (!parsed) known.set(saved, new WeakRef((parsed = parseFile(decodeSaved(saved)))));
  if (!recent.delete(parsed)) recentBytes += saved.bytes.length;
  recent.add(parsed);
  for (const oldest of recent) {
    if (recentBytes <= keptBytes || oldest === parsed) break;
    recent.delete(oldest);
    recentBytes -= oldest.source.bytes.length;
  }
  return parsed;
}

export const isStillParsed = (saved: SavedFile): boolean => known.get(saved)?.deref() !== undefined;
