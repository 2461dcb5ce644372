import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fitsGlob } from '../../src/project/dune/globs.js';
import { loadProject } from '../../src/project/load.js';
import { librariesOf, loadDune, loadPathsOf, messagesOf } from '../support/dune.js';
import { failure } from '../support/failure.js';
import { temporaryFolder, writeFiles } from '../support/folder.js';

/** A folder with a theory named after it, and one empty file. */
const theory = (folder, fields = '', name = folder.split('/').at(-1).toUpperCase()) => ({
  [`${folder}/dune`]: `(coq.theory (name ${name}) ${fields})`,
  [`${folder}/X.v`]: '',
});
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe("dune's theories", () => {
  it('names the files of two theories in one folder', () => {
    const dune = '(coq.theory (name A) (modules One)) (coq.theory (name B) (modules Two))';
    const project = loadDune({ 't/dune': dune, 't/One.v': '', 't/Two.v': '' });
    expect(project).toMatchObject({ buildCommand: 'dune build', diagnostics: [] });
    expect(librariesOf(project)).toEqual(['A.One', 'B.Two']);
    expect(loadPathsOf(project, 'A.One')).toEqual(['-R t A']);
  });

  it('refuses a file in two theories, and a name for two theories', () => {
    const shared = loadDune({ 't/dune': '(coq.theory (name A))\n(coq.theory (name B))', 't/X.v': '' });
    expect(messagesOf(shared)).toEqual(matching(/^error t\/dune:2 t\/X.v already belongs to A/));
    const twice = loadDune({ ...theory('a'), ...theory('b', '', 'A') });
    expect(messagesOf(twice)).toEqual(matching(/^error b\/dune:1 a\/dune already defines A/));
  });

  it('maps a theory with -R, and with -Q all that it needs, and nothing else', () => {
    const project = loadDune({
      ...theory('a', '(theories B mathcomp)'),
      ...theory('b', '(theories C)'),
      ...theory('c'),
      ...theory('d'),
      'a/Y.v': '',
    });
    expect(loadPathsOf(project, 'A.X')).toEqual(['-Q c C', '-Q b B', '-R a A']);
    expect(loadPathsOf(project, 'D.X')).toEqual(['-R d D']);
    expect(project.files[0].loadPaths).toBe(project.files[1].loadPaths);
    expect(project.files[0].workingFolder).toBe(project.root);
  });

  it('reports theories that need one another', () => {
    const project = loadDune({ ...theory('a', '(theories B)'), ...theory('b', '(theories A)') });
    expect(messagesOf(project)).toEqual(matching(/^error b\/dune:1 .*A needs B needs A/));
  });

  it('gives the boot theory to all that load a prelude', () => {
    const project = loadDune({ ...theory('a'), ...theory('b', '(stdlib no)'), ...theory('lib', '(boot)', 'Coq') });
    expect(loadPathsOf(project, 'A.X')).toEqual(['-R lib Coq', '-R a A']);
    expect(loadPathsOf(project, 'B.X')).toEqual(['-R b B']);
  });

  it("checks an extraction's prelude in its own folder, and tells namesakes apart", () => {
    const extraction = (folder, language) => ({
      [`${folder}/dune`]: `(${language}.extraction (prelude main) (extracted_modules main) (theories A))`,
      [`${folder}/main.v`]: '',
      [`${folder}/other.v`]: '',
    });
    const one = loadDune({ ...theory('a'), ...extraction('x', 'rocq') });
    expect(loadPathsOf(one, 'Dune_Extraction_main.main')).toEqual(['-Q a A', '-R x Dune_Extraction_main']);
    expect(one.files[1].workingFolder).toBe(join(one.root, 'x'));
    const two = loadDune({ ...theory('a'), ...extraction('x', 'coq'), ...extraction('y-1', 'coq') });
    expect(librariesOf(two)).toEqual(['A.X', 'DuneExtraction.x.main', 'DuneExtraction.y_1.main']);
    expect(two).toMatchObject({ name: 'A', diagnostics: [] });
  });

  it("finds an extraction's prelude in a subfolder", () => {
    const project = loadDune({ dune: '(include_subdirs qualified) (coq.extraction (prelude E))', 's/E.v': '' });
    expect(librariesOf(project)).toEqual(['DuneExtraction.s.E']);
  });

  it.each([
    ['(coq.theory (name L)\n (proof_mode strict))', /does not know the field proof_mode/],
    ['(coq.theory (name L)\n (mode vos))', /does not follow \(mode vos\)/],
    ['(coq.theory (name L))\n(coq.tests (name T))', /does not know the stanza coq.tests/],
    ['(coq.theory (name L))\n(include gone.inc)', /has no gone.inc/],
    ['(coq.theory (name L))\n(dynamic_include ../g/dune.inc)', /dune build/],
    ['(coq.theory (name L))\n(include_subdirs unqualified)', /only "qualified"/],
    ['(coq.theory (name L)) (include_subdirs qualified)\n(rule (targets (dir g)))', /no source from g/],
    ['(coq.theory (name L))\n(rule (target X%{coq:version}.v))', /cannot tell what/],
    ['(coq.theory (name L)\n (modules_flags (Gone (-x))))', /apply to no file/],
    ['(coq.theory (name L)\n (enabled_if (< %{coq:version} 9)))', /value of %\{coq:version\}. L is taken/],
    ['(coq.theory (name L))\n(env (_ (coq (plugins p))))', /does not know the field plugins/],
    ['(coq.theory (name L))\n(env (_ (env-vars (A b) (COQPATH c))))', /does not set COQPATH/],
    ['(coq.theory (name L))\n(env (_ (binaries (x.exe as coqc))))', /does not run the compiler/],
  ])('warns of %s', (dune, message) => {
    const messages = messagesOf(loadDune({ 't/dune': dune, 't/X.v': '' }));
    expect(messages).toEqual(matching(message));
    expect(messages[0]).toMatch(/^warning t\/dune:2 /);
  });

  it('says nothing of what cannot change checking', () => {
    const dune = '(coq.pp (modules g)) (coq.theory (name L) (synopsis "s") (mode vo) (coqdoc_flags -g) (package p))';
    expect(loadDune({ 't/dune': dune, 't/X.v': '' }).diagnostics).toEqual([]);
  });

  it.each([
    ['false', []],
    ['(= %{profile} dev)', ['B.X']],
    ['(not (= %{env:TSQDOC_UNSET=no} no))', []],
    ['(and (<> %{context_name} default) %{lib-available:x})', []],
    ['(or %{lib-available:x} %{bin-available:node})', ['B.X']],
  ])('decides (enabled_if %s)', (condition, expected) => {
    const project = loadDune({ ...theory('a'), ...theory('b', `(enabled_if ${condition})`) });
    expect([librariesOf(project), project.diagnostics]).toEqual([['A.X', ...expected], []]);
  });

  it('goes by what dune has built where it cannot decide', () => {
    const condition = '(enabled_if %{lib-available:x})';
    const project = loadDune({ ...theory('a', condition), ...theory('b', condition), '_build/default/a/X.vo': '' });
    expect(librariesOf(project)).toEqual(['A.X']);
    expect(messagesOf(project)).toEqual(matching(/A is taken to be enabled/, /B is left out/));
  });

  it('takes no file from a theory that lists none', () => {
    expect(failure(() => loadDune(theory('a', '(modules)'))).message).toContain('There is no .v file in A');
  });

  it('reads what a dune file in OCaml printed, and else says to build', () => {
    const files = { 'dune-project': '(using coq 0.3)', 't/dune': '(* -*- tuareg -*- *) "coq.theory"', 't/X.v': '' };
    expect(messagesOf(loadDune(files))).toEqual(matching(/OCaml program.*dune build/));
    expect(librariesOf(loadDune({ ...files, '_build/.dune/default/t/dune': '(coq.theory (name L))' }))).toEqual([
      'L.X',
    ]);
  });
});

