import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadProject } from '../../src/project/load.js';
import { parseSexps } from '../../src/project/dune/sexp.js';
import { sourceOfText } from '../../src/source/source.js';
import { failure } from '../support/failure.js';
import { temporaryFolder } from '../support/folder.js';

const load = (files) => loadProject(temporaryFolder({ 'dune-project': '(lang dune 3.8)', ...files }));
const summary = (files) => load(files).files.map(({ library, flags }) => [library, ...flags].join(' '));
const sources = { 't/A.v': '', 't/B.v': '', 't/s/C.v': '' };

describe('dune', () => {
  it.each([
    ['(coq.theory (name L)) ; (include_subdirs qualified)', ['L.A', 'L.B']],
    ['(include_subdirs qualified) (rocq.theory (name L.M))', ['L.M.A', 'L.M.B', 'L.M.s.C']],
    ['(include_subdirs qualified) (data_only_dirs s) (coq.theory (name L))', ['L.A', 'L.B']],
    ['(include_subdirs qualified) (dirs :standard \\ s) (coq.theory (name L))', ['L.A', 'L.B']],
    ['(include_subdirs qualified) (coq.theory (name L) (modules s.C A))', ['L.s.C', 'L.A']],
    ['(coq.theory (name L) (modules (:standard \\ A)))', ['L.B']],
    ['(subdir s (coq.theory (name S) (flags -w "-a,\\"b")))', ['S.C -w -a,"b']],
    ['(coq.theory (name L) (flags -x) (modules_flags (B (:standard -y))))', ['L.A -x', 'L.B -x -y']],
  ])('reads %s', (dune, expected) => expect(summary({ ...sources, 't/dune': dune })).toEqual(expected));

  it("finds the project's own plugins where dune has built them", () => {
    const files = {
      't/dune': '(coq.theory (name L))',
      't/A.v': '',
      'src/dune': '(library (libraries coq-core.vernac))',
    };
    expect(load(files).pluginPaths).toEqual([]);
    const built = { '_build/default/src/p.cmxs': '', '_build/install/default/lib/p/META': '' };
    const { root, pluginPaths } = load({ ...files, ...built });
    expect(pluginPaths).toEqual([join(root, '_build/default/src'), join(root, '_build/install/default/lib')]);
  });

  it("takes :standard flags from each env above, in dune's default profile", () => {
    const dune = '(env (release (coq (flags -r))) (dev (coq (flags :standard -a))))';
    const inner = '(env (_ (coq (flags :standard -b)))) (coq.theory (name L) (flags :standard -c))';
    expect(summary({ dune, 't/dune': inner, 't/A.v': '' })).toEqual(['L.A -a -b -c']);
  });

  it('joins several theories, and leaves _build alone', () => {
    const files = { 'a/dune': '(coq.theory (name A))', 'b/dune': '(include inc)', 'a/X.v': '', 'b/Y.v': '' };
    const built = { '_build/default/a/dune': files['a/dune'], '_build/default/a/X.v': '' };
    expect(summary({ ...files, ...built, 'b/inc': '(include dune) (coq.theory (name B) (theories A))' })).toEqual([
      'A.X',
      'B.Y',
    ]);
  });

  it('wins over a project file that points editors at _build', () => {
    const files = { _CoqProject: '-Q _build/default/t L', 't/dune': '(coq.theory (name L))', 't/A.v': '' };
    expect(summary(files)).toEqual(['L.A']);
  });

  it.each([
    ['(coq.theory\n (name L)', 'never closed', 1],
    ['(coq.theory (name L))\n)', 'closes nothing', 2],
    ['(coq.theory\n (name "L))', 'string is never closed', 2],
    ['\n(coq.theory (package p))', 'needs a logical name', 2],
    ['(coq.theory (name L)\n (modules Gone))', 'Gone.v does not exist', 2],
    [`(coq.theory ${'('.repeat(10_000)}`, 'limit', 1],
  ])('reports fault %# at its line', (dune, message, line) => {
    expect(failure(() => load({ 't/dune': dune, 't/A.v': '' }))).toMatchObject({
      message: expect.stringContaining(message),
      location: { file: 't/dune', line },
    });
  });

  it('reads any text, or rejects it at a place', () => {
    const text = fc.string({ unit: fc.constantFrom(...'()"\\;|a \n'), size: 'medium' });
    const isHandled = (dune) => (failure(() => parseSexps(sourceOfText('dune', dune)))?.location.line ?? 1) >= 1;
    fc.assert(fc.property(text, isHandled), { seed: 1, numRuns: 500 });
  });
});
