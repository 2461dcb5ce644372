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

type Fields = Pick<GlobEntry, 'library' | 'path' | 'name'> & { kind: string | undefined };

// Some versions of Rocq write two spaces after `var`.
const lineStart = /(?:R|([a-z]+) +)(\d{1,10}):(\d{1,10}) /y;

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
  // Most lines end as an earlier one did. Sharing their fields saves time and memory.
  const known = new Map<string, Fields | undefined>();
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
      const entry = parseEntry(text, start, end, known);
      if (entry && entry.start <= entry.end) glob.entries.push(entry);
    }
  }
  return globs;
}

function parseEntry(
  text: string,
  start: number,
  end: number,
  known: Map<string, Fields | undefined>,
): GlobEntry | undefined {
  lineStart.lastIndex = start;
  const line = lineStart.exec(text);
  if (!line) return undefined;
  const rest = text.slice(lineStart.lastIndex, end);
  let fields = known.get(rest);
  if (!fields) known.set(rest, (fields = parseFields(rest)));
  const definedAs = line[1];
  if (!fields || (definedAs === undefined) === (fields.kind === undefined)) return undefined;
  const { library, path, name, kind } = fields;
  const role = definedAs ? 'definition' : 'reference';
  return { role, kind: definedAs ?? kind!, start: +line[2]!, end: +line[3]! + 1, library, path, name };
}

/** What follows the offsets: two fields for a definition, and four for a reference. */
function parseFields(rest: string): Fields | undefined {
  const fields = rest.replace(/\r$/, '').split(' ').map(readField);
  if (fields.length === 2) return { library: '', path: fields[0]!, name: fields[1]!, kind: undefined };
  return fields.length === 4 ? { library: fields[0]!, path: fields[1]!, name: fields[2]!, kind: fields[3] } : undefined;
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
