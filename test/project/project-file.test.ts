import { resolve } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseProjectFile } from '../../src/project/project-file.js';
import { sourceOfText } from '../../src/source/source.js';
import { failure } from '../support/failure.js';

const folder = resolve('.');
const parse = (text) => parseProjectFile(sourceOfText('_CoqProject', text), folder);
const listed = (text) => parse(text).entries.map(({ path }) => path.slice(folder.length + 1));

describe('a project file', () => {
  it('ends a word at a comment, but not inside quotes', () => {
    expect(listed('A.v#B.v\n"C #1.v" # D.v\n"E.v"F.v')).toEqual(['A.v', 'C #1.v', 'E.v', 'F.v']);
  });

  it.each([
    ['-arg -w -arg -all', ['-w', '-all']],
    ['-arg "-w  -all"', ['-w', '-all']],
    [`-arg "-set 'Default Goal Selector=!'"`, ['-set', 'Default Goal Selector=!']],
    [`-arg "a'b c'd ''"`, ['ab cd', '']],
    ['-arg -native-compiler -arg no -arg -noinit', ['-noinit']],
    ['-arg "-l init.v"', ['-l', resolve('init.v')]],
    ['-arg "-coqlib lib -nI native"', ['-coqlib', resolve('lib'), '-nI', resolve('native')]],
  ])('passes on the flags of %s', (text, flags) => expect(parse(text).flags).toEqual(flags));

  it('drops the flags that would make Coq write elsewhere', () => {
    const { flags, diagnostics } = parse('-arg "-o /x.vo -dump-glob /y -vos -noinit"');
    expect([flags, diagnostics.length]).toEqual([['-noinit'], 3]);
  });

  it('orders load paths as coq_makefile does, with those in -arg first', () => {
    const { loadPaths, pluginPaths } = parse('-arg "-Q . D" -R . A -I src -Q . "" -Q . B.C');
    expect(loadPaths.map(({ flag, prefix }) => flag + prefix)).toEqual(['QD', 'Q', 'QB.C', 'RA']);
    expect(pluginPaths).toEqual([resolve('src')]);
  });

  it('passes over what only a Makefile needs', () => {
    const text = 'X = "a b.v" -docroot d -native-compiler no -generate-meta-for-package p a.mlg b.mlpack s/META.p A.v';
    expect(listed(text)).toEqual(['A.v']);
  });

  it('takes -include for a folder of plugins', () => {
    expect(parse('-arg "-include src"')).toMatchObject({ flags: [], pluginPaths: [resolve('src')] });
  });

  it("knows Rocq's options for packages", () => {
    const text = `--rocq-package my-lib --package-version 1.0 --description "All about A.v" -package rocq-stdlib
      --legacy-support A.v --no-rocq-package-warning B.v`;
    expect([listed(text), parse(text).diagnostics]).toEqual([['A.v', 'B.v'], []]);
  });

  it.each([
    ['--new\nA.v', ['A.v'], 'it.'],
    ['--new A.v', ['A.v'], 'it.'],
    ['--new 1.2 "two words" -w\nA.v', ['A.v'], 'it, with "1.2 two words -w".'],
    ['--new\n  value\nsrc A.v', ['src', 'A.v'], 'it, with "value".'],
    ['--new docs -Q . L src', ['src'], 'it, with "docs".'],
    ['-new x V = 1 A.v', ['A.v'], 'it, with "x".'],
    ['--descripton x', [], 'it, with "x". Did you mean "--description"?'],
  ])('passes over the unknown option in %j, with a warning', (text, files, ending) => {
    expect(listed(text)).toEqual(files);
    expect(parse(text).diagnostics).toMatchObject([
      { severity: 'warning', message: expect.stringContaining(`passes over ${ending}`), location: { line: 1 } },
    ]);
  });

  it.each([
    ['A.v\n "B.v', 'never closed', 2, 1],
    ['-Q theories', 'needs a folder and a logical name', 1, 0],
    ['-Q theories\nsub/A.v', 'not a logical name', 2, 0],
    ['-R . ../x', 'not a logical name', 1, 5],
    ['-arg', 'needs an argument', 1, 0],
    ['-impredicative-set', '"-arg -impredicative-set"', 1, 0],
    ['-args x', 'Did you mean "-arg"', 1, 0],
    ['-Qtheories L', 'Did you mean "-Q"', 1, 0],
    ['-r . L', 'Did you mean "-R"', 1, 0],
    ['-f Other', 'command line', 1, 0],
    ['é.v notes.txt', 'not an option', 1, 5],
    ['X=1', 'NAME = value', 1, 0],
  ])('rejects %j at its place', (text, message, line, start) => {
    expect(failure(() => parse(text))).toMatchObject({
      message: expect.stringContaining(message),
      location: { line, start },
    });
  });

  it('is read, or rejected at a place, whatever it holds', () => {
    const unit = fc.constantFrom(
      '-Q',
      '-R',
      '-I',
      '-arg',
      ' ',
      ' ',
      '\n',
      '"',
      "'",
      '#',
      '=',
      'A',
      '.v',
      '.',
      'é',
      '\0',
    );
    const property = fc.property(fc.string({ unit, size: 'medium' }), (text) => {
      const fault = failure(() => parse(text));
      return fault === undefined || fault.location.line >= 1;
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('may be one line of a megabyte', () => {
    expect(parse(`${'Abcdefg.v '.repeat(100_000)} -arg "${'-x '.repeat(200_000)}"`).entries).toHaveLength(100_000);
  });
});
