import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compareTimings } from '../../src/commands/timing.js';
import { tsqdoc } from '../support/cli.js';
import { temporaryProject } from '../support/project.js';
import { lacksNativeCoq } from '../support/tools.js';

describe('show', () => {
  const files = {
    'Stack.v': `(** Stacks of numbers. *)
Module Type STACK.
  (** Puts a number on top. *)
  Parameter push : nat -> nat.
End STACK.
Module Fast : STACK. Definition secret := 0. Definition push (n : nat) := n. End Fast.
(** How deep it may get. *)
Definition depth := 8.
Lemma deep : depth = 8. Proof. idtac "secret". reflexivity. Qed.
`,
    'Other.v': 'Definition depth := true.\n',
  };
  const show = (...args) => tsqdoc(temporaryProject(files).path, ['show', ...args]);

  test("prints a definition with its documentation and Coq's type", async () => {
    const { stdout } = await show('Stack.depth');
    expect(stdout.replace(/\s+/g, ' ')).toMatch(
      /^Lib.Stack.depth .*How deep it may get. Definition depth := 8. .*depth : nat $/,
    );
  });

  test("gives a library's interface as JSON, and a sealed module's signature", async () => {
    const library = JSON.parse((await show('Stack', '--json', '--no-check')).stdout);
    expect(library.items).toContainEqual({
      name: 'Lib.Stack.STACK.push',
      kind: 'axiom',
      line: 4,
      statement: 'Parameter push : nat -> nat.',
      documentation: 'Puts a number on top.',
    });
    expect(JSON.stringify(library)).not.toContain('secret');
    for (const name of ['Fast', 'Fast.push'])
      expect((await show(name, '--no-check')).stdout).toContain('Parameter push');
  });

  test.for([
    ['depth', /fits 2 names.*Lib.Other.depth.*Lib.Stack.depth/s],
    ['Stack.dpeth', /Did you mean "Lib.Stack.depth"\?/],
    ['dep', /"dep"\. For a name that a plugin/],
    ['Stakc', /Did you mean "Lib.Stack" or "Lib.Stack.STACK"\?/],
    ['Other.deep', /Did you mean "Lib.Stack.deep"\?/],
    ['secret', /no public module or definition/],
  ])('refuses %s', async ([name, message]) => {
    expect(await show(name)).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(message) });
  });

  test.skipIf(lacksNativeCoq())('finds an installed library', async () => {
    expect((await show('Datatypes.andb_prop')).stdout).toMatch(
      /Lemma andb_prop[^]*= true\.\n +Type andb_prop : forall/,
    );
  });
});

describe('timing', () => {
  test('is printed, saved and compared', async () => {
    const project = temporaryProject({ 'A.v': 'Definition a := 0.\nLemma b : True. Proof. exact I. Qed.\n' });
    const first = await tsqdoc(project.path, ['check', '--save-timing', '../saved.json']);
    expect(first.stdout).toMatch(/peak memory.*\n *\d+\.\d+s .*A\.v\n[^]*s {2}A\.v:2 {2}exact I\./);

    const file = join(project.folder, 'saved.json');
    const saved = JSON.parse(readFileSync(file, 'utf8'));
    saved.sentences.find(({ text }) => text === 'exact I.').seconds = 500;
    writeFileSync(file, JSON.stringify(saved));
    project.write({ 'A.v': '\n\nLemma b : True.\nProof. exact I. Qed.\n' });
    const { stdout } = await tsqdoc(project.path, ['check', '--compare-timing', file]);
    expect(stdout).toMatch(/changed most\n *[\d.]+s +500\.000s +-[\d.]+s +-[\d.]+% {2}A\.v:4 {2}exact I\./);
    expect(await tsqdoc(project.path, ['check', '--compare-timing', 'A.v'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--save-timing'),
    });
  });

  test('matches a sentence by its proof, though others like it come before, or it changes file', () => {
    const run = (...sentences) => ({
      files: [],
      sentences: sentences.map(([path, within, seconds], line) => ({ path, within, seconds, line, text: 'Qed.' })),
    });
    const { sentences } = compareTimings(
      run(['A.v', 'added', 1], ['A.v', 'kept', 5], ['B.v', 'moved', 7]),
      run(['A.v', 'kept', 2], ['A.v', 'moved', 3], ['A.v', 'gone', 9]),
    );
    expect(sentences.map(({ row, after, before }) => [row.within, after, before])).toEqual([
      ['gone', undefined, 9],
      ['moved', 7, 3],
      ['kept', 5, 2],
      ['added', 1, undefined],
    ]);
  });
});

describe('recheck', () => {
  const files = { 'A.v': 'Axiom trusted : True.\n', 'B.v': 'Require Lib.A.\nDefinition b := A.trusted.\n' };

  test.skipIf(lacksNativeCoq())("runs Coq's independent checker, with its flags", async () => {
    const { path } = temporaryProject(files);
    const recheck = (...flags) => tsqdoc(path, ['check', '--recheck', ...flags]);
    expect(await recheck('-o', '-admit', 'Lib.A')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/Axioms.*Lib\.A\.trusted.*accepts/s),
    });
    expect(await recheck('-norec', 'Lib.Missing')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Missing'),
    });
  });

  test('says that it needs native Coq', async () => {
    await expect(temporaryProject({ 'A.v': '' }).check({ checker: 'embedded', recheck: {} })).rejects.toThrow(
      /needs coqchk/,
    );
  });
});
