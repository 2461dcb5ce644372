import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findProjectRoot, loadProject } from '../../src/project/load.js';
import { temporaryFolder } from '../support/folder.js';
import { failure } from '../support/failure.js';
import { empty, libraries, load, mappings, paths } from '../support/load.js';

describe('a project file', () => {
  it('keeps the order of its list, and expands folders in it', () => {
    const project = load({
      _CoqProject: '-Q t L\nt/Z.v t/sub t/Z.v',
      ...empty('t/Z.v', 't/sub/B.v', 't/sub/A.v', 't/No.v'),
    });
    expect(libraries(project)).toEqual(['L.Z', 'L.sub.A', 'L.sub.B']);
    expect(project).toMatchObject({ name: 'L', diagnostics: [] });
  });

  it('without a list takes every source under the mapped folders', () => {
    expect(paths(load({ _CoqProject: '-Q t L', ...empty('t/A.v', 't/s/B.v', 'other/C.v') }))).toEqual([
      't/A.v',
      't/s/B.v',
    ]);
  });

  it('is _RocqProject where there are both', () => {
    expect(libraries(load({ _CoqProject: '-Q . Old', _RocqProject: '-Q . New', 'A.v': '' }))).toEqual(['New.A']);
  });

  it('may have any name when it is given as the path', () => {
    expect(libraries(load({ Make: '-R . M', _CoqProject: '-Q . L', 'A.v': '' }, 'Make'))).toEqual(['M.A']);
  });

  it('may be UTF-16 with CRLF line ends', () => {
    const _CoqProject = Buffer.from('\ufeff-Q "mes théories" Bibliothèque\r\n', 'utf16le');
    expect(libraries(load({ _CoqProject, 'mes théories/A.v': '' }))).toEqual(['Bibliothèque.A']);
  });

  it('lets a later load path rename a folder', () => {
    expect(libraries(load({ _CoqProject: '-Q . A -Q sub B', 'sub/X.v': '' }))).toEqual(['B.X']);
    expect(libraries(load({ _CoqProject: '-Q sub B -Q . A', 'sub/X.v': '' }))).toEqual(['A.sub.X']);
  });

  it('puts an interface beside its implementation, under the same name', () => {
    const project = load({ _CoqProject: '-Q . L A.v B.v', ...empty('A.v', 'A.vi', 'B.vi', 'C.vi') });
    expect(paths(project)).toEqual(['A.v', 'A.vi', 'B.vi']);
    expect(libraries(project)).toEqual(['L.A', 'L.A', 'L.B']);
  });

  it('names unmapped files as coq_makefile does', () => {
    expect(libraries(load({ _CoqProject: 'A.v', 'A.v': '' }))).toEqual(['Top.A']);
    const project = load({ _CoqProject: '-Q t L\nt/A.v\ntest/B.v', ...empty('t/A.v', 'test/B.v') });
    expect(libraries(project)).toEqual(['L.A', 'B']);
    expect(project.diagnostics).toMatchObject([{ severity: 'warning', location: { file: '_CoqProject', line: 3 } }]);
  });

  it('passes over what Coq cannot name in a listed folder, with a warning', () => {
    const project = load({ _CoqProject: '-Q . L .', ...empty('A.v', 'A copy.v', 'old-stuff/B.v') });
    expect(paths(project)).toEqual(['A.v']);
    expect(project.diagnostics.map(({ severity }) => severity)).toEqual(['warning', 'warning']);
  });

  it('is found further down when no source lies outside it', () => {
    const project = load({
      'a/_CoqProject': '-Q . A -arg -x',
      'b/_CoqProject': '-Q . B Y.v',
      ...empty('a/X.v', 'b/Y.v'),
    });
    expect(project.files).toEqual([
      { path: 'a/X.v', library: 'A.X', flags: ['-x'], workingFolder: join(project.root, 'a') },
      { path: 'b/Y.v', library: 'B.Y', flags: [], workingFolder: join(project.root, 'b') },
    ]);
  });
});

