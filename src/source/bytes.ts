import { isAscii, transcode } from 'node:buffer';

// Coq reads bytes, and a string in a file may hold some that are not UTF-8. Text that must stay exact has each such
// stray byte as a lone surrogate, U+DC80 to U+DCFF, which no decoded text contains.

const strayOffset = 0xdc00;
const stray = /[\udc80-\udcff]/gu;
const tail = '[\\x80-\\xbf]';
const sequence = [
  `[\\xc2-\\xdf]${tail}`,
  `(?:\\xe0[\\xa0-\\xbf]|\\xed[\\x80-\\x9f]|[\\xe1-\\xec\\xee\\xef]${tail})${tail}`,
  `(?:\\xf0[\\x90-\\xbf]|\\xf4[\\x80-\\x8f]|[\\xf1-\\xf3]${tail})${tail}{2}`,
].join('|');
const nonAscii = new RegExp(`(${sequence})|[\\x80-\\xff]`, 'g');

export const isStray = (code: number): boolean => code >= strayOffset + 0x80 && code <= strayOffset + 0xff;
const asStray = (byte: string): string => String.fromCharCode(strayOffset + byte.charCodeAt(0));

/** UTF-8 where the bytes are that, and stray bytes elsewhere. With `latin1`, none is taken for UTF-8. */
export function fromBytes(bytes: Buffer, { latin1 = false } = {}): string {
  const text = bytes.toString('latin1');
  if (latin1) return text.replace(/[\x80-\xff]/g, asStray);
  return text.replace(nonAscii, (found, valid) => (valid ? Buffer.from(found, 'latin1').toString() : asStray(found)));
}

export function toBytes(text: string): Buffer {
  const parts: Buffer[] = [];
  let from = 0;
  for (const { index } of text.matchAll(stray)) {
    parts.push(Buffer.from(text.slice(from, index)), Buffer.of(text.charCodeAt(index) - strayOffset));
    from = index + 1;
  }
  return from === 0 ? Buffer.from(text) : Buffer.concat([...parts, Buffer.from(text.slice(from))]);
}

/** `Buffer` counts a lone surrogate as three bytes. */
export const byteLength = (text: string): number => Buffer.byteLength(text) - 2 * (text.match(stray)?.length ?? 0);

/** For showing. The length stays the same. */
export function strayAsLatin1(text: string): string {
  return text.replace(stray, (byte) => String.fromCharCode(byte.charCodeAt(0) - strayOffset));
}

export const hasUtf8Sequence = (bytes: Buffer): boolean => new RegExp(sequence).test(bytes.toString('latin1'));

let scratch = Buffer.alloc(0);

/** As `Buffer.from`, which goes through a large text twice: to measure it, and to encode it. */
export function utf8Of(text: string): Buffer {
  if (scratch.length < 3 * text.length) scratch = Buffer.allocUnsafeSlow(3 * text.length);
  return Buffer.from(scratch.subarray(0, scratch.write(text)));
}

/** As `toString`, which is several times slower on text that is not ASCII. It throws if the bytes are not UTF-8. */
export function textOfUtf8(bytes: Buffer): string {
  return isAscii(bytes) ? bytes.toString('latin1') : transcode(bytes, 'utf8', 'utf16le').toString('utf16le');
}
