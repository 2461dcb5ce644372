import { expect, test } from 'vitest';
import { isPlumbing } from '../../src/document/plumbing.js';
import { temporaryProject } from '../support/project.js';

test('the interface view keeps the local sentences that its statements are read by, and no others', async () => {
  const source = `Local Open Scope Z_scope.
Local Notation "x +++ y" := (mul x y) (at level 50).
Local Notation "x --- y" := (unused_notation x y) (at level 50).
Local Notation inner := succ.
Local Notation outer := (inner 0).
Local Infix "mod" := rest.
Lemma absorb : forall n, n +++ outer = n mod 1.
Proof. exact (0 --- 0). Qed.
Section S.
  Let twice := 2.
  Let unused_let := 3.
  #[private] Let secret_let := 4.
  Definition four : nat := twice + twice.
  Definition built : nat. Proof. exact unused_let. Defined.
  Definition sealed : nat. Proof. exact secret_let. Qed.
End S.
Definition afterwards (unused_let : nat) := 0.
Local Open Scope unused_scope.
`;
  const project = temporaryProject({ 'A.v': source }, { check: false });
  await project.build({ view: 'interface' });
  const text = project.text('Lib.A.html');
  const kept = [
    'Open Scope Z_scope',
    ':= (mul x y)',
    'inner := succ',
    'outer := (inner 0)',
    ':= rest',
    'twice := 2',
    ':= twice + twice',
  ];
  for (const piece of kept) expect(text).toContain(piece);
  expect(text).not.toMatch(/unused_notation|Let unused_let|unused_scope|secret/);
  expect(text).toMatch(/built : nat\.\s*Transparent\s*Definition sealed : nat\.\s*End/);
});

test('plumbing is what Coq or Hierarchy Builder makes for its own use', () => {
  const isMachinery = (name, command = 'Include M.') =>
    isPlumbing({ name, generated: true }, command, (type) => type === 'M.tree');
  const structure = 'HB.structure Definition Looped := { T of hasLoop T }.';
  const machinery = [
    'M.tree_rect',
    'f_obligation_2',
    'l_subproof0',
    'Private_Tac.x',
    'nat__canonical__Looped',
    'HB_unnamed_factory_1',
  ];
  expect(machinery.filter((name) => !isMachinery(name))).toEqual([]);
  expect(
    ['M.strong_ind', 'M.fold_rec', 'Build_pair', 'Looped.type', 'loop'].filter((name) => isMachinery(name, structure)),
  ).toEqual([]);
  expect(['Looped.axioms_', 'Looped.pack_', 'hasLoop.loop'].filter((name) => !isMachinery(name, structure))).toEqual(
    [],
  );
  expect(isPlumbing({ name: 'f_obligation_2', generated: false }, '', () => true)).toBe(false);
});
