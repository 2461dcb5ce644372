import { describe, expect, test } from 'vitest';
import { checkers, temporaryProject } from '../support/project.js';

const library = `#[private] Definition alone := 1.
#[private, universes(polymorphic)] Definition first_of_two := 2.
#[universes(polymorphic), private] Definition last_of_two := 3.
#[private(matching)] Inductive coqs_own := Mine.
(* begin private *)
Inductive inner := Inner.
(* end private *)
#[private] Module Hidden. Definition member := 4. End Hidden.
Definition in_body : nat := alone.
Lemma in_proof : True. Proof. pose alone. exact I. Qed.
#[private] Lemma also_private : alone = 1. Proof. reflexivity. Qed.
`;

for (const { checker, absent } of checkers) {
  describe.skipIf(absent)(checker, () => {
    test('a private name may not be used from another file, nor in a public statement', async () => {
      const project = temporaryProject(
        { 'A.v': library, 'B.v': 'Require Import Lib.A.\nCheck (in_body, Mine).\n' },
        { checker, goals: false },
      );
      expect((await project.build()).errors).toEqual([]);

      project.write({
        'A.v': `${library}Lemma leaks : alone = 1. Proof. reflexivity. Qed.\nInductive wraps := Wraps (_ : inner).\n`,
        'B.v': 'Require Import Lib.A.\nCheck Inner.\nGoal True. pose Hidden.member. exact I. Qed.\n',
      });
      expect((await project.build()).errors).toEqual([
        expect.stringMatching(
          /^File "A.v", line 12, characters 14-19:\nError: A public statement mentions "alone".*A.v, line 1\)/,
        ),
        expect.stringMatching(/^File "A.v", line 13.*mentions "inner"/s),
        expect.stringMatching(/^File "B.v", line 2, characters 6-11:\nError: "Inner" is private to Lib.A/),
        expect.stringMatching(/^File "B.v", line 3.*"member" is private/s),
      ]);
    });
  });
}

test.for([
  ['a hint', '#[export] Hint Resolve also_private : core.'],
  ['a tactic', 'Goal in_body = 1. unfold in_body, alone. reflexivity. Qed.'],
  ['an import', 'Import Hidden.'],
  ['an opacity setting', '#[export] Typeclasses Opaque alone.'],
])('a private name in %s of another file is an error', async ([, use]) => {
  const project = temporaryProject({ 'A.v': library, 'B.v': `Require Import Lib.A.\n${use}\n` }, { goals: false });
  expect((await project.build()).errors).toEqual([expect.stringMatching(/^File "B.v", line 2.*is private to Lib.A/s)]);
});

test('a private name that a reduction lists is an error, unless it may mean something else', async () => {
  const uses = [
    'Definition a := Eval cbv delta [in_body alone] in in_body.',
    'Definition b := Eval unfold in_body at 1, A.alone in in_body.',
    'Eval lazy -[alone] in in_body.',
    'Declare Reduction c := cbn [alone].',
    'Ltac d := let x := eval cbv [alone] in in_body in idtac.',
    'Definition e := Eval simpl alone in in_body.',
  ];
  const project = temporaryProject(
    {
      'A.v': `Require Export Bool.\n${library}#[private] Definition pred := 0.\n#[private] Definition eqb := 0.\n`,
      'B.v': `Require Import Bool Lib.A.\n${uses.join('\n')}\n`,
      'Bound.v': 'Require Import Lib.A.\nDefinition a (alone := 0) := Eval cbv [alone] in alone.\n',
      'Later.v': 'Require Import Lib.A Bool.\nDefinition a := Eval cbv [eqb] in true.\n',
      'Exports.v': 'Require Export Bool.\n',
      'Through.v': 'Require Import Lib.A Lib.Exports.\nDefinition a := Eval cbv [eqb] in true.\n',
      'Own.v': 'Require Import Lib.A.\nDefinition pred := 0.\nDefinition a := Eval cbv [pred] in 0.\n',
    },
    { goals: false },
  );
  expect((await project.build()).errors).toEqual(
    uses.map((_, at) => expect.stringMatching(new RegExp(`^File "B.v", line ${at + 2},.*"alone" is private`, 's'))),
  );
});

test('a private region must be closed', async () => {
  const project = temporaryProject({ 'A.v': '(* begin private *)\nDefinition a := 0.\n' }, { check: false });
  expect((await project.build()).errors).toEqual([expect.stringMatching(/line 1.*No "end private" follows/s)]);
});
