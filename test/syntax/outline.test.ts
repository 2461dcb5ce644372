import { describe, expect, it } from 'vitest';
import { sourceOfText } from '../../src/source/source.js';
import { hasFlag } from '../../src/syntax/command.js';
import { modulePath, parseFile, sentenceAt } from '../../src/syntax/outline.js';

const parse = (text) => parseFile(sourceOfText('A.v', text));
const first = (text) => parse(text).sentences[0];

describe('a command', () => {
  it.each([
    ['Time Timeout 3 #[local, deprecated(since="1, 2")] Program Definition x := 1.', 'Definition'],
    ['Redirect "f" AllocLimit 5 Mw Local Open Scope s.', 'Open Scope'],
    ['Declare ML Module "m".', 'Declare ML Module'],
    ['Elpi Accumulate x.', 'Elpi'],
    ['rewrite H.', 'rewrite'],
    ['-', ''],
  ])('has its keyword after the prefixes: %s', (text, keyword) => expect(first(text).command.keyword).toBe(keyword));

  it('has a flag in either spelling', () => {
    const texts = ['Local Lemma a : T.', '#[program, local] Lemma a : T.', '#[a(local)] Lemma a : T.'];
    expect(texts.map((text) => hasFlag(first(text).command, 'Local'))).toEqual([true, true, false]);
  });
});

describe('declared names', () => {
  it.each([
    ['Fixpoint f n := match n with g => 1 end with h n := 2.', 'f h'],
    ['Lemma a@{u} : T with b : U.', 'a b'],
    ['Definition f := fun x => fix g y := y with h z := z for g.', 'f'],
    ['Definition f := try a with b.', 'f'],
    ['Instance : C. Instance i : C := {}. Fail Definition no := 1.', 'i'],
    ['Inductive t := | a | b : (x | y) -> p || q = true -> t with u := c where "x" := (t x).', 't a b u c'],
    ['Record r := mk { f : T; #[canonical=no] g :> U; law : x <- m; k x = a ;; b; h := 1 }.', 'r mk f g law h'],
    ['Class C := op : T. Class D := { d :: C }.', 'C op D d'],
    ['Variables (a b : T) (c : U). Axiom x y : T. Parameter Inline(1) p : T.', 'a b c x y p'],
    ['Context {A} `{Eq A, o : Ord A} `(!Foo A).', 'A o'],
    ['Ltac t x := let a := 1 with b := 2 in auto with db with u := idtac. Ltac t ::= idtac.', 't u'],
    ['Notation n := 1. Notation "a + b" := (f a b). Coercion c : A >-> B. Coercion d x := x.', 'n d'],
    ['Scheme a := Induction for t Sort Prop with b := Induction for u Sort Prop. Scheme Equality for t.', 'a b'],
    ['Equations? e n : T := e n := _. Equations(noind) f n : T := f n := 0.', 'e f'],
    ['Equations f n : T := f n with le_dec n 0 := { | left _ := 0 }; f n with g n, h n => { | _ | _ := 1 }.', 'f'],
    ['Equations e n : T := { e n := o n } with o (n : N) : T := { o n with t n := { | _ := e n } }.', 'e o'],
    ['Module Import -(hints) M. Add Morphism f with signature s as m.', 'M m'],
  ])('are found in %s', (text, expected) => {
    expect(
      parse(text)
        .sentences.flatMap(({ names }) => names.map(({ name }) => name))
        .join(' '),
    ).toBe(expected);
  });

  it('have their roles', () => {
    expect(first('Record r := mk { f : T }.').names.map(({ role }) => role)).toEqual(['main', 'constructor', 'field']);
  });
});

describe('modules and sections', () => {
  it('nest, unless they are given in one sentence', () => {
    const text = `Module A. Module B := F X. Declare Module C : T. Fail Module No.
      Module D : T with Definition t := nat. Section S. Check here. End S. End D. End A. Check out.`;
    const file = parse(text);
    expect(modulePath(sentenceAt(file, text.indexOf('here')).scope)).toEqual(['A', 'D']);
    expect(file.sentences.at(-1).scope.kind).toBe('file');
    expect(file.sentences[0].delimits).toMatchObject({ kind: 'module', open: 0, close: 9 });
  });

  it('have their headers taken apart', () => {
    const head = (text) => ({ head: { text } });
    expect(first('Module Export F (Import X Y : T) <: U with Module M := N <: V := G X <+ H.').module).toMatchObject({
      opens: 'Export',
      parameters: ['X', 'Y'].map((text) => ({ name: { text }, imported: true, type: head('T') })),
      sealedBy: undefined,
      checkedBy: [head('U'), head('V')],
      body: [{ ...head('G'), arguments: [{ text: 'X' }] }, head('H')],
    });
  });
});

describe('proofs', () => {
  // One letter a sentence: S states a proof, p is a step of one, and - is neither.
  it.each([
    ['Lemma a : T. Proof. auto. Qed. Check a.', 'Sppp-', 'Qed'],
    ['Goal T. - Fail Qed. Abort.', 'Sppp', 'Abort'],
    ['Lemma a : T. Proof (f x). Check a.', 'Sp-', 'term'],
    ['Lemma a : T. Proof using x. Admitted.', 'Spp', 'Admitted'],
    ['Definition d : let x := 1 in x = x. auto. Defined.', 'Spp', 'Defined'],
    ['Definition d (x : ]0, 1[) := x. Check d. Instance i : C. Qed.', '--Sp', 'Qed'],
    ['Instance i : C. Instance j : C. Crush. Ltac t := idtac. Qed.', '-Sppp', 'Qed'],
    ['#[refine] Instance i : C := {}. auto. Defined.', 'Spp', 'Defined'],
    ['Check a. Derive x SuchThat (P x) As h. Proof. auto. Qed.', '-Sppp', 'Qed'],
    ['Program Definition d := _. Check a. Next Obligation. Qed. Obligation 2. Defined.', '--pppp', 'Qed Defined'],
    ['Lemma a : T. Lemma b : T. Qed. auto. Qed.', 'Spppp', 'Qed Qed'],
    ['Section S. Lemma a : T. auto. End S. Check a.', '-Sp--', 'open'],
    ['Lemma a : T. auto. Definition d := 1. Instance i : C. Proof. Qed.', 'Sp-Spp', 'open Qed'],
  ])('are found in %s', (text, shape, endings) => {
    const { sentences, proofs } = parse(text);
    expect(sentences.map(({ stepOf, provedBy }) => (stepOf ? 'p' : provedBy ? 'S' : '-')).join('')).toBe(shape);
    expect(proofs.map(({ ending }) => ending).join(' ')).toBe(endings);
  });

  it('of obligations belong to the last program', () => {
    const text =
      'Program Definition a := _. Next Obligation. Qed. Set Program Mode. Definition b := _. Next Obligation. Qed.';
    expect(parse(text).proofs.map(({ statement }) => statement)).toEqual([0, 4]);
  });
});
