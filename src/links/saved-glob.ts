import { createHash } from 'node:crypto';
import { savedOffsets, utf8Offsets, type ByteMap } from '../source/position.js';
import { sourceOfText, type Source } from '../source/source.js';
import type { Glob, GlobEntry } from './types.js';

const md5 = (content: Buffer | string): string => createHash('md5').update(content).digest('hex');

/**
 * The entries of a glob that coqc wrote for `source`, with spans in its text; undefined if the glob was made from
 * another text. A glob with no digest is taken on trust. To spare a copy of each entry, it moves the glob's own.
 */
export function placeSavedGlob(source: Source, glob: Glob): GlobEntry[] | undefined {
  const offsets = offsetsOfCompiledForm(source, glob.digest);
  if (!offsets) return undefined;
  return glob.entries.filter((entry) => {
    const wasEmpty = entry.start === entry.end;
    entry.start = offsets(entry.start);
    entry.end = offsets(entry.end);
    // Offsets past the end fall together, and would pass for the empty span of a generated name.
    return wasEmpty || entry.start < entry.end;
  });
}

/** A checkout or an editor may have changed the line ends or the encoding since coqc read the file. */
function offsetsOfCompiledForm(source: Source, digest: string | undefined): ByteMap | undefined {
  if (digest === undefined || digest === md5(source.bytes)) return savedOffsets(source);
  if (digest === md5(source.text)) return utf8Offsets(source.text);
  const withCrLf = sourceOfText(source.path, source.text.replaceAll('\n', '\r\n'));
  return digest === md5(withCrLf.bytes) ? savedOffsets(withCrLf) : undefined;
}
