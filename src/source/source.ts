import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { fromBytes, hasUtf8Sequence, strayAsLatin1 } from './bytes.js';
import { InputError } from './diagnostic.js';
import { limits } from './limits.js';
import { reading } from './read.js';

/** A stretch of text in UTF-16 offsets; `end` is exclusive. Bytes appear only where Coq is spoken to. */
export interface Span {
  start: number;
  end: number;
}

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'latin1';

export interface Source {
  /** The path as diagnostics show it. */
  path: string;
  /** The content, without a byte-order mark and with `\n` for every kind of line end. */
  text: string;
  /** The file as it is saved. */
  bytes: Buffer;
  encoding: Encoding;
  /** Latin-1 was not asked for, but taken for the bytes that are not UTF-8. */
  guessedEncoding: boolean;
}

/** A file that is read, but not yet decoded. */
export interface SavedFile {
  /** The path as diagnostics show it. */
  path: string;
  bytes: Buffer;
  latin1: boolean;
  /** Changes whenever its text, or the way that is saved, does. */
  digest: string;
}

/** Reads `file`, which diagnostics will call `path`. `latin1` is ignored for a file that marks its encoding. */
export function readSource(file: string, path = file, { latin1 = false } = {}): Source {
  return decodeSource(path, readBytes(file, path), { latin1 });
}

export function readSaved(file: string, path = file, { latin1 = false } = {}): SavedFile {
  return savedOf(path, readBytes(file, path), latin1);
}

export function savedOf(path: string, bytes: Buffer, latin1 = false): SavedFile {
  return { path, bytes, latin1, digest: createHash('sha256').update(bytes).update(String(latin1)).digest('base64') };
}

export const decodeSaved = (saved: SavedFile): Source => decodeSource(saved.path, saved.bytes, saved);

function readBytes(file: string, path: string): Buffer {
  return reading(path, () => {
    if (statSync(file).size > limits.fileBytes) {
      throw new InputError(`${path} is larger than the limit of ${limits.fileBytes >> 20} MB. Split it.`);
    }
    return readFileSync(file);
  });
}

export function decodeSource(path: string, bytes: Buffer, { latin1 = false } = {}): Source {
  const known = markedEncoding(bytes) ?? (latin1 ? 'latin1' : isUtf8(bytes) ? 'utf-8' : undefined);
  // A UTF-8 file may have an old comment in another encoding, and Coq reads it all the same.
  const encoding = known ?? (hasUtf8Sequence(bytes) ? 'utf-8' : 'latin1');
  const text = strayAsLatin1(savedText({ bytes, encoding })).replace(/\r\n?/g, '\n');
  return { path, text, bytes, encoding, guessedEncoding: known === undefined };
}

/** A source for text that no file holds. */
export function sourceOfText(path: string, text: string): Source {
  return decodeSource(path, Buffer.from(text));
}

/** The content with its line ends and its stray bytes as they are saved, but without a byte-order mark. */
export function savedText({ bytes, encoding }: Pick<Source, 'bytes' | 'encoding'>): string {
  if (encoding === 'latin1') return fromBytes(bytes, { latin1: true });
  if (encoding === 'utf-8' && !isUtf8(bytes)) return fromBytes(bytes).replace(/^\ufeff/, '');
  return new TextDecoder(encoding).decode(bytes);
}

const savedFormCache = new WeakMap<Source, Map<number, string>>();

/** By their offsets, the characters of the text that are saved as something else: line ends and stray bytes. */
export function savedForms(source: Source): ReadonlyMap<number, string> {
  let forms = savedFormCache.get(source);
  if (!forms) {
    savedFormCache.set(source, (forms = new Map()));
    let joined = 0;
    for (const { 0: form, index } of savedText(source).matchAll(/\r\n?|[\udc80-\udcff]/gu)) {
      forms.set(index - joined, form);
      joined += form.length - 1;
    }
  }
  return forms;
}

function markedEncoding(bytes: Buffer): Encoding | undefined {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows in the zero half of its first, ASCII, character.
  if (bytes.length % 2 === 0 && first && second === 0) return 'utf-16le';
  if (bytes.length % 2 === 0 && first === 0 && second) return 'utf-16be';
  return undefined;
}
