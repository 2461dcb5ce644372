import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatDiagnostic } from '../../src/source/diagnostic.js';
import { limits } from '../../src/source/limits.js';
import { encodingWarnings, errorAt, savedOffsets, utf8Offsets } from '../../src/source/position.js';
import { decodeSource, readSource, sourceOfText } from '../../src/source/source.js';
import { didYouMean, likeliestNames } from '../../src/source/suggest.js';
import { temporaryFolder } from '../support/folder.js';

describe('decoding', () => {
  const text = 'Check é.\nCheck 𝔸.\n';

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['a byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
    ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16LE without a mark', Buffer.from(text, 'utf16le')],
    ['UTF-16BE without a mark', Buffer.from(text, 'utf16le').swap16()],
  ])('gives the same text from %s', (_, bytes) => {
    const source = decodeSource('A.v', bytes);
    expect([source.text, encodingWarnings(source)]).toEqual([text, []]);
  });

  it('warns of Latin-1 only where it is a guess', () => {
    const bytes = Buffer.from('a\n(* é *)', 'latin1');
    expect(decodeSource('A.v', bytes).text).toBe('a\n(* é *)');
    expect(encodingWarnings(decodeSource('A.v', bytes))).toMatchObject([{ location: { line: 2, start: 3 } }]);
    expect(encodingWarnings(decodeSource('A.v', bytes, { latin1: true }))).toEqual([]);
  });

  it('takes any bytes', () => {
    const hasPlainLineEnds = (bytes) => !decodeSource('A.v', Buffer.from(bytes)).text.includes('\r');
    fc.assert(fc.property(fc.uint8Array(), hasPlainLineEnds), { seed: 1 });
  });

  it('says why a file cannot be read', () => {
    const folder = temporaryFolder({ 'Big.v': '' });
    truncateSync(join(folder, 'Big.v'), limits.fileBytes + 1);
    expect(() => readSource(join(folder, 'Big.v'), 'Big.v')).toThrow('Big.v is larger than the limit');
    expect(() => readSource(join(folder, 'No.v'), 'No.v')).toThrow('Cannot read No.v: there is no such file');
    expect(() => readSource(folder, 'here')).toThrow('it is a folder');
  });
});

describe('positions', () => {
  it("are reported in Coq's form, in bytes from the line's start", () => {
    const diagnostic = errorAt(sourceOfText('A.v', 'x\n∀ é.'), { start: 4, end: 5 }, 'No.');
    expect(formatDiagnostic(diagnostic)).toBe('File "A.v", line 2, characters 4-6:\nError: No.');
  });

  it('are found from byte offsets, in the text and in the file as saved', () => {
    const property = fc.property(fc.array(fc.constantFrom('a', 'é', '∀', '𝔸', '\n')), (characters) => {
      const save = (text) => Buffer.from(text.replaceAll('\n', '\r\n'));
      const text = characters.join('');
      const saved = savedOffsets(decodeSource('A.v', save(`\ufeff${text}`)));
      for (let count = 0; count <= characters.length; count++) {
        const before = characters.slice(0, count).join('');
        expect(utf8Offsets(text)(Buffer.byteLength(before))).toBe(before.length);
        expect(saved(save(before).length)).toBe(before.length);
      }
      expect(saved(1e6)).toBe(text.length);
    });
    fc.assert(property, { seed: 1 });
  });
});

it('suggests only words that are near', () => {
  expect(didYouMean('Titel', ['order', 'title'])).toBe(' Did you mean "title"?');
  expect(didYouMean('banana', ['order', 'title'])).toBe('');
});

it.for([
  ['srot', ['L.Sort', 'L.Sort.sort']],
  ['insrt', ['L.Sort.insert']],
  ['Sort.isert', ['L.Sort.insert']],
  ['List.mpa', ['Coq.List.map', 'Ltac2.List.map']],
  ['foo', []],
  ['x', []],
])('among many names, %s is taken only for the likeliest', ([name, expected]) => {
  const names = 'L.Sort L.Sort.sort L.Sort.insert L.t Coq.Init Coq.Bool Coq.List.map Ltac2.List.map Ltac2.List.mapi';
  expect(likeliestNames(name, names.split(' '))).toEqual(expected);
});