describe('a bare folder', () => {
  it('has no logical name, and lets files find each other by their bare names', () => {
    const project = load({ 'A.v': '', 'sub/B.v': 'Require Import A.' });
    expect(mappings(project)).toEqual(['-R .']);
    expect(libraries(project)).toEqual(['A', 'sub.B']);
  });

  it.each([
    [{ 'A.v': '', 'B.v': 'From Lib Require Import A.' }, ['-Q . Lib']],
    [{ 'theories/A.v': '', 'theories/B.v': 'From Lib Require Import A.' }, ['-Q theories Lib']],
    [{ 'x/A.v': '', 'B.v': 'Require Import Org.Lib.x.A.' }, ['-Q . Org.Lib']],
    [{ 'A.v': '', 'B.v': 'From Lib Require A.', 'C.v': 'Require B.' }, ['-R . Lib']],
    [{ 'x/List.v': '', 'B.v': 'Require List. Require Lib.x.List.' }, ['-Q . Lib']],
    [{ 'List.v': '', 'B.v': 'From Coq Require Import List.' }, ['-R .']],
    [{ 'x/List.v': '', 'B.v': 'Require Lists.List.' }, ['-R .']],
    [{ 'src/lib/A.v': '', 'src/lib/B.v': 'From lib Require A.' }, ['-Q src/lib lib']],
    [{ 'list.v': '', 'B.v': 'From other Require Import base list sets.' }, ['-R .']],
    [{ 'Lib/A.v': '', 'B.v': 'From Lib Require A.' }, ['-R .']],
    [{ 'x/A.v': '', 'x/A.glob': 'DIGEST 00\nFLib.x.A\n' }, ['-R . Lib']],
    [{ 'A.v': '', 'A.glob': 'DIGEST 00\nF../../Lib.A\n' }, ['-R .']],
  ])('takes its mapping from how the files name each other: %j', (files, expected) => {
    expect(mappings(load(files))).toEqual(expected);
  });

  it('gives names to folders that are not identifiers', () => {
    const project = load(empty('mon été/week-1/A.v', 'mon été/week-1/sub/B.v', 'mon été/2é x/C.v'), 'mon été');
    expect(libraries(project)).toEqual(['_2é_x.C', 'week_1.A', 'week_1.sub.B']);
    expect(project.name).toBe('mon été');
  });

  it("takes the command line's load paths in place of the guess", () => {
    const root = temporaryFolder(empty('t/A.v', 'scratch/B.v'));
    const project = loadProject(root, { loadPaths: [{ flag: 'Q', directory: join(root, 't'), prefix: 'L' }] });
    expect(libraries(project)).toEqual(['L.A']);
  });

  it('is not searched in hidden, foreign and skipped folders', () => {
    const root = temporaryFolder(
      empty('A.v', '.#A.v', '.git/B.v', 'node_modules/C.v', '_site/D.v', '_opam/E.v', 'out/F.v'),
    );
    expect(paths(loadProject(root, { skip: [join(root, 'out')] }))).toEqual(['A.v']);
  });

  it('may hold 5,000 files', () => {
    const names = Array.from({ length: 5000 }, (_, at) => [`d${at % 50}/F${at}.v`, `From L Require F${at + 1}.`]);
    expect(libraries(load(Object.fromEntries(names)))).toContain('L.d49.F4999');
  });
});

