import { beforeAll, describe, expect, it } from 'vitest';
import { parseGlob } from '../../src/links/glob.js';
import { sharedFolder } from '../support/folder.js';
import { compileFiles, expectWellFormed, input, inspect } from './project.js';

const commands = `
Require Extraction.
Inductive crate := Crate (n : nat).
Definition weigh (c : crate) := let (n) := c in n.
Definition parcel := crate. Definition packet := parcel.
Axiom tare : nat.
Lemma weigh_one : weigh (Crate 1) = 1. Proof. reflexivity. Qed.
Coercion weigh : crate >-> nat.
Identity Coercion unpack : packet >-> parcel.
Declare Scope crate_scope. Bind Scope crate_scope with crate parcel.
Register weigh as shop.weigh.
Add Printing Let crate.
Extract Constant tare => "0". Extraction NoInline weigh tare.
Print Coercion Paths packet parcel.
#[export] Hint Cut [ weigh_one ] : core.
Ltac finish := idtac. Print Ltac finish.
Module Type SHELF. Parameter width : nat. End SHELF.
Module Type NARROW := SHELF with Definition width := 1.
Module Store. Definition stock := 0. End Store. Print Module Store. Import Store(stock).
Section Tariff. Variable rate : nat. Lemma rated : True. Proof using rate. exact I. Qed. End Tariff.
Goal weigh (Crate 2) = 2. simpl weigh. cbn -[parcel tare]. try with_strategy opaque [packet] idtac. Abort.
Goal 3 = 3. pose (weigh := 3). cbn [weigh]. Abort.
Ltac light := cbn [weigh packet]. Ltac heavy weigh := cbn [weigh] in *.
Goal True. intuition; finish. Qed.
Goal True. let k := constr:(1) in let j := 2 in finish. Abort.
Reserved Notation "a <+> b" (at level 50).
Class Join A := { join : A -> A -> A where "a <+> b" := (join a b); idem : forall a, a <+> a = a }.
Infix "<+>" := join. Check fun (j : Join nat) => 1 <+> 2.
Definition down (n : nat) := match n with 0 => n + 1 | S n => n + 2 end.
Definition swap (p q : nat * nat) := (let '(q, _) := p in q + 3, q).
`;

const hiding = `
Require Import L.Commands.
Definition double := true. Definition pred := true. Lemma add : True. Proof. exact I. Qed.
Inductive sqrt := Root.
Module Arith := Init.Nat.
Section Inside. Import Arith. Check double 1. Check sqrt 4. Opaque pred. End Inside.
Check negb double.
Module Chosen. Import Arith(succ). Check andb double. End Chosen.
Module Passing. Export Init.Nat. End Passing.
Section Outer. Import Passing. Register pred as shop.pred. Check pred 2. End Outer.
Register pred as shop.own.
Ltac lia := fail. Ltac mine := idtac.
Goal True. try lia. Abort.
Require Import Lia.
Goal 1 < 2. mine. finish. lia. Qed.
Require Import Bool.
Register tare as shop.tare.
Remove Printing Let crate. Check Crate 5 : crate.
#[export] Hint Resolve weigh_one : shop.
`;

const ltac2 = `
From Ltac2 Require Import Ltac2.
Ltac2 Type rec tone := [ Soft | Hard (int, chord) ] with chord := { root : tone; mutable size : int }.
Ltac2 Type 'a tagged := [ Tag ('a) ].
Ltac2 Type exn ::= [ Clash (tone) ].
Ltac2 tagged x := Tag x.
Ltac2 rec level (t : tone) : int := match t with Soft => 0 | Hard n c => Int.add n (depth c) end
with depth c := level (c.(root)).
Ltac2 triad () := { root := Soft; size := 3 }.
Ltac2 shade level := let depth := level in Int.add depth 1.
Ltac2 clash () : int tagged := Control.throw (Clash Soft).
Ltac2 named () := intros level; Control.enter (fun () => let _ := triad () in ()).
Ltac triad := idtac.
Ltac2 old () := ltac1:(triad).
Ltac new := ltac2:(let _ := level Soft in ()).
Goal True. Message.print (Message.of_int (depth (triad ()))). Abort.
`;

const folder = sharedFolder();
let inputs, project;
beforeAll(async () => {
  inputs = await compileFiles(folder, { 'Commands.v': commands, 'Hiding.v': hiding, 'Two.v': ltac2 });
  project = inspect(inputs);
}, 60_000);

const links = (cases) => it.each(cases)('%s links to %s', (place, target) => expect(project.link(place)).toBe(target));

it('has unique anchors, no overlap and no dead link', () => expectWellFormed(inputs, project.table));

