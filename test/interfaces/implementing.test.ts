import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { expand } from '../../src/index.js';
import { checkers, temporaryProject } from '../support/project.js';
import { lacks, lacksNativeCoq, lacksProgram } from '../support/tools.js';

const signature = `Class Pointed (A : Type) := point : A.
Module Type BASE.
  Parameter t : Type.
  Parameters (zero : t) (next : t -> t).
End BASE.
Module Type FULL.
  Include BASE.
  Notation "x ⁺" := (next x) (at level 20).
  Definition one := zero⁺.
  Definition constant (t : nat) := t.
  Inductive reach : t -> Prop := start : reach zero | step x : reach x -> reach (x⁺).
  Record pair := { left : t; right : t }.
  Parameter pick : forall {A : Type}, A -> A -> A.
  Parameter count : nat -> t.
  Axiom one_differs : one <> zero.
  #[export] Declare Instance pointed : Pointed t.
  Lemma reach_one : reach one. Proof. apply step, start. Qed.
  Lemma not_all_zero : exists x, x <> zero. Proof. exists one. exact one_differs. Qed.
End FULL.
`;

const implementation = `Module Nats <: FULL.
  Use constant.
  Fail Use one.
  Fail Use nothing.
  Fail Provide Definition zero := 0.
  Provide Definition t := nat.
  Fail Provide Definition zero := true.
  Provide Definition zero := 0.
  Provide Definition next (n : nat) : nat := S n.
  Provide Definition pick {A} (a b : A) := a.
  Provide Fixpoint count n := match n with 0 => zero | S m => next (count m) end.
  Use reach one From FULL.
  UseAll Available From FULL.
  Check reach_one. Check left. Fail Check not_all_zero.
  Prove one_differs.
  Proof. discriminate. Qed.
  Prove Instance pointed.
  exact 0. Defined.
  UseAll From FULL.
End Nats.
Check (eq_refl : Nats.count 1 = Nats.one).
Check Nats.not_all_zero.
Import Nats.
Check (point : t).
`;

const tools = 'Notation "<< x >>" := (cons x nil).\nDefinition tool := 0.\nDefinition map := true.\n';

const foreign = `Require Import Lib.Tools.
Definition shift := 1.
Module Type KEY. Parameter key : nat. End KEY.
Module Type TABLE (K : KEY).
  Parameter map : list nat.
  Definition longer := (map ++ <<K.key + shift>>)%list.
  Axiom short : length map = 0.
End TABLE.
`;

const inAnotherFile = `Require Lib.Sig.
Definition shift := true.
Module Key. Definition key := 0. End Key.
Module Table <: Sig.TABLE Key.
  Provide Definition map := if shift then nil else nil.
  Use longer.
  Prove short. Proof. reflexivity. Qed.
  Fail Check tool. Check (shift : bool).
End Table.
`;

for (const { checker, absent } of checkers) {
  describe.skipIf(absent)(checker, () => {
    test('Use, Provide and Prove implement a module type, and pages show what they stand for', async () => {
      const project = temporaryProject({ 'A.v': signature + implementation }, { checker });
      expect((await project.build()).errors).toEqual([]);
      const text = project.text('Lib.A.html');
      expect(text).toMatch(/Fail Use one\..*"one" needs "zero", "next"/);
      expect(text).toMatch(/Prove one_differs\.\s*stands for\s*Lemma one_differs : one <> zero\./);
      expect(new Set(project.links('Lib.A.html', 'Nats.one'))).toEqual(new Set(['#Nats.one']));
      expect(new Set(project.links('Lib.A.html', 'Nats.not_all_zero'))).toEqual(new Set(['#Nats.not_all_zero']));
    });

    test("an item of another file is read with that file's imports, which go no further", async () => {
      const project = temporaryProject(
        { 'Tools.v': tools, 'Sig.v': foreign, 'Impl.v': inAnotherFile },
        { checker, goals: false },
      );
      expect((await project.build()).errors).toEqual([]);
    });
  });
}

const two =
  'Module Type S. Definition x := 0. Parameter p : nat. Definition q := p. End S.\nModule Type T. Definition x := 0. End T.\n';

