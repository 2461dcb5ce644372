import type { Glob, GlobEntry } from './types.js';

/*
 * Glob data, as coqc writes it:
 *
 *     DIGEST <MD5 of the source, or NO>
 *     F<library>
 *     <kind> <first>:<last> <path> <name>                 a definition
 *     R<first>:<last> <library> <path> <name> <kind>      a reference
 *
 * `first` and `last` count bytes from 0, both inclusive. `<>` is an empty field.
 */

const referenceLine = /R(\d{1,10}):(\d{1,10}) ([^ \r\n]+) ([^ \r\n]+) ([^ \r\n]+) ([a-z]+)/y;
// Some versions of Rocq write two spaces after `var`.
const definitionLine = /([a-z]+) +(\d{1,10}):(\d{1,10}) ([^ \r\n]+) ([^ \r\n]+)/y;

const readField = (field: string): string => (field === '<>' ? '' : field);
const writeField = (field: string): string => field || '<>';

/** The glob of one file. Never fails: a line that makes no sense is skipped. `DIGEST NO` gives no digest. */
export function parseGlob(text: string): Glob {
  return parseGlobs(text)[0]!;
}

/** A glob for each `F` line, as in the one file that `coqc -dump-glob` and `--glob-from` share; at least one. */
export function parseGlobs(text: string): Glob[] {
  let glob: Glob = { digest: undefined, library: undefined, entries: [] };
  const globs = [glob];
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = text.indexOf('\n', start);
    if (end < 0) end = text.length;
    const isDigest = text[start] === 'D' && text.startsWith('DIGEST ', start);
    if (isDigest || text[start] === 'F') {
      if (glob.library !== undefined) globs.push((glob = { digest: undefined, library: undefined, entries: [] }));
      const value = text.slice(start + (isDigest ? 'DIGEST '.length : 1), end).trim();
      if (isDigest) glob.digest = value === 'NO' ? undefined : value;
      else glob.library = value;
    } else {
      const entry = text[start] === 'R' ? parseReference(text, start) : parseDefinition(text, start);
      if (entry && entry.start <= entry.end) glob.entries.push(entry);
    }
  }
  return globs;
}

function parseReference(text: string, at: number): GlobEntry | undefined {
  referenceLine.lastIndex = at;
  const line = referenceLine.exec(text);
  if (!line) return undefined;
  return {
    role: 'reference',
    kind: line[6]!,
    start: +line[1]!,
    end: +line[2]! + 1,
    library: readField(line[3]!),
    path: readField(line[4]!),
    name: readField(line[5]!),
  };
}

function parseDefinition(text: string, at: number): GlobEntry | undefined {
  definitionLine.lastIndex = at;
  const line = definitionLine.exec(text);
  if (!line) return undefined;
  return {
    role: 'definition',
    kind: line[1]!,
    start: +line[2]!,
    end: +line[3]! + 1,
    library: '',
    path: readField(line[4]!),
    name: readField(line[5]!),
  };
}

/** The text of a glob whose spans count bytes. */
export function formatGlob({ digest, library, entries }: Glob): string {
  const lines = entries.map(({ role, kind, start, end, library, path, name }) => {
    const place = `${start}:${end - 1}`;
    const fields = `${writeField(path)} ${writeField(name)}`;
    return role === 'definition'
      ? `${kind} ${place} ${fields}\n`
      : `R${place} ${writeField(library)} ${fields} ${kind}\n`;
  });
  return `DIGEST ${digest ?? 'NO'}\n${library === undefined ? '' : `F${library}\n`}${lines.join('')}`;
}