describe('a name that a command or a reduction lists', () => {
  links([
    ['«crate» >-> nat', 'Commands#crate'],
    ['packet >-> «parcel»', 'Commands#parcel'],
    ['with crate «parcel»', 'Commands#parcel'],
    ['Register «weigh»', 'Commands#weigh'],
    ['as «shop.weigh»', undefined],
    ['Add Printing Let «crate»', 'Commands#crate'],
    ['Constant «tare»', 'Commands#tare'],
    ['NoInline weigh «tare»', 'Commands#tare'],
    ['Paths «packet»', 'Commands#packet'],
    ['[ «weigh_one» ]', 'Commands#weigh_one'],
    ['Print Ltac «finish»', 'Commands#finish'],
    ['Definition «width»', 'Commands#SHELF.width'],
    ['Print Module «Store»', 'Commands#Store'],
    ['Store(«stock»)', 'Commands#Store.stock'],
    ['using «rate»', 'Commands#Tariff.rate'],
    ['simpl «weigh»', 'Commands#weigh'],
    ['-[parcel «tare»]', 'Commands#tare'],
    ['opaque [«packet»]', 'Commands#packet'],
    ['[weigh «packet»]', 'Commands#packet'],
    ['3). cbn [«weigh»]', undefined],
    ['[«weigh»] in *', undefined],
  ]);

  it('leads outside the project if the file cites it there', () =>
    expect(project.link('>-> «nat»')).toMatch(/Init\.Datatypes#nat$/));
});

describe('a tactic after one that could take it as an argument', () => {
  links([
    ['intuition; «finish»', 'Commands#finish'],
    ['2 in «finish»', 'Commands#finish'],
  ]);
});

it("links a field's notation inside its record, and leaves the plain anchor to the later one", () => {
  expect(project.link('a «<+>» a')).toBe(project.anchor('where «"a <+> b"»'));
  expect(project.link('a «<+>» a')).toBe("Commands#:::x_'<+>'_x-2");
  expect(project.link('1 «<+>» 2')).toBe("Commands#:::x_'<+>'_x");
});

it.each([
  ['«n» + 1', 'down («n»'],
  ['«n» + 2', 'S «n» =>'],
  ['«q» + 3', "'(«q», _)"],
  ['3, «q»)', '(p «q» :'],
])('links %s to %s, the variable of its own clause', (use, binding) => {
  expect(project.anchor(binding)).toBeDefined();
  expect(project.link(use)).toBe(project.anchor(binding));
});

describe('a name that an import from outside may hide', () => {
  links([
    ['«double» 1', undefined],
    ['«sqrt» 4', 'Hiding#Arith.sqrt'],
    ['negb «double»', 'Hiding#double'],
    ['andb «double»', 'Hiding#double'],
    ['«pred» as shop.own', 'Hiding#pred'],
    ['try «lia»', 'Hiding#lia'],
    ['finish. «lia»', undefined],
    ['2. «mine»', 'Hiding#mine'],
    ['mine. «finish»', 'Commands#finish'],
    ['«tare» as shop', undefined],
    ['Remove Printing Let «crate»', 'Commands#crate'],
    ['«weigh_one» : shop', 'Commands#weigh_one'],
  ]);

  it('goes where the code beside it does', () => {
    expect(project.link('«pred» as shop.pred')).toMatch(/Init\.Nat#pred$/);
    expect(project.link('Opaque «pred»')).not.toBe('Hiding#pred');
  });

  it.each([
    [['Arith.double'], 'Hiding#Arith.double'],
    [['Arith.succ'], 'Hiding#double'],
  ])('is settled by the list of names from Coq: with %s, it is %s', (names, target) => {
    const listed = { names: names.map((name) => ({ name, kind: 'definition' })), isWhole: true };
    const withList = inputs.map((each) => (each.path === 'Hiding.v' ? { ...each, listed } : each));
    expect(inspect(withList).link('«double» 1')).toBe(target);
  });
});

describe('Ltac2', () => {
  links([
    ['(int, «chord»)', 'Two#chord'],
    ['root : «tone»', 'Two#tone'],
    ['Clash («tone»)', 'Two#tone'],
    ['(t : «tone»)', 'Two#tone'],
    ['int «tagged»', 'Two#tagged-2'],
    ['«Tag» x', 'Two#Tag'],
    ['| «Hard» n', 'Two#Hard'],
    ['(«depth» c)', 'Two#depth'],
    [':= «level» (c', 'Two#level'],
    ['c.(«root»)', 'Two#root'],
    ['«size» := 3', 'Two#size'],
    ['(«Clash» Soft)', 'Two#Clash'],
    ['(Clash «Soft»)', 'Two#Soft'],
    [':= «level» in', undefined],
    ['add «depth» 1', undefined],
    ['intros «level»', undefined],
    [':= «triad» () in', 'Two#triad'],
    ['ltac1:(«triad»)', 'Two#triad-2'],
    ['«level» Soft in', 'Two#level'],
    ['of_int («depth»', 'Two#depth'],
  ]);
});

it('does not link the variable of one clause of Equations to another clause', () => {
  const text = 'Equations f (l : t) : t := f (a r) := g r; f (b r) := r.';
  const at = (piece) => text.indexOf(piece) + piece.indexOf('r');
  const lines = ['a r', 'b r'].map((piece, number) => `R${at(piece)}:${at(piece)} L.E <> r:${number} var`);
  const { table } = inspect([input('E.v', text, parseGlob(lines.join('\n')).entries)]);
  expect(table.files.get('E.v').references).toEqual([]);
});
