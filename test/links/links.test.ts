import { beforeAll, describe, expect, it } from 'vitest';
import { sharedFolder } from '../support/folder.js';
import { expectWellFormed, compileFiles, inspect } from './project.js';

const modules = `
Module Type KEY. Parameter t : Type. Axiom zero : t. End KEY.
Module Tree (K : KEY). Definition root := K.zero. Inductive tree := Leaf. Module Inner. Definition deep := 0. End Inner. End Tree.
Module NatKey <: KEY. Definition t := nat. Definition zero := 0. End NatKey.
Module NatTree := Tree NatKey.
Module Alias := NatKey.
Module More. Include NatKey. Definition one := S zero. End More.
Declare Module Some : KEY.
Module Sealed : KEY. Definition t := bool. Definition size := 1. Definition zero := true. End Sealed.
Module Metric. Definition size := 100. Module Sub. Definition size := 10. End Sub. Definition tenth := Sub.size. End Metric.
Definition size := 1.
Check (size, Metric.size, Metric.Sub.size, NatTree.root, Alias.zero, More.zero, Some.zero, Sealed.zero).
Check NatTree.tree_ind.
Section Importing. Import Metric. Check size + 2. Check Sub.size + 2. End Importing.
Check size + 3.
Import Sealed. Check size + 4.
Module Later. Definition early := size + 5. Import Metric. Definition size := size + 6. Check size + 7. End Later.
Module Filtered. Import Metric(tenth). Check size + 8. End Filtered.
Import NatTree.Inner. Check deep + 9.
Module Opened (Import K : KEY). Definition again := zero. End Opened.
Module Foreign := Init.Nat.
Check Foreign.pred.
Module Partly. Include Init.Nat. Definition twice := double 2. End Partly.
`;

const terms = `
Generalizable All Variables.
Class Weighted (A : Type) := { weight : A -> nat; positive : forall a, weight a = weight a }.
#[export] Instance : Weighted nat := {| weight := S; positive := fun _ => eq_refl |}.
Class Pointed (A : Type) := point : A.
#[export] Instance : Pointed nat := 0.
#[export] Instance : Pointed bool := true.
Section scale.
  Context (factor : nat) \`{Weighted B}.
  Let twice := factor + factor.
  Definition scale (b : B) := twice + @weight B H b.
End scale.
Section scale. Variable factor : bool. Definition flag := negb factor. End scale.
Inductive colour := Red | Green.
Record box := { side : nat }.
Check (colour_rect, Build_box).
Polymorphic Definition poly@{u} := Type@{u}. Check poly@{Set}.
Coercion side : box >-> nat.
Definition count := fix go (n : nat) (unused : bool) := match n as m return m = m -> nat with 0 => fun _ => 0 | S k => fun _ => go k true eq_refl end.
Definition first (α : nat) (n : nat) := n. Definition second (n : nat) := S n.
Reserved Notation "a ** b" (at level 40).
Fixpoint times (a b : nat) := match a with 0 => 0 | S c => b + c ** b end where "a ** b" := (times a b).
Notation "'when' c 'do' x" := (if c then x else 0) (at level 200).
Check when (* do *) true do (1 + 1) ** 2.
Notation short := times. Arguments short a b : assert.
Section Notations. Notation flag := 0. Check flag + 1. End Notations.
Fail Definition second := 0.
Lemma tried : True. Abort.
Lemma tried : 0 = 0. Proof. reflexivity. Qed.
Require Program.Tactics.
Program Definition small : { n | n = 0 } := 0.
Scheme Equality for colour.
`;

const client = `
Require Import L.Modules L.Terms.
Check (NatTree.root, Alias.zero, More.zero, More.one, Some.zero, Sealed.zero, NatTree.Inner.deep, 0).
Check (NatTree.tree_rect, Foreign.succ, Partly.pred).
Check (Pointed_instance_1, Terms.small_obligation_1, colour_beq, short 1 2, 3 ** 4, tried, flag).
Import Metric.Sub.
Module Mine := Tree Alias. Check Mine.Leaf.
`;

const folder = sharedFolder();
let inputs, project;
beforeAll(async () => {
  inputs = await compileFiles(folder, { 'Modules.v': modules, 'Terms.v': terms, 'Client.v': client });
  project = inspect(inputs);
});

const links = (cases) => it.each(cases)('%s links to %s', (place, target) => expect(project.link(place)).toBe(target));

