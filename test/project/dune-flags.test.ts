import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { flagsOf, loadDune, loadPathsOf, messagesOf } from '../support/dune.js';

const load = (fields, files = {}) => loadDune({ 't/dune': `(coq.theory (name L) ${fields})`, 't/A.v': '', ...files });

afterEach(() => vi.unstubAllEnvs());

describe("dune's flags", () => {
  it.each([
    ['(stdlib no)', 'L.A -noinit'],
    ['(stdlib yes)', 'L.A'],
    ['(no_corelib)', 'L.A -noinit'],
    ['(flags -a -b -c \\ -b -c \\ -c)', 'L.A -a -c'],
    ['(flags "-\\097" "-\\x62")', 'L.A -a -b'],
    ['(flags -w -%{profile} %{env:TSQDOC_UNSET=-x})', 'L.A -w -dev -x'],
    ['(flags -a (:include ../flags.sexp) \\ -y)', 'L.A -a -x -dev'],
    ['(flags %{read-lines:../lines})', 'L.A -x -y'],
  ])('reads %s', (fields, expected) => {
    const project = load(fields, { 'flags.sexp': '(-x -y -%{profile})', lines: '-x\n-y\n' });
    expect([flagsOf(project), project.diagnostics]).toEqual([[expected], []]);
  });

  it('leaves out a flag whose value only dune knows, with a warning', () => {
    const project = load('(flags -a -I %{lib:p:x} -Q %{coq:coqlib} X -b)');
    expect(flagsOf(project)).toEqual(['L.A -a -b']);
    expect(messagesOf(project)).toEqual([
      expect.stringMatching(/^warning t\/dune:1 .*%\{lib:p:x\}/),
      expect.stringContaining('%{coq:coqlib}'),
    ]);
  });

  it("reads paths from the workspace's root, and keeps a theory's load paths to itself", () => {
    const other = { 'u/dune': '(coq.theory (name U))', 'u/B.v': '' };
    const project = load('(flags -Q ext E -l %{dep:pre.v})', other);
    expect(loadPathsOf(project, 'L.A')).toEqual(['-Q ext E', '-R t L']);
    expect(loadPathsOf(project, 'U.B')).toEqual(['-R u U']);
    expect(project.files[0].flags).toEqual(['-l', join(project.root, 't/pre.v')]);
  });

  it('takes included flags that a rule made, or says to build', () => {
    const files = { 't/dune': '(coq.theory (name L) (flags (:include f)))\n(rule (with-stdout-to f (run x)))' };
    expect(messagesOf(load('', files))).toEqual([expect.stringMatching(/^error t\/dune:2 t\/f .*dune build/)]);
    expect(flagsOf(load('', { ...files, '_build/default/t/f': '(-x)' }))).toEqual(['L.A -x']);
  });

  it.each(['gone', process.execPath])('includes no flags from %s', (file) => {
    expect(messagesOf(load(`(flags (:include "${file}"))`))).toEqual([expect.stringMatching(/^error .* has no /)]);
  });

  it('gives modules_flags to a file of that name in any subfolder', () => {
    const dune = '(include_subdirs qualified) (coq.theory (name L) (modules_flags (B (-x))))';
    expect(flagsOf(load('', { 't/dune': dune, 't/s/B.v': '' }))).toEqual(['L.A', 'L.s.B -x']);
  });

  const env = (flag) => `(env (release (coq (flags :standard ${flag}r))) (_ (coq (flags :standard ${flag}))))`;

  it.each([
    [env('-w1'), 'L.A -w1 -p'],
    [`(profile release) ${env('-w1')}`, 'L.A -w1r -pr'],
    [`${env('-w1')} (context (default (profile release) ${env('-c')}))`, 'L.A -w1r -cr -pr'],
    [`(context (default (name other) ${env('-c')})) (context default)`, 'L.A -p'],
    ['(env (_ (rocq (flags -r))))', 'L.A -p'],
  ])('follows the workspace %s', (workspace, expected) => {
    expect(flagsOf(load('', { 'dune-workspace': workspace, dune: env('-p') }))).toEqual([expected]);
  });

  it('follows DUNE_PROFILE', () => {
    vi.stubEnv('DUNE_PROFILE', 'release');
    expect(flagsOf(load('', { dune: env('-p') }))).toEqual(['L.A -pr']);
  });

  it("gives a nested project the workspace's env, and not that of the project around it", () => {
    const files = { 'dune-workspace': env('-w1'), dune: env('-p'), 't/dune-project': '' };
    expect(flagsOf(load('', files))).toEqual(['L.A -w1']);
  });
});
