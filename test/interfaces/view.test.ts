import { describe, expect, test } from 'vitest';
import { show } from '../../src/index.js';
import { checkers, readTree, temporaryProject } from '../support/project.js';

// Everything that must not show has "secret" in it.
const planted = `(** * Kept heading

    Kept prose. *)

Local Open Scope nat_scope.

(** The secret comment of a local. *)
Local Definition secret_local := 1. (* a trailing secret *)

(** * Heading above a private one
    Its secret text. *)
#[private] Lemma secret_private : True.
Proof. exact I. Qed.

(* begin private *)
(** A secret in a region. *)
Definition secret_region := 2.
(* end private *)

(* begin hide *)
Definition secret_hidden := 3.
(* end hide *)

(** On [typed]. *)
Definition typed : nat := secret_region + 1.
Definition untyped := secret_local + secret_hidden.
Definition transparent := 4711.
Fixpoint even_enough (n : nat) : bool := match n with 0 => true | S m => odd_enough m end
with odd_enough (n : nat) : bool := match n with 0 => Nat.eqb secret_region 0 | S m => even_enough m end.
#[export] Hint Resolve secret_private : core.
#[export] Hint Unfold transparent : core.
Ltac shortcut := apply secret_private.
Print typed.

Lemma stated : transparent = 4711.
Proof.
  (** A secret inside a proof. *)
  pose (secret_step := 0). idtac "secret message". reflexivity.
Qed.

Section Around.
  Variable size : nat.
  Let secret_let := size + 1.
  Definition in_section (extra : bool) : nat := size.
  Lemma through_let : True. Proof. pose secret_let. exact I. Qed.
  Lemma same_size : size = size. Proof. reflexivity. Qed.
End Around.

Module Type SIG.
  Parameter member : nat.
End SIG.
Module Sealed : SIG.
  (** A secret of the sealed. *)
  Definition secret_helper := 5.
  Definition member := secret_helper.
End Sealed.
Module Open <: SIG.
  Definition member := 6.
  Definition extra_member := 7.
End Open.
#[private] Module secret_module.
  Definition secret_member := 8.
End secret_module.

Axiom trusted : True.
Lemma owed : False. Admitted.
`;

for (const { checker, absent } of checkers) {
  describe.skipIf(absent)(checker, () => {
    test('the interface view keeps what is offered, and no byte of what is hidden', async () => {
      const client = 'Require Import Lib.A.\nDefinition uses := Sealed.member + Open.member.\n';
      const project = temporaryProject(
        {
          'A.v': planted,
          'B.v': client,
          'C.vi': 'Parameter c : nat.\n',
          'C.v': 'Definition secret_c := 0.\nDefinition c := secret_c.\n',
        },
        { checker },
      );
      const leaks = () =>
        Object.entries(readTree(project.outDir)).flatMap(
          ([path, text]) => text.match(/.{0,20}secret.{0,20}/g)?.map((found) => `${path}: ${found}`) ?? [],
        );
      expect((await project.build()).errors).toEqual([]);
      expect(leaks()).not.toEqual([]);

      await project.build({ view: 'interface' });
      expect(leaks()).toEqual([]);
      const text = project.text('Lib.A.html');
      const kept = [
        ...['Kept heading', 'Kept prose', 'Heading above a private one', 'Definition typed : nat.', 'untyped : nat'],
        ...[
          'Definition transparent := 4711',
          'with odd_enough (n : nat) : bool.',
          'Hint Unfold transparent',
          'Ltac shortcut.',
        ],
        ...[
          'Lemma stated : transparent = 4711.',
          'in_section : nat -> bool -> nat',
          'same_size : forall size : nat, size = size',
        ],
        ...['Module Sealed : SIG.', 'extra_member := 7', 'Axiom: taken without proof', 'Admitted: taken without proof'],
      ];
      for (const piece of kept) expect(text).toContain(piece);
      expect(project.links('Lib.B.html', 'Sealed.member')).toEqual(['Lib.A.html#SIG.member']);
      expect(project.links('Lib.B.html', 'Open.member')).toEqual(['Lib.A.html#Open.member']);

      await project.build({ view: 'interface', format: 'latex' });
      expect(leaks()).toEqual([]);
      expect(readTree(project.outDir)['Lib.tex']).toContain('4711');
    });
  });
}

test("an error's message does not carry hidden text into the interface view", async () => {
  const project = temporaryProject({ 'A.v': 'Lemma a : False.\nProof. pose (secret := 0). exact secret. Qed.\n' });
  expect((await project.build({ view: 'interface' })).errors).toHaveLength(1);
  expect(project.text('Lib.A.html')).toContain('Checking stopped here');
  expect(Object.values(readTree(project.outDir)).join()).not.toContain('secret');
});

test('what one file hides shows in no other, and what is only spelt like it stays', async () => {
  const example = (text) => `\`\`\`coq\n${text}\n\`\`\`\n\n`;
  const project = temporaryProject(
    {
      'A.v': `#[private] Inductive secret_type := secret_value.
#[private] Axiom secret_axiom : False.
Definition inferred := secret_value.
Lemma absurd : 1 = 2. Proof. destruct secret_axiom. Qed.
Lemma plain : True. Proof. exact (let secret_step := I in secret_step). Qed.
(* begin details : a secret summary *)
Local Definition secret_local := 1.
(* end details *)
Local Ltac secret_tactic := idtac.
Tactic Notation "offered" := secret_tactic.
Local Definition length := 0.
Definition bound (length : nat) := length + 4711.
Definition qualified (l : list nat) := Datatypes.length l + 4712.
(** Prose above a query. *)
Check bound.
Module Type S.
  Section X. Let secret_let := 0. Lemma taken : True. Proof. pose secret_let as secret_pose. exact I. Qed. End X.
End S.
Module M <: S. UseAll. End M.
`,
      'B.v': `Require Import Lib.A.
Definition again := inferred.
Definition reached : nat := A.secret_local.
Lemma absurd_too : 1 = 2. Proof. exact absurd. Qed.
`,
      'C.vi': 'Axiom promised : 1 = 2.\n',
      'C.v': 'Axiom secret_of_c : False.\nProve promised. Proof. destruct secret_of_c. Qed.\n',
      'guide.md': `# Guide\n\n${['Require Import Lib.A.', 'Print inferred.', 'Print plain.', 'Print bound.'].map(example).join('')}`,
      'tsqdoc.json': '{"guides": ["guide.md"]}',
    },
    { goals: false },
  );
  expect((await project.build({ view: 'interface', assumptions: true })).errors).toEqual([]);
  expect(
    Object.values(readTree(project.outDir))
      .join()
      .match(/.{0,30}secret.{0,30}/g),
  ).toBeNull();
  expect(project.text('Lib.A.html')).toMatch(/length \+ 4711.*l \+ 4712.*Prose above a query/);
  expect(project.text('Lib.C.html')).toContain('some are hidden');
  expect(project.text('guide.html')).toContain('4711');
  expect((await show('M.taken', project)).text).toContain('Lemma taken : True.');
  expect((await show('Lib.B', project)).text).not.toContain('secret');
});
