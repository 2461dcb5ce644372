import { describe, expect, test } from 'vitest';
import { search, show } from '../../src/index.js';
import { coqc } from '../support/coqc.js';
import { checkers, readTree, temporaryProject } from '../support/project.js';
import { lacksNativeCoq } from '../support/tools.js';

const made = `(** Things that modules make. They are many. *)

Module Type S. Parameter z : nat. Axiom law : z = z. End S.
Module F (X : S).
  (** Nothing _changes_. *)
  Lemma same : X.z = X.z. Proof. reflexivity. Qed.
  Variant mood := Calm.
  #[private] Definition secret_member := 0.
  Local Definition secret_local := 0.
End F.
Module N <: S. Definition z := 0. Lemma law : z = z. Proof. reflexivity. Qed. End N.
Module R := F N.
Module Alias := N.
Module Whole. Include N. Include F N. End Whole.
Module Sealed : S. Definition secret_helper := 1. Definition z := secret_helper. Lemma law : z = z. Proof. easy. Qed. End Sealed.
Inductive tree := Leaf | Node (l r : tree).
Record pair := { left : nat }.
Goal 1 = 1. Proof. reflexivity. Save saved.
Section Open. Variable size : nat. Lemma same_size : size + 0 = size. Proof. auto. Qed. End Open.
Class Sized (A : Type) := { size_of : A -> nat }.
Class Weighed (A : Type) \`{Sized A} := { weight : A -> nat }.
#[export] Instance tree_sized : Sized tree := { size_of _ := 0 }.
#[private] #[export] Instance secret_instance : Sized pair := { size_of _ := 0 }.
Coercion left : pair >-> nat.
Structure pointed := { carrier : Type; point : carrier }.
Canonical tree_pointed := {| carrier := tree; point := Leaf |}.
`;

const client = `Require Import Lib.A.
Definition late : Sized bool := {| size_of _ := 1 |}.
#[export] Existing Instance late.
Definition used := R.same.
`;

for (const { checker, absent } of checkers) {
  describe.skipIf(absent)(checker, () => {
    test('a client finds every name that it can write, with its type, its origin and its relations', async () => {
      const project = temporaryProject({ 'A.v': made, 'B.v': client }, { checker, goals: false });
      expect(await project.build({ view: 'interface' })).toMatchObject({ errors: [], warnings: [] });
      const site = readTree(project.outDir);
      expect(
        Object.values(site)
          .join()
          .match(/.{0,30}secret.{0,30}/g),
      ).toBeNull();

      const text = project.text('Lib.A.html');
      expect(text).toMatch(
        /Module R := F N\. Declares 3 names.*from A.F.*Nothing changes\.\s*R.same : N.z = N.z.*R.Calm : R.mood/,
      );
      expect(text).toMatch(/Include N\. Include F N\. End Whole\..*law : Whole.z = Whole.z.*same : N.z = N.z/);
      expect(text).toMatch(/Module Sealed : S\..*Sealed.law : Sealed.z = Sealed.z/);
      expect(text).toMatch(/Goal 1 = 1\..*saved : 1 = 1/);
      expect(project.links('Lib.A.html', 'R.same')).toEqual(['#F.same']);
      expect(project.links('Lib.A.html', 'N.z')).toContain('#N.z');
      expect(project.links('Lib.B.html', 'R.same')).toEqual(['Lib.A.html#F.same']);

      const names = ['R.same', 'R.Calm', 'Alias.law', 'Whole.same', 'Sealed.z', 'saved', 'Build_pair'];
      for (const name of [...names, 'tree_ind']) {
        expect(project.page('Lib.A.html')(`[id="${name}"]`), name).toHaveLength(1);
        expect(site['tsqdoc-assets/cards/Lib.A.js']).toContain(`["${name}","${name}"`);
        expect(site['index-names.html'].includes(`#${name}"`), name).toBe(name !== 'tree_ind');
      }
      expect(site['tsqdoc-assets/cards/Lib.A.js']).toContain('"forall size : nat, size + 0 = size"');

      expect(text).toMatch(/End S\.\s*Implemented by\s*N, Sealed/);
      expect(text).toMatch(/Class Sized.*?Instances\s*tree_sized, late /);
      expect(text).toMatch(/Inductive tree.*?Instances\s*tree_sized\s*Canonical structures\s*tree_pointed/);
      expect(text).toMatch(/Record pair.*?Coercions\s*left/);
      expect(project.links('Lib.A.html', 'late')).toEqual(['Lib.B.html#late']);
      expect(project.links('class-hierarchy.html', 'Weighed')).toEqual(['Lib.A.html#Weighed']);
      expect(project.text('toc.html')).toMatch(/Lib.A\s*Things that modules make\. Lib.B/);

      const options = { ...project, checker };
      expect(await show('Whole.same', options)).toMatchObject({
        name: 'Lib.A.Whole.same',
        items: [{ statement: 'same : N.z = N.z', documentation: 'Nothing changes.' }],
      });
      expect((await show('same', options)).name).toBe('Lib.A.F.same');
      await expect(show('R.secret_member', options)).rejects.toThrow(/no public/);
      const found = async (query) =>
        (await search(query, options)).results.map(({ name }) => name.slice('Lib.A.'.length));
      expect(await found('?x + 0 = ?x')).toEqual(['same_size']);
      expect(await found('N.z "sam"')).toEqual(expect.arrayContaining(['R.same', 'Whole.same']));
      expect((await found('tree')).at(-1)).toMatch(/^tree_(?:rect|rec|ind|sind)$/);
      await expect(found('_ + (')).rejects.toThrow(/not closed/);
    });
  });
}

