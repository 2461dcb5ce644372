// A page says "Checked" only on evidence for this text, these flags and these libraries.
import { copyFileSync, readdirSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readVoSummary } from '../../src/project/vo.js';
import { coqc } from '../support/coqc.js';
import { temporaryFolder, writeFiles } from '../support/folder.js';
import { temporaryProject } from '../support/project.js';
import { lacksNativeCoq } from '../support/tools.js';

const statusOf = (project, name) => project.page(name)('.status').text();
const claim = (right) => `Lemma l : 1 = ${right}.\nProof. reflexivity. Qed.\n`;

test('the page of an interface says when its implementation is rejected or unchecked', async () => {
  const project = temporaryProject({
    'Bad.v': 'Check oops.\n',
    'F.vi': 'Axiom l : 1 = 2.\n',
    'F.v': claim(2),
    'G.vi': 'Axiom l : 1 = 1.\n',
    'G.v': `Require Lib.Bad.\n${claim(1)}`,
    'H.vi': 'Axiom l : 1 = 1.\n',
    'H.v': claim(1),
  });
  await project.build({ view: 'interface' });
  expect(statusOf(project, 'Lib.F.html')).toMatch(/^Only the statements are checked: .* rejects the implementation/);
  expect(statusOf(project, 'Lib.G.html')).toMatch(/G\.v, is not checked/);
  expect(statusOf(project, 'Lib.H.html')).toMatch(/^Checked by/);
});

test('an error is not replayed once the folder that it missed is there', async () => {
  const project = temporaryProject({ 'A.v': 'Redirect "out/a" Check 0.\n' });
  expect((await project.build()).errors).toHaveLength(1);
  project.write({ 'out/keep': '' });
  expect((await project.build()).errors).toEqual([]);
  rmSync(join(project.path, 'out'), { recursive: true });
  expect((await project.build()).errors).toHaveLength(1);
});

describe.skipIf(lacksNativeCoq())('with native Coq', () => {
  /** The libraries `L.P`, and `L.Q` which exports it, compiled and without their sources. */
  function installed() {
    const [sources, directory] = [temporaryFolder({ 'Q.v': 'Require Export L.P.\n' }), temporaryFolder()];
    const install = (name, text) => {
      if (text) writeFiles(sources, { [`${name}.v`]: text });
      expect(coqc(sources, '-Q', '.', 'L', `${name}.v`)).toBe(true);
      copyFileSync(join(sources, `${name}.vo`), join(directory, `${name}.vo`));
    };
    install('P', 'Definition v := 1.\n');
    install('Q');
    return { install, directory, options: { checker: 'native', loadPaths: [{ flag: 'Q', directory, prefix: 'L' }] } };
  }

  test('a compiled library tells what it requires', () => {
    expect(readVoSummary(join(installed().directory, 'Q.vo')).requires).toContain('L.P');
  });

  const isOne = 'Check eq_refl : v = 1.\n';
  test.for([
    ['a file', { 'A.v': `Require Import L.Q.\n${isOne}` }],
    ['a flag', { _CoqProject: '-Q . Lib\n-arg "-ri L.Q"\n', 'A.v': isOne }],
    [
      'a file that a flag loads',
      { _CoqProject: '-Q . Lib\n-arg "-l Init.v"\nA.v\n', 'Init.v': 'Require Import L.Q.\n', 'A.v': isOne },
    ],
    [
      'an example',
      { 'A.v': `(** \n\`\`\`coq\nRequire Import L.Q.\n${isOne}\`\`\`\n*)\n`, 'tsqdoc.json': '{"prose": "markdown"}' },
    ],
  ])('a change in a library that %s requires indirectly is noticed', async ([, files]) => {
    const { install, options } = installed();
    const project = temporaryProject(files, options);
    expect((await project.build()).errors).toEqual([]);
    install('P', 'Definition v := 2.\n');
    expect((await project.build()).errors).toHaveLength(1);
    install('P', 'Definition v := 1.\n');
    expect((await project.build()).errors).toEqual([]);
  });

  /** The .vo is that of a true text, and all else is as a failed run of coqc on `text` leaves it. */
  function withStaleVo(text, { keepsAux }) {
    const project = temporaryProject({ 'A.v': claim(1), 'B.v': 'Require Lib.A.\n' }, { checker: 'native' });
    expect(coqc(project.path, 'A.v') && coqc(project.path, 'B.v')).toBe(true);
    project.write({ 'A.v': text });
    expect(coqc(project.path, 'A.v')).toBe(false);
    if (!keepsAux) rmSync(join(project.path, '.A.aux'));
    for (const name of readdirSync(project.path)) utimesSync(join(project.path, name), 1000, 1000);
    return project;
  }

  test('a .vo is not taken after coqc has failed on its source', async () => {
    const project = withStaleVo(claim(2), { keepsAux: true });
    expect((await project.build({ goals: false })).errors).toHaveLength(1);
  });

  test.for([
    ['a sentence', claim(2)],
    ['an open proof', 'Goal True.\n'],
    ['an open obligation', 'Require Coq.Program.Tactics.\nProgram Definition n : {n | n > 0} := 0.\n'],
  ])('a stale .vo gives way when recording finds %s that Coq refuses', async ([, text]) => {
    const project = withStaleVo(text, { keepsAux: false });
    expect(await project.build()).toMatchObject({ errors: [expect.anything()], skipped: ['B.v'] });
    expect(statusOf(project, 'Lib.A.html')).toContain('only up to the error');
  });

  test("the user's word is shown as that, is no verdict, and goes with their file", async () => {
    const project = withStaleVo(claim(2), { keepsAux: false });
    project.write({ 'C.v': 'Require Lib.B.\n' });
    expect(await project.build({ goals: false })).toMatchObject({ errors: [], trusted: ['A.v', 'B.v'] });
    expect(statusOf(project, 'Lib.A.html')).toMatch(/^Taken on trust/);
    expect(statusOf(project, 'Lib.C.html')).toMatch(/against libraries that were taken on trust/);
    expect((await project.check({ cacheDir: temporaryFolder() })).errors).toHaveLength(1);
    rmSync(join(project.path, 'A.vo'));
    expect((await project.build({ goals: false })).errors).toHaveLength(1);
  });

  test('a plugin that cannot be found comes with the advice to build the project', async () => {
    const project = temporaryProject({ 'A.v': 'Declare ML Module "coq-bell.plugin".\n' }, { checker: 'native' });
    expect((await project.build()).errors).toEqual([expect.stringMatching(/plugin is the project's own, .*make/)]);
  });
});
