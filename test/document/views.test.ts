import { expect, test } from 'vitest';
import { codeText } from '../../src/document/highlight.js';
import { plainText } from '../../src/syntax/markup/walk.js';
import { libraryFile, link } from '../support/linked.js';

async function assemble(text, view = 'full') {
  const file = libraryFile('A.v', 'A', text);
  const { page, diagnostics } = await (await link([file])).assemble(file, view);
  return { ...page, diagnostics };
}

const sketch = (blocks) =>
  blocks.map((block) => {
    if (block.kind === 'code') return block.chunks.map(({ tokens }) => codeText(tokens)).join('');
    return block.kind === 'details' ? { [block.summary]: sketch(block.blocks) } : `<${block.kind}>`;
  });
const shown = async (text, view) => sketch((await assemble(text, view)).blocks);

test('the full view keeps the layout, and prose cuts the code even inside a sentence', async () => {
  const code = '  Definition a :=\t1. (* one *)\n\n\n  Check a.';
  expect(await shown(`${code}\nInductive t :=\n| A (** first *)\n| B.\n`)).toEqual([
    `${code}\nInductive t :=\n| A`,
    '<prose>',
    '| B.',
  ]);
});

test('-g closes the gap that a proof leaves, and spares show and details regions', async () => {
  const text = `Lemma a : True.\nProof.\n  (** Why. *)\n  exact I.\nQed.\n\n  Lemma b : True. Proof. exact I. Qed. Lemma c : True.
(* begin show *) exact I. Qed. (* end show *)
(* begin details : More *)\nGoal True. trivial. Qed.\n(* end details *)\n`;
  expect(await shown(text, 'gallina')).toEqual([
    'Lemma a : True.\n\n  Lemma b : True. Lemma c : True.\nexact I. Qed.',
    { More: ['Goal True. trivial. Qed.'] },
  ]);
});

test("-l drops what sets things up, whatever its prefix, and keeps a plugin's commands", async () => {
  const text =
    'From A Require B.\n#[local] Hint Resolve x : core.\nLocal Open Scope s.\nSet Implicit Arguments.\nmlock Definition k := 0.\nLtac t := idtac.\nNotation n := 0.\n';
  expect(await shown(text, 'light')).toEqual(['mlock Definition k := 0.\nNotation n := 0.']);
});

test('a hide region that is never closed takes the rest of the file, with a warning', async () => {
  const { blocks, diagnostics } = await assemble('Check 0.\n(* begin hide *)\nCheck 1.\n');
  expect([sketch(blocks), diagnostics]).toEqual([
    ['Check 0.'],
    [expect.objectContaining({ location: expect.objectContaining({ line: 2 }) })],
  ]);
});

test('a printing rule holds from where it stands, for whole tokens only', async () => {
  const { blocks } = await assemble(
    'Check a -> b --> c.\n(** printing a #A# *)\n(** remove printing -> *)\nCheck a -> ab.\n',
  );
  const ruled = blocks.flatMap(({ chunks }) =>
    chunks.flatMap(({ tokens }) => tokens.filter(({ printing }) => printing)),
  );
  expect(ruled.map(({ text, printing }) => [text, printing.html ?? printing.unicode])).toEqual([
    ['->', '→'],
    ['a', 'A'],
  ]);
});

test("headings get distinct anchors that are no definition's", async () => {
  const { blocks } = await assemble('(** * Push *)\nDefinition push := 0.\n(** * Two words! *)\n(** * Two words *)\n');
  const headings = blocks.flatMap((block) => block.blocks ?? []);
  expect(headings.map(({ anchor, label }) => `${anchor} ${label}`)).toEqual([
    'push-1 lab1',
    'two-words lab2',
    'two-words-1 lab3',
  ]);
});

