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

const lineEnd = /^([^ \r]+) ([^ \r]+)(?: ([^ \r]+) ([a-z]+))?\r?$/;
const readField = (field: string): string => (field === '<>' ? '' : field);
/** V8 keeps a long slice as a view of its text, so one is copied even if it is ASCII: it would keep the whole glob. */
const decoded = (bytes: string): string =>
  bytes.length > 16 || /[^\0-\x7f]/.test(bytes) ? Buffer.from(bytes, 'latin1').toString() : bytes;
const writeField = (field: string): string => field || '<>';

/** The glob of one file. Never fails: a line that makes no sense is skipped. `DIGEST NO` gives no digest. */
export function parseGlob(data: Buffer | string): Glob {
  return parseGlobs(data)[0]!;
}

/** A glob for each `F` line, as in the one file that `coqc -dump-glob` and `--glob-from` share; at least one. */
export function parseGlobs(data: Buffer | string): Glob[] {
  // One character a byte. Decoding all of it would take as long as the rest, so only what is kept is `decoded`.
  const text = (typeof data === 'string' ? Buffer.from(data) : data).toString('latin1');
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
      const value = decoded(text.slice(start + (isDigest ? 'DIGEST '.length : 1), end)).trim();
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
  // This runs for millions of lines, where a regular expression's results would cost most of the time.
  const isReference = text.charCodeAt(start) === 82;
  let at = start + 1;
  if (!isReference) while (at < end && text.charCodeAt(at) !== 32) at++;
  const definedAs = isReference ? undefined : decoded(text.slice(start, at));
  // Some versions of Rocq write two spaces after `var`.
  while (!isReference && text.charCodeAt(at) === 32) at++;
  const colon = digitsEnd(text, at);
  const space = digitsEnd(text, colon + 1);
  if (colon === at || text[colon] !== ':' || space === colon + 1 || text[space] !== ' ') return undefined;

  const rest = text.slice(space + 1, end);
  let fields = known.get(rest);
  if (!fields) known.set(rest, (fields = parseFields(rest)));
  if (!fields || isReference !== (fields.kind !== undefined)) return undefined;
  const { library, path, name, kind } = fields;
  return {
    role: isReference ? 'reference' : 'definition',
    kind: definedAs ?? kind!,
    start: numberIn(text, at, colon),
    end: numberIn(text, colon + 1, space) + 1,
    library,
    path,
    name,
  };
}

/** No offset has more than nine digits. */
function digitsEnd(text: string, start: number): number {
  let at = start;
  while (at < start + 9 && text.charCodeAt(at) >= 48 && text.charCodeAt(at) <= 57) at++;
  return at;
}

function numberIn(text: string, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) value = value * 10 + text.charCodeAt(at) - 48;
  return value;
}

/** What follows the offsets: two fields for a definition, and four for a reference. */
function parseFields(rest: string): Fields | undefined {
  const match = lineEnd.exec(decoded(rest));
  if (!match) return undefined;
  const kind = match[4];
  if (kind === undefined) return { library: '', path: readField(match[1]!), name: readField(match[2]!), kind };
  return { library: readField(match[1]!), path: readField(match[2]!), name: readField(match[3]!), kind };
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