it('has unique anchors, no overlap and no dead link', () => expectWellFormed(inputs, project.table));

it('does not depend on the order of the files', () => {
  expect(inspect(inputs.toReversed()).table.files.get('Client.v')).toEqual(project.table.files.get('Client.v'));
});

describe('a member of a module of the same file', () => {
  links([
    ['(«size», Metric.size', 'Modules#size'],
    ['(size, «Metric.size»', 'Modules#Metric.size'],
    ['«Metric.Sub.size»', 'Modules#Metric.Sub.size'],
    ['tenth := «Sub.size»', 'Modules#Metric.Sub.size'],
    ['Check «size» + 2', 'Modules#Metric.size'],
    ['«Sub.size» + 2', 'Modules#Metric.Sub.size'],
    ['«size» + 3', 'Modules#size'],
    ['«size» + 4', 'Modules#size'],
    ['«size» + 5', 'Modules#size'],
    ['«size» + 6', 'Modules#Metric.size'],
    ['«size» + 7', 'Modules#Later.size'],
    ['«size» + 8', 'Modules#size'],
    ['«deep» + 9', 'Modules#Tree.Inner.deep'],
  ]);
});

describe('a member that a module takes from another', () => {
  links([
    ['root := «K.zero»', 'Modules#KEY.zero'],
    ['again := «zero»', 'Modules#KEY.zero'],
    ['S «zero»', 'Modules#NatKey.zero'],
    ['size, «NatTree.root»', 'Modules#Tree.root'],
    ['«Alias.zero», More.zero, Some', 'Modules#NatKey.zero'],
    ['More.zero, «Some.zero»', 'Modules#KEY.zero'],
    ['«NatTree.tree_ind»', 'Modules#Tree.tree_ind'],
    ['(«NatTree.root»', 'Modules#Tree.root'],
    ['«More.zero», More.one', 'Modules#NatKey.zero'],
    ['More.one, «Some.zero»', 'Modules#KEY.zero'],
    ['«NatTree.Inner.deep»', 'Modules#Tree.Inner.deep'],
    ['«NatTree.tree_rect»', 'Modules#Tree.tree_rect'],
    ['«Mine.Leaf»', 'Modules#Tree.Leaf'],
  ]);

  it('also has an anchor under the name that another file cites', () => {
    expect(project.definition('Modules#More.zero')).toMatchObject({ generated: true, madeBy: 'Include NatKey.' });
    expect(project.reference('(«NatTree.root»').through).toEqual({ library: 'L.Modules', name: 'NatTree.root' });
    expect(project.reference('size, «NatTree.root»').through).toEqual({ library: 'L.Modules', name: 'NatTree' });
  });

  it('knows its declaration in the signature that seals it', () => {
    expect(project.link('«Sealed.zero», NatTree')).toBe('Modules#Sealed.zero');
    expect(project.definition('Modules#Sealed.zero').signature).toEqual({ library: 'L.Modules', name: 'KEY.zero' });
    expect(project.definition('Modules#Sealed.size').signature).toBeUndefined();
    expect(project.definition('Modules#NatKey.zero').signature).toBeUndefined();
  });
});

describe('a name that no line of the glob defines', () => {
  it.each([
    ['«colour_rect»', 'Terms#colour_rect', /^Inductive colour/],
    ['«Build_box»', 'Terms#Build_box', /^Record box/],
    ['«Pointed_instance_1»', 'Terms#Pointed_instance_1', /Pointed bool/],
    ['«Terms.small_obligation_1»', 'Terms#small_obligation_1', /^Program Definition small/],
    ['«colour_beq»', 'Terms#colour_beq', /^Scheme Equality/],
    ['B «H» b', 'Terms#scale.H', /^Context/],
    ['«Foreign.pred»', 'Modules#Foreign.pred', /^Module Foreign/],
    ['«Foreign.succ»', 'Modules#Foreign.succ', /^Module Foreign/],
    ['«double» 2', 'Modules#Partly.double', /^Include Init.Nat/],
    ['«Partly.pred»', 'Modules#Partly.pred', /^Include Init.Nat/],
  ])('%s is anchored at the sentence that made it', (place, target, sentence) => {
    expect(project.link(place)).toBe(target);
    expect(project.definition(target)).toMatchObject({ generated: true, madeBy: expect.stringMatching(sentence) });
  });

  it('is no definition while nothing cites it', () => expect(project.definition('Terms#colour_ind')).toBeUndefined());
});