test('an entry has its own words and its own comment', async () => {
  const { entries } = await assemble(`(** * Shapes

    A shape.

    More. *)
Inductive shape :=
| Dot (** No size. *)
(** Has a length. *)
| Line (n : nat) | Box : nat -> shape.
Record size := { wide : nat; high : list (nat) }.
`);
  expect(
    entries
      .filter(({ name }) => !name.includes('_'))
      .map(({ name, statement, summary }) => [name, codeText(statement).split('\n')[0], plainText(summary, codeText)]),
  ).toEqual([
    ['shape', 'Inductive shape :=', 'A shape.'],
    ['Dot', 'Dot', 'No size.'],
    ['Line', 'Line (n : nat)', 'Has a length.'],
    ['Box', 'Box : nat -> shape', ''],
    ['size', 'Record size := { wide : nat; high : list (nat) }.', ''],
    ['wide', 'wide : nat', ''],
    ['high', 'high : list (nat)', ''],
  ]);
});

test('a star prints as a product only in a term', async () => {
  const { blocks } = await assemble('Goal 2 * 3 = 6.\n  * simpl in *. auto with *.\nQed.\n');
  const stars = blocks[0].chunks.flatMap(({ tokens }) => tokens).filter(({ printing }) => printing);
  expect(stars.map(({ text }) => text)).toEqual(['*']);
});

test("an example loses its comment's indentation", async () => {
  const { blocks } = await assemble('(** Here:\n    ```coq\n    Check\n      0.\n    ```\n*)\n');
  expect(sketch(blocks[0].blocks[1].example)).toEqual(['Check\n  0.']);
});

test('a theorem that is shown is marked as admitted even if its proof is hidden, and a hidden axiom leaves a mark in its place', async () => {
  const text =
    'Lemma a : False.\n(* begin hide *)\nAdmitted.\n(* end hide *)\nAxiom b : False. (* .none *)\nLemma c : False.\nAdmitted.\n';
  expect(await shown(text)).toEqual(['Lemma a : False.', '<note>', '<note>', 'Lemma c : False.\nAdmitted.', '<note>']);
  expect(await shown('Axiom d : (* begin hide *) False. (* end hide *)')).toEqual(['Axiom d :', '<note>']);
});

test('a details region may begin or end inside a hide region', async () => {
  const hidden = (text) => `(* begin hide *) ${text} (* end hide *)`;
  const [begin, end] = ['(* begin details : More *)', '(* end details *)'];
  expect(await shown(`${begin} Check 1. ${hidden(`Check 2. ${end}`)} Check 3.`)).toEqual([
    { More: ['Check 1.'] },
    'Check 3.',
  ]);
  expect(await shown(`${begin} ${hidden('(* begin details : Secret *)')} Check 1. ${end} Check 2. ${end}`)).toEqual([
    { More: [{ '': ['Check 1.'] }, 'Check 2.'] },
  ]);
  expect(
    await shown(`Check 1. ${hidden(`${begin} ${begin} Check 2. ${end} ${end}`)} Check 3. ${hidden(begin)}`),
  ).toEqual(['Check 1. Check 3.']);
});

test('the longest printing rule that stands whole applies, from its directive to its removal', async () => {
  const { blocks } = await assemble(`Check (ab, abc).
(** printing ab #1# *) (** printing abc #2# *) (** printing ${'z'.repeat(201)} #3# *)
Check (ab, abc, abcd, ${'z'.repeat(201)}). (** remove printing ab *) Check (ab, abc).`);
  const ruled = blocks[0].chunks.flatMap(({ tokens }) => tokens).filter(({ printing }) => printing);
  expect(ruled.map(({ text, printing }) => `${text}=${printing.html}`)).toEqual(['ab=1', 'abc=2', 'abc=2']);
});

test('a comment that names a hidden declaration goes, a short name counting only as code', async () => {
  const text = `(* on [a] *)\n\nLocal Definition a := 0.\n(* a remark *)\n\nLocal Definition helper := 0.
(* uses helper *)\nCheck 0.\n(* a query *)\nCheck 1.`;
  expect((await shown(text, 'interface')).join().match(/\(\*.*?\*\)/g)).toEqual(['(* a remark *)', '(* a query *)']);
});

test('each word that opens an obligation is coloured as a command', async () => {
  const { blocks } = await assemble('Program Definition a : nat := _.\nNext Obligation. exact Next. Defined.\n');
  const tokens = blocks[0].chunks.flatMap(({ tokens }) => tokens);
  expect(tokens.filter(({ text }) => text === 'Next').map(({ style }) => style)).toEqual(['command', 'name']);
});
