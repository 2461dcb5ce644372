import { expect, it } from 'vitest';
import { parseGlob } from '../../src/links/glob.js';
import { createSnippetLinker } from '../../src/links/snippets.js';
import { temporaryProject } from '../support/project.js';
import { input, inspect } from './project.js';

const project = inspect([
  input(
    'Shop.v',
    'Definition price := 0. Definition size := 0. Inductive coin := Penny. Module Till. Definition cash := 0. End Till.',
  ),
  input('Inner.v', 'Module Test. Definition width := 0. Definition length := 0. End Test. Definition rev := 0.'),
  input('Later.v', 'Require Import L.Shop. (* here *) Definition after := 0.'),
  input('Uses.v', 'Check rev.', parseGlob('R6:8 Coq.Lists.List <> rev def').entries),
]);
const show = (target) => target && `${target.library.replace(/^L\./, '')}#${target.name}`;
const inGuide = project.table.resolveGlobal;
const inComment = (name, example) => project.table.resolveProse('Later.v', 25, name, example);

/** Blocks are separated by ` // `, and may start with `sketch `, `untried ` or `reset `. One name is in «marks». */
function linkIn(text, resolve) {
  const blocks = text.split(' // ').map((block) => {
    const [, option, marked] = /^(?:(sketch|untried|reset) )?(.*)$/.exec(block);
    const standing = option && option !== 'reset' ? option : 'run';
    return { marked, code: marked.replace(/[«»]/g, ''), standing, resets: option === 'reset' };
  });
  const block = blocks.find(({ marked }) => marked.includes('«'));
  const [before, name] = block.marked.split(/[«»]/);
  return show(createSnippetLinker(blocks, resolve).example(block)(name, before.length));
}

const shop = 'Require Import L.Shop.';

it.each([
  [`${shop} Check «price».`, 'Shop#price'],
  [`${shop} // Check «price».`, 'Shop#price'],
  [`${shop} // reset Check «price».`, undefined],
  ['From L Require Import «Shop».', 'Shop#'],
  ['From Other Require Import «Shop».', undefined],
  ['Check «price».', undefined],
  ['Require L.Shop. Check «price».', undefined],
  ['Require L.Shop. Check «Shop.price».', 'Shop#price'],
  [`${shop} Check «cash».`, undefined],
  [`${shop} Import Till. Check «cash».`, 'Shop#Till.cash'],
  [`${shop} Section S. Import Till. // End S. Check «cash».`, undefined],
  ['Require Import L.Inner. Check «rev».', 'Inner#rev'],
  ['Require Import L.Inner List. Check «rev».', undefined],
  [`${shop} Check «price». Definition price := 1.`, 'Shop#price'],
  [`${shop} Definition price := 1. // Check «price».`, undefined],
  [`${shop} Record r := { size : nat }. Check «size».`, undefined],
  [`${shop} Module Till. End Till. Check «Till.cash».`, undefined],
  [`${shop} Definition f size := «size».`, undefined],
  [`${shop} Definition f (a size : nat) := «size».`, undefined],
  [`${shop} Definition f (a : «coin») := a.`, 'Shop#coin'],
  [`${shop} Check fun size => «size».`, undefined],
  [`${shop} Check fun size => size. Check «size».`, 'Shop#size'],
  [`${shop} Check match 1 with S size => «size» | 0 => 0 end.`, undefined],
  [`${shop} Check fun c => match c with «Penny» => 0 end.`, 'Shop#Penny'],
  [`${shop} Goal nat -> nat. intros size. // exact «size».`, undefined],
  [`${shop} Lemma l size : size = 0. Proof. destruct «size».`, undefined],
  [`${shop} Goal nat -> nat. intros size. exact size. Qed. Check «size».`, 'Shop#size'],
  [`${shop} Goal exists n, n = 0. exists «size».`, 'Shop#size'],
  ['sketch Check «width».', 'Inner#Test.width'],
  ['sketch Check «length».', undefined],
  ['sketch Definition width := 1. // sketch Check «width».', undefined],
  [`${shop} // sketch Definition price := 1. // Check «price».`, 'Shop#price'],
  ['untried Check «price».', 'Shop#price'],
  ['untried Require Import List. Check «price».', undefined],
])('in a guide, %s links to %s', (text, target) => expect(linkIn(text, inGuide)).toBe(target));

it.each([
  ['Check «price».', 'Shop#price'],
  ['Check «after».', undefined],
  ['sketch Check «after».', 'Later#after'],
  ['Import Till. Check «cash».', 'Shop#Till.cash'],
  ['Require Import L.Inner. Check «rev».', 'Inner#rev'],
  ['Definition size := 1. Check «size».', undefined],
])('in a comment, %s links to %s', (text, target) => expect(linkIn(text, inComment)).toBe(target));

it('does not link, in the text, what an example defines or the phrase itself binds', () => {
  const linker = createSnippetLinker([{ code: 'Definition width := 1.', standing: 'run', resets: false }], inGuide);
  expect(linker.phrase('width')('width', 0)).toBeUndefined();
  expect(show(linker.phrase('price')('price', 0))).toBe('Shop#price');
  expect(linker.phrase('fun price => price')('price', 13)).toBeUndefined();
});

it('links the examples of a site by their own scope, and keeps Ltac2 apart in what is stored', async () => {
  const fence = (code) => `\n\`\`\`coq\n${code}\n\`\`\`\n`;
  const site = temporaryProject(
    {
      'A.v': `Module Till. Definition cash := 0. Definition width := 0. End Till.
              (** Of [nat]:${fence('Import Till. Definition twice width := cash + width.')}*)
              Definition zero : nat := 0.
              From Ltac2 Require Import Ltac2. Ltac2 same x := x. Ltac2 one () := Int.neg (same 1).`,
      'README.md': fence('Record shelf := { width : nat }.') + fence('Definition get := width.'),
    },
    { goals: false },
  );
  expect((await site.build()).errors).toEqual([]);
  expect(site.links('Lib.A.html', 'cash')).toContain('#Till.cash');
  expect(site.links('Lib.A.html', 'same')).toContain('#same');
  expect(site.page('Lib.A.html')('main p a[href$="#nat"]')).toHaveLength(1);
  expect([...site.links('Lib.A.html', 'width'), ...site.links('index.html', 'width')]).toEqual([]);
}, 60_000);