test.for([
  ['Module M <: S. Use y. End M.', /characters 15-21:\nError: There is no "y" in "S"/],
  ['Module M <: S. Use q. End M.', /"q" needs "p"/],
  ['Module M <: S. UseAll From S. End M.', /"q" needs "p"/],
  ['Module M <: S. Use p. End M.', /Provide or Prove it/],
  ['Module M <: S <: T. Use x. End M.', /defined by "S", "T". Say which is meant: Use x From S/],
  ['Module M <: S. Use x From T. End M.', /not ascribed "T"/],
  ['Module M <: S. Provide Definition p := true. End M.', /characters 39-43:\nError: The term "true" has type "bool"/],
  [
    'Module M <: S. Provide Inductive p := P. End M.',
    /has type "(Set|Prop)" while it is expected to have type\s+"nat"/,
  ],
  ['Module M <: S. Fail Use x. End M.', /has not failed/],
  ['Use x.', /belongs inside a module that is ascribed/],
])('%s is an error', async ([text, message]) => {
  const project = temporaryProject({ 'A.v': `${two}${text}\n` }, { goals: false });
  expect((await project.build()).errors).toEqual([
    expect.stringMatching(new RegExp(`^File "A.v", line 3.*${message.source}`, 's')),
  ]);
});

describe.skipIf(lacksNativeCoq() || lacksProgram('coq_makefile') || lacksProgram('make'))('the expansion', () => {
  test.for([
    ['the sample', () => ({ path: 'sample-project' })],
    [
      'every form',
      () =>
        temporaryProject({
          'A.v': signature + implementation,
          'Tools.v': tools,
          'Sig.v': foreign,
          'Impl.v': inAnotherFile,
          'Assumed.vi': 'Parameter a : nat.\n',
        }),
    ],
  ])('of %s builds with coq_makefile', async ([, make]) => {
    const { outDir } = temporaryProject({});
    const { files, diagnostics } = await expand({ path: make().path, outDir });
    expect(diagnostics).toEqual([]);
    execFileSync('coq_makefile', ['-f', '_CoqProject', '-o', 'Makefile'], { cwd: outDir });
    execFileSync('make', { cwd: outDir, stdio: 'pipe' });
    expect(files.filter((path) => !existsSync(join(outDir, `${path}o`)))).toEqual([]);
  });
});

test('the expansion keeps comments and layout', async () => {
  const project = temporaryProject({
    'A.v': `${two}(* note *)\nModule M <: T.\n  #[private] Definition  y := (* why *) 1.\n  Use x.\nEnd M.\n`,
  });
  await expand(project);
  expect(readFileSync(join(project.outDir, 'A.v'), 'utf8')).toBe(
    `${two}(* note *)\nModule M <: T.\n  Definition  y := (* why *) 1.\n  Definition x := 0.\nEnd M.\n`,
  );
});

const hasParamcoq = () => existsSync(join(execFileSync('coqc', ['-where']).toString().trim(), 'user-contrib/Param'));

test.skipIf(lacksProgram('coqc') || lacks('paramcoq', hasParamcoq()))(
  "a plugin's names get anchors, index entries and types",
  async () => {
    const source =
      'From Param Require Import Param.\nInductive coin := Heads | Tails.\nParametricity coin.\nDefinition flip (c : coin) := c.\nParametricity flip.\nCheck coin_R.\n';
    const project = temporaryProject({ 'A.v': source }, { checker: 'native', goals: false });
    expect((await project.build()).errors).toEqual([]);
    expect(new Set(project.links('Lib.A.html', 'coin_R'))).toEqual(new Set(['#coin_R']));
    for (const name of ['coin_R', 'coin_R_Heads_R', 'flip_R']) {
      expect(project.page('Lib.A.html')(`#${name}`)).toHaveLength(1);
      expect(project.page('index-names.html').html()).toContain(`Lib.A.html#${name}"`);
    }
    expect(project.text('interface/Lib.A.html')).toMatch(/coin_R : coin -> coin -> Set.*flip_R : forall/);
  },
);

test('a refused command leaves the settings of the interface for the next one', async () => {
  const project = temporaryProject({
    'A.vi': `Parameters a b : nat.
Notation first := a.
Notation "'second'" := b.
Definition c := first.
Definition d := second.
`,
    'A.v': `Provide Definition a := 0.
Fail Use c d.
UseAll Available.
Fail Use first c.
Provide Definition b := 1.
UseAll Available.
Check (eq_refl : c + d + first + second = 2).
`,
  });
  expect((await project.build({ goals: false })).errors).toEqual([]);
  expect(project.text('Lib.A.html')).toContain('This module has "c" already');
});
