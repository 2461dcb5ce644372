import { describe, expect, test } from 'vitest';
import { freeNames } from '../../src/interfaces/names.js';
import { checkers, temporaryProject } from '../support/project.js';

// Coq accepts each of these only if its commands are expanded as they should be.
const files = {
  'Stack.vi': `Require Import List.
Parameter stack : Type -> Type.
Section Elements.
  Variable A : Type.
  Parameter top : stack A -> option A.
  Definition tops s := (top s, top s).
  Axiom tops_agree : forall s, fst (tops s) = snd (tops s).
End Elements.
Polymorphic Parameter same@{u} : forall A : Type@{u}, A -> A.
Module Limits. Parameter most : nat. Definition twice := most + most. End Limits.
Module Type KEY. Parameter key : nat. Definition next := S key. End KEY.
Declare Module Key : KEY.
`,
  'Stack.v': `Provide Definition stack := list.
Fail Use tops.
Fail Prove tops_agree.
Section Elements.
  Variable A : Type.
  Provide Definition top s := @List.hd_error A s.
  Use tops.
  Prove tops_agree. Proof. reflexivity. Qed.
End Elements.
Provide Definition same A a := a.
Fail Use Limits.
Module Limits. Provide Definition most := 1. Use twice. End Limits.
Use KEY.
Module Key. Provide Definition key := 0. Use next. End Key.
`,
  'Forms.v': `Definition outer := 1.
Class Default (A : Type) := default : A.
Module Type S.
  Parameter t : Type.
  Parameter n : nat.
  Definition before x := match x with S n => n | 0 => 0 end.
  Definition cast := (n : nat).
  Definition far := outer.
  Axiom outer_is_one : outer = 1.
  Axiom same : forall k : nat, k = k.
  #[export] Declare Instance default_nat : Default nat.
  Notation last := n.
End S.
Module M <: S with Definition t := bool.
  Definition outer := 2.
  Use t before far.
  Fail Use cast.
  Fail Use before.
  Succeed Provide Definition n := 0.
  Provide Definition n := 1.
  Prove outer_is_one. Proof. reflexivity. Qed.
  Fail Provide Lemma same k : k = 0.
  Provide Lemma same (k : nat) : k = k. Proof. reflexivity. Qed.
  Fail #[export] Provide Instance default_nat : Default bool := true.
  #[export] Provide Instance default_nat : Default nat := 0.
  UseAll.
End M.
Check (eq_refl : M.last = M.far).
Module Type P. Parameter p : nat. Definition q := p. End P.
Module Type Q <: P. Parameter p : nat. Use q. End Q.
Module N <: Q. Provide Definition p := 0. Use q. End N.
`,
  'Far.v': `Require Import List. Import ListNotations.
Module Type T.
  Parameter z : nat.
  Record box := { content : nat }.
  Coercion content : box >-> nat.
  Definition first := [z].
  Module Inner. Definition second := [z; z]. End Inner.
  Parameter size : forall {A}, list A -> nat.
  Definition one := size first.
  Definition third (b : box) := [b : nat].
End T.
`,
  'Near.v': `Require Lib.Far.
Module M <: Far.T. Provide Definition z := 0. Provide Definition size := length. UseAll. End M.
Import M Inner.
Fail Check map.
`,
};

for (const { checker, absent } of checkers) {
  describe.skipIf(absent)(checker, () => {
    test('sections, submodules, constraints, universes and captured names are implemented', async () => {
      expect((await temporaryProject(files, { checker, goals: false }).build()).errors).toEqual([]);
    });
  });
}

test('Fail before a sound Provide is an error', async () => {
  const text = 'Module Type S. Parameter p : nat. End S.\nModule M <: S. Fail Provide Definition p := 0. End M.\n';
  const { errors } = await temporaryProject({ 'A.v': text }, { goals: false }).build();
  expect(errors).toEqual([expect.stringContaining('has not failed')]);
});

test.for([
  ['forall {A} (x y : list A), f x = y', 'list f'],
  ['(fun n => n) n + (m : nat)', 'n m nat'],
  ['{n : nat | n > k}', 'nat k'],
  ['forall `{Monad m}, P', 'Monad m P'],
  ['Definition d x := M.g x y.', 'M.g y'],
  ['Inductive i a := one (b : t) (c : u) | two d : p d.', 't u p'],
])('in %s the free names are %s', ([text, names]) => {
  expect([...freeNames(text)].join(' ')).toBe(names);
});