describe("dune's folders", () => {
  it.each([
    ['(dirs :standard \\ test*)', ['LIB.X']],
    ['(dirs {lib,_old} test?)', ['_OLD.X', 'LIB.X', 'TEST1.X']],
    ['(dirs (and :standard (not *[0-9])))', ['LIB.X', 'TESTS_A.X']],
    ['(data_only_dirs t*)', ['LIB.X']],
    ['(ignored_subdirs (test1))', ['LIB.X', 'TESTS_A.X']],
    ['(subdir lib (files :standard \\ X.*))', ['TEST1.X', 'TESTS_A.X']],
  ])('follows %s', (dune, expected) => {
    const files = { dune, ...theory('_old'), ...theory('lib'), ...theory('test1'), ...theory('tests_a') };
    expect(librariesOf(loadDune(files))).toEqual(expected);
  });

  it('matches globs as dune does, and is not stalled by one', () => {
    const names = ['.a', 'a', 'ab', 'b.v', '*'];
    const fitting = (glob) => names.filter((name) => fitsGlob(glob, name)).join(' ');
    const globs = ['*', '**', '[!a]*', '{a{,b},?.v}', '\\*'];
    expect(globs.map(fitting)).toEqual(['a ab b.v *', '.a a ab b.v *', '.a b.v *', 'a ab b.v', '*']);
    expect(fitsGlob(`${'*a'.repeat(50)}b`, 'a'.repeat(200))).toBe(false);
  });

  it('leaves a subfolder with its own include_subdirs out of the theory above', () => {
    const project = loadDune({
      dune: '(include_subdirs qualified) (coq.theory (name L))',
      'in/X.v': '',
      'out/dune': '(include_subdirs no)',
      'out/deep/X.v': '',
      'a-b/X.v': '',
    });
    expect(librariesOf(project)).toEqual(['L.in.X']);
    expect(messagesOf(project)).toEqual(matching(/a-b\/X.v is left out/));
  });

  it('takes only the vendored files that are needed, and is silent about the rest', () => {
    const project = loadDune({
      dune: '(vendored_dirs vendor)',
      ...theory('a', '(theories V) (flags -ri V.ByFlag)'),
      'a/X.v': 'From V Require X. Require Idle.',
      ...theory('vendor/v'),
      'vendor/v/X.v': 'Require Base.',
      'vendor/v/Base.v': '',
      'vendor/v/ByFlag.v': '',
      'vendor/v/Idle.v': '',
      ...theory('vendor/tests', '(odd) (modules X Gone)'),
    });
    expect([librariesOf(project), project.diagnostics]).toEqual([['A.X', 'V.Base', 'V.ByFlag', 'V.X'], []]);
  });
});