describe('libraries, modules and sections', () => {
  links([
    ['Import «L.Modules»', 'Modules#'],
    ['Import «Metric.Sub»', 'Modules#Metric.Sub'],
    [':= «Tree» Alias', 'Modules#Tree'],
    ['Tree (K : «KEY»', 'Modules#KEY'],
    ['End «Sub»', 'Modules#Metric.Sub'],
    ['b. End «scale»', 'Terms#scale-section'],
    ['factor. End «scale»', 'Terms#scale-section-2'],
  ]);

  it('keeps a reference to another library as the glob has it', () => {
    expect(project.reference('«negb»')).toMatchObject({ kind: 'definition', target: { name: 'negb' } });
    expect(project.reference('«negb»').target.library).toMatch(/\.Init\.Datatypes$/);
  });
});

describe('variables and binders', () => {
  it.each([
    [':= «factor» +', '(«factor» : nat)'],
    ['negb «factor»', 'Variable «factor»'],
    [':= «twice» +', 'Let «twice»'],
    ['(b : «B»)', 'Weighted «B»}'],
    ['a, «weight» a', '{ «weight» :'],
    ['=> «go» k', 'fix «go»'],
    ['return «m» =', 'as «m»'],
    ['nat) := «n».', '(α : nat) («n»'],
    ['S «n».', 'second («n»'],
  ])('%s links to %s', (use, binding) => {
    expect(project.anchor(binding)).toBeDefined();
    expect(project.link(use)).toBe(project.anchor(binding));
  });

  it("gives a variable of Context coqdoc's name for a variable", () => {
    expect(project.anchor('(«factor» : nat)')).toBe('Terms#scale.factor');
    expect(project.anchor('Weighted «B»}')).toBe('Terms#scale.B');
    expect(project.link('{«Weighted» B}')).toBe('Terms#Weighted');
  });

  it('drops an unused binder unless asked, or unless its anchor is a hash', () => {
    expect(project.anchor('«unused»')).toBeUndefined();
    expect(inspect(inputs, { keepBinders: true }).anchor('«unused»')).toBe('Terms#unused:1');
    expect(project.anchor('«α»')).toBeDefined();
  });
});

describe('notations', () => {
  links([
    ['c «**» b end', "Terms#:::x_'**'_x"],
    [') «**» 2', "Terms#:::x_'**'_x"],
    ['3 «**» 4', "Terms#:::x_'**'_x"],
    ['Check «when»', "Terms#:::'when'_x_'do'_x"],
    ['true «do»', "Terms#:::'when'_x_'do'_x"],
    ['(* «do» *)', undefined],
    ['do «(»1', undefined],
    ['«short» 1 2', 'Terms#short'],
    ['Arguments «short»', 'Terms#short'],
    ['«flag» + 1', 'Terms#flag-abbreviation'],
  ]);

  it('are anchored on their string, with a readable label', () => {
    expect(project.anchor(`«"'when' c 'do' x"»`)).toBe("Terms#:::'when'_x_'do'_x");
    expect(project.definition("Terms#:::'when'_x_'do'_x").label).toBe('when _ do _');
  });
});

describe('names', () => {
  links([
    ['{| «weight» :=', 'Terms#weight'],
    ['«poly»@{Set}', 'Terms#poly'],
    ['Coercion «side»', 'Terms#side'],
  ]);

  it('leave the plain anchor to the definition that other files can cite', () => {
    expect(project.anchor('Definition «scale»')).toBe('Terms#scale');
    expect(project.anchor('Definition «flag»')).toBe('Terms#flag');
    expect(project.anchor('«second» (n')).toBe('Terms#second');
    expect(project.anchor('«tried» : 0 = 0')).toBe('Terms#tried');
    expect(project.link('«tried», flag')).toBe('Terms#tried');
  });

  it('have the kind that their sentence gives', () => {
    const kinds = {
      Weighted: 'class',
      weight: 'method',
      point: 'method',
      box: 'record',
      side: 'projection',
      Red: 'constructor',
      tried: 'lemma',
      short: 'abbreviation',
      Pointed_instance_1: 'instance',
    };
    for (const [name, kind] of Object.entries(kinds)) expect(project.definition(`Terms#${name}`).kind).toBe(kind);
    expect(project.reference('{| «weight» :=').kind).toBe('method');
  });
});
