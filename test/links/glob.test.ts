import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatGlob, parseGlob, parseGlobs } from '../../src/links/glob.js';
import { placeSavedGlob } from '../../src/links/saved-glob.js';
import { decodeSource, sourceOfText } from '../../src/source/source.js';
import { temporaryFolder } from '../support/folder.js';
import { lacksProgram } from '../support/tools.js';

const sample = "DIGEST 0123\nFL.A\ndef 11:13 M one\nR18:20 Coq.Init.Peano <> ::nat_scope:x_'+'_x not\n";

describe('parseGlob', () => {
  it('reads both kinds of line, with exclusive ends', () => {
    expect(parseGlob(sample)).toEqual({
      digest: '0123',
      library: 'L.A',
      entries: [
        { role: 'definition', kind: 'def', start: 11, end: 14, library: '', path: 'M', name: 'one' },
        {
          role: 'reference',
          kind: 'not',
          start: 18,
          end: 21,
          library: 'Coq.Init.Peano',
          path: '',
          name: "::nat_scope:x_'+'_x",
        },
      ],
    });
  });

  it("accepts CRLF, no final newline, and Rocq 9's two spaces after var", () => {
    expect(parseGlob(sample.replaceAll('\n', '\r\n').trimEnd())).toEqual(parseGlob(sample));
    expect(parseGlob('var  5:5 S a').entries).toMatchObject([{ kind: 'var', start: 5, path: 'S', name: 'a' }]);
  });

  it('skips the lines that make no sense', () => {
    const junk =
      'def 9:3 <> back\nR1:2 short\ndef -1:2 <> a\ndef 1:99999999999999 <> a\nR1:2 <> a\ndef\n 1:2 <> a\n\0\n';
    expect(parseGlob(junk + sample)).toEqual(parseGlob(sample));
  });

  it('splits a file that several runs of coqc share', () => {
    const globs = parseGlobs('DIGEST NO\nFA\ndef 1:1 <> a\nFB\nDIGEST NO\nFC\ndef 2:2 <> c\n');
    const summary = globs.map(({ digest, library, entries }) => [digest, library, entries.length]);
    expect(summary).toEqual([
      [undefined, 'A', 1],
      [undefined, 'B', 0],
      [undefined, 'C', 1],
    ]);
  });

  it('reads back what it has read and written, from any text', () => {
    const piece = fc.constantFrom(
      'R',
      'F',
      'DIGEST ',
      'def ',
      'R3:7 L <> ',
      'def 0:12 ',
      '1',
      ':',
      ' ',
      '<>',
      'x',
      ' thm',
      'é',
      '\n',
      '\r',
    );
    const roundTrip = (pieces) => {
      const { entries } = parseGlob(pieces.join(''));
      expect(parseGlob(formatGlob({ digest: undefined, library: 'L', entries })).entries).toEqual(entries);
    };
    fc.assert(fc.property(fc.array(piece, { maxLength: 60, size: 'max' }), roundTrip), { seed: 1, numRuns: 2000 });
    expect(formatGlob(parseGlob(sample))).toBe(sample);
  });
});

describe('placeSavedGlob', () => {
  const text = '(* é *)\nDefinition one := 1.\n(* ü *)\nDefinition two := one.\n';
  const crlf = text.replaceAll('\n', '\r\n');
  const placedWords = (source, glob) =>
    placeSavedGlob(source, glob)?.map(({ start, end }) => source.text.slice(start, end));
  const globOf = (saved) => {
    const bytes = Buffer.from(saved);
    const digest = createHash('md5').update(bytes).digest('hex');
    return parseGlob(`DIGEST ${digest}\nFA\ndef ${bytes.indexOf('two')}:${bytes.indexOf('two') + 2} <> two`);
  };

  it.skipIf(lacksProgram('coqc')).each([
    ['UTF-8', Buffer.from(text)],
    ['a byte-order mark and CRLF', Buffer.from(`\ufeff${crlf}`)],
    ['Latin-1', Buffer.from(text, 'latin1')],
  ])('counts as coqc does in a file with %s', (_, bytes) => {
    const folder = temporaryFolder({ 'A.v': bytes });
    execFileSync('coqc', ['A.v'], { cwd: folder });
    const glob = parseGlob(readFileSync(join(folder, 'A.glob'), 'utf8'));
    expect(placedWords(decodeSource('A.v', bytes), glob)).toEqual(['one', 'two', 'one']);
  });

  it('accepts a glob from a checkout with other line ends or another encoding', () => {
    expect(placedWords(sourceOfText('A.v', crlf), globOf(text))).toEqual(['two']);
    expect(placedWords(sourceOfText('A.v', text), globOf(crlf))).toEqual(['two']);
    expect(placedWords(decodeSource('A.v', Buffer.from(`\ufeff${text}`, 'utf16le')), globOf(text))).toEqual(['two']);
  });

  it('refuses the glob of another text, and trusts one with no digest', () => {
    const edited = sourceOfText('A.v', `${text}\n`);
    expect(placeSavedGlob(edited, globOf(text))).toBeUndefined();
    expect(placedWords(edited, { ...globOf(text), digest: undefined })).toEqual(['two']);
  });

  it('drops what lies past the end', () => {
    expect(placeSavedGlob(sourceOfText('A.v', text), parseGlob('def 900:902 <> far'))).toEqual([]);
  });
});
