import { isUtf8 } from 'node:buffer';
import { strayAsLatin1, toBytes } from '../source/bytes.js';
import { InputError } from '../source/diagnostic.js';
import { locate } from '../source/position.js';
import { savedText, type Source, type Span } from '../source/source.js';
import { blanksStart, lineEndAt, standsAlone } from '../source/lines.js';

/** New text, with `\n` line ends, for a span of a source's text. */
export interface Edit extends Span {
  text: string;
}

/** Takes a span out. If it stands alone its lines go too, so that no blank line ends the paragraph. */
export function erasure(text: string, { start, end }: Span): Edit {
  return standsAlone(text, { start, end })
    ? { start: blanksStart(text, start), end: Math.min(lineEndAt(text, end) + 1, text.length), text: '' }
    : { start, end, text: '' };
}

/**
 * The file as it is saved, with the edits made; they must not overlap. Every other byte stays, and new text takes the
 * file's encoding and the line ends found where it goes.
 */
export function splice(source: Source, edits: readonly Edit[]): Buffer {
  const { bytes, encoding, path } = source;
  if (encoding === 'utf-8' && !source.guessedEncoding && !isUtf8(bytes)) {
    throw new InputError(`${path} is marked as UTF-8, but holds bytes that are not. Save it again as UTF-8.`);
  }
  const saved = savedText(source);
  const parts: Buffer[] = [];
  const mark = encode('\ufeff', source);
  let byte = encoding !== 'latin1' && bytes.subarray(0, mark.length).equals(mark) ? mark.length : 0;
  let inSaved = 0;
  let inText = 0;
  let lineEnd = /\r\n?|\n/.exec(saved)?.[0] ?? '\n';
  const advanceTo = (offset: number): void => {
    const from = inSaved;
    for (; inText < offset; inText++) {
      if (source.text[inText] === '\n') lineEnd = saved.startsWith('\r\n', inSaved) ? '\r\n' : saved[inSaved]!;
      inSaved += source.text[inText] === '\n' ? lineEnd.length : 1;
    }
    byte += encode(saved.slice(from, inSaved), source).length;
  };

  let kept = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    advanceTo(edit.start);
    parts.push(bytes.subarray(kept, byte));
    advanceTo(edit.end);
    kept = byte;
    refuseUnwritable(source, edit);
    parts.push(encode(edit.text.replaceAll('\n', lineEnd), source));
  }
  return Buffer.concat([...parts, bytes.subarray(kept)]);
}

function encode(text: string, { encoding }: Source): Buffer {
  if (encoding === 'utf-8') return toBytes(text);
  if (encoding === 'latin1') return Buffer.from(strayAsLatin1(text), encoding);
  return encoding === 'utf-16be' ? Buffer.from(text, 'utf-16le').swap16() : Buffer.from(text, encoding);
}

function refuseUnwritable(source: Source, edit: Edit): void {
  const character = source.encoding === 'latin1' && /[^\0-\xff]/u.exec(edit.text)?.[0];
  if (!character) return;
  const message = `This example shows "${character}", which a Latin-1 file cannot hold. Save the file as UTF-8.`;
  throw new InputError(message, locate(source, { start: edit.start, end: edit.start }));
}
