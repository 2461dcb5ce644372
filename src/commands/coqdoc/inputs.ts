import { dirname, join, basename } from 'node:path';
import { isFile, isFolder, realPath } from '../../project/folders.js';
import { libraryOf, stemOf } from '../../project/names.js';
import { InputError, UsageError } from '../../source/diagnostic.js';
import { decodeSaved, readSaved, readSource, type SavedFile } from '../../source/source.js';
import type { CoqdocInput, CoqdocOptions } from './options.js';

export interface CoqFile {
  /** As the user gave it. */
  path: string;
  library: string;
  saved: SavedFile;
}

export interface TexFile {
  path: string;
  text: string;
  /** How many Coq files come before it. */
  before: number;
}

type NamedInput = Extract<CoqdocInput, { kind: string }>;

/** Reads the files of a call, in order. One that is named twice counts once. */
export function readInputs({ inputs, loadPaths = [], latin1 }: CoqdocOptions): { coq: CoqFile[]; tex: TexFile[] } {
  const realLoadPaths = loadPaths.map((loadPath) => ({ ...loadPath, directory: realPath(loadPath.directory) }));
  const byLibrary = new Map<string, CoqFile>();
  const tex: TexFile[] = [];
  for (const { path, kind } of inputs.flatMap(namesIn)) {
    const saved = readSaved(path, path, { latin1 });
    if (kind === 'tex') {
      tex.push({ path, text: decodeSaved(saved).text, before: byLibrary.size });
      continue;
    }
    // Links among the folders are followed, but a linked file goes by its own name and place.
    const library = libraryOf(realLoadPaths, join(realPath(dirname(path)), basename(path))) ?? stemOf(path);
    const other = byLibrary.get(library);
    if (!other) byLibrary.set(library, { path, library, saved });
    else if (realPath(other.path) !== realPath(path)) {
      const remedy = 'Tell them apart with -Q or -R, or document them in separate calls.';
      throw new InputError(`${other.path} and ${path} are both the library ${library}. ${remedy}`);
    }
  }
  return { coq: [...byLibrary.values()], tex };
}

function namesIn(input: CoqdocInput): NamedInput[] {
  if (typeof input === 'string') return [byExtension(input)];
  if ('kind' in input) return [input];
  // White space parts the names, except in a line that is the name of a file as it stands.
  const lines = readSource(input.listIn).text.split('\n');
  const names = lines.flatMap((line) => (isFile(line.trim()) ? line.trim() : line.split(/\s+/)));
  return names.filter(Boolean).map(byExtension);
}

function byExtension(path: string): NamedInput {
  if (/\.[vg]$/.test(path)) return { path, kind: 'coq' };
  if (path.endsWith('.tex')) return { path, kind: 'tex' };
  const remedy = isFolder(path)
    ? 'Name its files, or run "tsqdoc build" on it.'
    : 'Put --vernac-file or --tex-file before it.';
  throw new UsageError(`${path} is not a .v, .g or .tex file. ${remedy}`);
}