describe('dune projects in one workspace', () => {
  const inner = { 'p/dune-project': '' };

  it("prefers a project's own theory to another's public one, and does not see a private one", () => {
    const project = loadDune({
      ...inner,
      ...theory('a', '(package a)'),
      ...theory('hidden'),
      'p/a/dune': '(coq.theory (name A))',
      'p/a/Y.v': '',
      ...theory('p/b', '(theories A HIDDEN)'),
    });
    expect(loadPathsOf(project, 'B.X')).toEqual(['-Q p/a A', '-R p/b B']);
    expect(messagesOf(project)).toEqual(matching(/^warning p\/b\/dune:1 .*HIDDEN is private/));
  });

  it('keeps the outer of two libraries with one name', () => {
    const project = loadDune({ ...inner, ...theory('t'), ...theory('p/t'), ...theory('p/u', '(theories T)') });
    expect(project.files.map(({ path }) => path)).toEqual(['t/X.v']);
    expect(messagesOf(project)).toEqual(matching(/^warning p\/t\/dune.*run tsqdoc in p/, /^warning p\/u\/dune/));
  });

  it('takes a theory from outside the root as dune compiled it', () => {
    const top = temporaryFolder({
      'dune-workspace': '',
      ...inner,
      ...theory('p/a', '(theories B)'),
      'q/dune-project': '',
      ...theory('q/b', '(package q)'),
    });
    expect(messagesOf(loadProject(join(top, 'p')))).toEqual(matching(/^error a\/dune:1 B lies.*dune build/));
    writeFiles(top, { '_build/default/q/b/X.vo': '' });
    const project = loadProject(join(top, 'p'));
    expect([librariesOf(project), project.diagnostics]).toEqual([['A.X'], []]);
    expect(loadPathsOf(project, 'A.X')).toEqual(['-Q ../_build/default/q/b B', '-R a A']);
  });
});
