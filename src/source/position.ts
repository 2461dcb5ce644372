import { byteLength, isStray } from './bytes.js';
import type { Diagnostic, Location } from './diagnostic.js';
import { savedForms, savedText, type Source, type Span } from './source.js';

/** Past every offset. Once one span holds `Infinity`, V8 boxes the offsets of all spans, which slows every stage. */
export const endOfText = 2 ** 30 - 1;

/** The index of the last item whose key is at most `value`, or -1. The keys must ascend. */
export function lastAtOrBefore<T>(items: ArrayLike<T>, value: number, key: (item: T) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (key(items[middle]!) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

const lineStartCache = new WeakMap<Source, number[]>();

function lineStarts(source: Source): number[] {
  let starts = lineStartCache.get(source);
  if (!starts) {
    starts = [0];
    for (let at = source.text.indexOf('\n'); at >= 0; at = source.text.indexOf('\n', at + 1)) starts.push(at + 1);
    lineStartCache.set(source, starts);
  }
  return starts;
}

/** The line, counted from 1, that holds `offset`. */
export function lineAt(source: Source, offset: number): number {
  return lastAtOrBefore(lineStarts(source), offset, (start) => start) + 1;
}

export function locate(source: Source, span: Span): Location {
  const line = lineAt(source, span.start);
  const start = Buffer.byteLength(source.text.slice(lineStarts(source)[line - 1], span.start));
  return { file: source.path, line, start, end: start + Buffer.byteLength(source.text.slice(span.start, span.end)) };
}

export function errorAt(source: Source, span: Span, message: string): Diagnostic {
  return { severity: 'error', message, location: locate(source, span) };
}

export function warningAt(source: Source, span: Span, message: string): Diagnostic {
  return { severity: 'warning', message, location: locate(source, span) };
}

/** Warns, at the first character concerned, where Latin-1 was a guess. */
export function encodingWarnings(source: Source): Diagnostic[] {
  if (!source.guessedEncoding) return [];
  const [start] = [...savedForms(source)].find(([, form]) => isStray(form.charCodeAt(0)))!;
  const what = source.encoding === 'latin1' ? 'This file is not UTF-8' : 'A part of this file is not UTF-8';
  const message = `${what}, so it is read as Latin-1. Save it as UTF-8 to be sure of its characters.`;
  return [warningAt(source, { start, end: start + 1 }, message)];
}

/** Turns a byte offset into an offset in a text. Offsets past the end give the end. */
export type ByteMap = (byte: number) => number;

/** For offsets into the UTF-8 form of `text`. */
export function utf8Offsets(text: string): ByteMap {
  return byteMap(text, false);
}

/** For the offsets that coqc gives when it reads the file as saved; it does not count a byte-order mark. */
export function savedOffsets(source: Source): ByteMap {
  return byteMap(savedText(source), true);
}

function byteMap(text: string, joinCrLf: boolean): ByteMap {
  const size = byteLength(text);
  if (size === text.length && !(joinCrLf && text.includes('\r\n'))) return (byte) => Math.min(byte, size);
  const offsets = offsetTable(text, size, joinCrLf);
  return (byte) => offsets[Math.min(byte, size)]!;
}

/** The offset for each of the `size` bytes, and for their end. */
function offsetTable(text: string, size: number, joinCrLf: boolean): Uint32Array {
  const offsets = new Uint32Array(size + 1);
  let byte = 0;
  let offset = 0;
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.codePointAt(at)! : 0;
    const width = code < 0x80 || isStray(code) ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (let part = 0; part < width; part++) offsets[byte++] = offset;
    if (width === 4) {
      at++;
      offset += 2;
    } else if (!(joinCrLf && code === 13 && text.charCodeAt(at + 1) === 10)) offset++;
  }
  return offsets;
}