describe.skipIf(lacksNativeCoq())('native', () => {
  test('without a checker, the members and relations are those that the text and glob data show', async () => {
    const plain = made.replaceAll('#[private] ', '');
    const project = temporaryProject({ 'A.v': plain }, { check: false });
    expect(coqc(project.path, 'A.v')).toBe(true);
    await project.build();
    const text = project.text('interface/Lib.A.html');
    expect(text).toMatch(/Module R := F N\..*Nothing changes\.\s*R.same/);
    expect(text).not.toContain('R.same :');
    expect(text).toMatch(/Goal 1 = 1\..*saved.*Class Sized.*?Instances\s*tree_sized/);
    await expect(search('_ + 0', { ...project, check: false })).rejects.toThrow(/no Coq has run/);

    // What the user has compiled is asked as a client would ask it.
    expect((await project.build({ check: true, checker: 'native', goals: false })).trusted).toEqual(['A.v']);
    expect(project.text('interface/Lib.A.html')).toMatch(/R.same : N.z = N.z.*R.Calm : R.mood/);
  });

  test('members from installed modules stand under the Include that made them, and lead to where they are written', async () => {
    const source = `From Coq Require Import Equalities.
Module Same <: MiniDecidableType. Definition t := unit. Lemma eq_dec (x y : t) : {x = y} + {x <> y}. Proof. decide equality. Qed. End Same.
Module Full.
  Include Make_UDT Same.
  Include HasEqDec2Bool.
End Full.
`;
    const project = temporaryProject({ 'A.v': source }, { checker: 'native', goals: false });
    expect((await project.build()).errors).toEqual([]);
    expect(project.text('Lib.A.html')).toMatch(
      /Include Make_UDT Same\..*eq_refl : .*Include HasEqDec2Bool\..*eqb_eq : forall/,
    );
    expect(project.links('Lib.A.html', 'eqb_eq')).toEqual([
      expect.stringMatching(/Equalities.html#HasEqDec2Bool.eqb_eq$/),
    ]);
    await project.build({ format: 'latex' });
    expect(readTree(project.outDir)['Lib.tex']).toContain('Declares');
  });

  test('show and search know the members of installed libraries', async () => {
    const options = { ...temporaryProject({ 'A.v': '' }), checker: 'native' };
    const { name, text } = await show('Nat.add_comm', options);
    expect(name).toMatch(/\.PeanoNat\.Nat\.add_comm$/);
    expect(text).toContain('add_comm : forall n m : nat, n + m = m + n');
    const { results } = await search('?x + 0 = ?x', { ...options, in: ['PeanoNat'] });
    expect(results).toMatchObject([{ name: name.replace('comm', '0_r'), type: 'forall n : nat, n + 0 = n' }]);
    await expect(search('x', { ...options, in: ['PeanoNta'] })).rejects.toThrow(/Did you mean "PeanoNat"/);
  });

  test('a question that fails costs the file neither its verdict nor its names', async () => {
    const source = 'Definition one := 1.\nNotation "\'Namespace\'" := one.\nLocal Notation "\'Printing\'" := one.\n';
    const project = temporaryProject({ 'A.v': source }, { checker: 'native', goals: false });
    expect((await project.build()).errors).toEqual([]);
    expect(project.page('Lib.A.html')('#one')).toHaveLength(1);
  });
});