describe('a part of a project', () => {
  const files = {
    _CoqProject: '-Q . L -arg -x A.v B.v C.v sub/D.v',
    'A.v': '',
    'A.vi': '',
    'B.v': 'Load "part".',
    'part.v': 'Require L.A.',
    'C.v': '',
    'Unlisted.v': 'Require L.C.',
    'sub/D.v': 'From L Require B.',
  };

  it.each(['sub/D.v', 'sub'])('is %s with what it needs', (path) => {
    expect(paths(load(files, path))).toEqual(['A.v', 'A.vi', 'B.v', 'sub/D.v']);
  });

  it('may be a file that is not listed', () => {
    expect(load(files, 'Unlisted.v').files).toEqual([
      { path: 'C.v', library: 'L.C', flags: ['-x'] },
      { path: 'Unlisted.v', library: 'L.Unlisted', flags: ['-x'] },
    ]);
  });

  it('ignores the faults of the rest, where there is no project file too', () => {
    const project = load({ 'A.v': 'Require B.', ...empty('B.v', 'not a name.v', 'x-y/C.v') }, 'A.v');
    expect([paths(project), mappings(project), project.diagnostics]).toEqual([['A.v', 'B.v'], ['-R .'], []]);
  });

  it('is a project of its own if the one above does not map it', () => {
    expect(libraries(load({ _CoqProject: '-Q t L', ...empty('t/A.v', 'demo/B.v') }, 'demo'))).toEqual(['B']);
  });

  it('has the nearest root above it', () => {
    const root = temporaryFolder(empty('_CoqProject', 'a/dune-project', 'a/b/X.v'));
    expect(findProjectRoot(join(root, 'a', 'b'))).toBe(join(root, 'a'));
  });
});

describe('what lies outside the project', () => {
  it.skipIf(process.platform === 'win32')('is not taken through links, and loops end', () => {
    const top = temporaryFolder(empty('p/z/A.v', 'secret/S.v'));
    symlinkSync(join(top, 'p'), join(top, 'p/z/loop'));
    symlinkSync(join(top, 'p/z'), join(top, 'p/alias'));
    symlinkSync(join(top, 'secret'), join(top, 'p/out'));
    symlinkSync(join(top, 'secret/S.v'), join(top, 'p/S.v'));
    symlinkSync('Self.v', join(top, 'p/Self.v'));
    const project = loadProject(join(top, 'p'));
    expect(paths(project)).toEqual(['z/A.v']);
    expect(project.diagnostics).toMatchObject([{ message: expect.stringContaining('S.v lies outside the project') }]);
  });

  it.each(['-Q . L A.v ../s/S.v', '-Q . L -Q ../s S', '-Q . L . ../s', '-Q .. L'])('is not taken by "%s"', (text) => {
    expect(paths(load({ 'p/_CoqProject': text, ...empty('p/A.v', 's/S.v') }, 'p'))).toEqual(['A.v']);
  });

  it('is taken when the command line maps it, unless it is compiled', () => {
    const top = temporaryFolder(empty('p/A.v', 'raw/R.v', 'done/D.v', 'done/D.vo'));
    const loadPaths = ['raw', 'done'].map((prefix) => ({ flag: 'Q', directory: join(top, prefix), prefix }));
    const project = loadProject(join(top, 'p'), { loadPaths });
    expect([paths(project), project.diagnostics]).toEqual([['A.v', '../raw/R.v'], []]);
  });
});

describe('faults', () => {
  it('stop the work when nothing is left', () => {
    expect(() => load({ 'README.md': '' })).toThrow(/There is no \.v file .* Name the folder/);
    expect(() => load(empty('A.v', 'notes.md'), 'notes.md')).toThrow(/is a document, not a project.*tsqdoc weave/);
    expect(() => load({}, 'absent')).toThrow(/no such file or folder/);
    expect(() => load(empty('a-b.v', 'C.v'), 'a-b.v')).toThrow(/not an identifier. Rename it, say to a_b\.v/);
    expect(failure(() => load({ _CoqProject: '-Q . L\n  Gone.v' })).location).toMatchObject({ line: 2, start: 2 });
  });

  it('leave the other files in the project', () => {
    const _CoqProject = '-Q a L -Q b L\na/X.v b/X.v a/Gone.v a/1st.v';
    const project = load({ _CoqProject, ...empty('a/X.v', 'b/X.v', 'a/1st.v') });
    expect(paths(project)).toEqual(['a/X.v']);
    expect(
      project.diagnostics.map(({ severity, location, message }) => `${severity} ${location.file} ${message}`),
    ).toEqual([
      expect.stringMatching(/^error _CoqProject a\/Gone.v does not exist/),
      expect.stringMatching(/^error a\/1st.v .* not an identifier/),
      expect.stringMatching(/^error b\/X.v a\/X.v and b\/X.v both have the logical name L.X/),
    ]);
  });
});
