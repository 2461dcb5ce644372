import { expect, it } from 'vitest';
import { input, inspect } from './project.js';

const base = `
Ltac crush := auto.
Local Ltac private := idtac.
Module Extra. Ltac finish := idtac. End Extra.
Section S. Ltac passing := idtac. End S.
Tactic Notation "invert" hyp(H) := inversion H.
Tactic Notation "invert" hyp(H) "as" simple_intropattern(p) := inversion H as p.
Tactic Notation "destruct" "all" "/=" := idtac.
Tactic Notation (at level 3) "twice" tactic(t) := t; t.
Ltac2 shout () := ().
Ltac ping := pong with pong := idtac.
`;

/** A glob has no line about tactics, so an empty one serves. */
function linkOf(place, header = 'Require Import L.Base.') {
  const files = [
    input('Base.v', base, []),
    input('Exports.v', 'From L Require Export Base.', []),
    input('Imports.v', 'Require Import Base.', []),
    input('Use.v', `${header} ${place.replace(/[«»]/g, '')}`, []),
  ];
  return inspect(files).link(place);
}
const inProof = (script) => `Goal True. ${script}. Qed.`;

it.each([
  '«crush»',
  'intros; «crush»',
  'split; [ idtac | «crush» ]',
  'split; [> «crush» .. ]',
  'try repeat («crush»; idtac)',
  'first [ fail | «crush» ]',
  'fail || «crush»',
  'do 2 «crush»',
  '1-2: «crush»',
  'all: «crush»',
  'Time «crush»',
  '- «crush»',
  'assert (H : True) by «crush»',
  'intuition «crush»',
  'twice «crush»',
  'tryif fail then idtac else «crush»',
  'let x := fresh in «crush»',
  'match goal with | H : _ |- _ => fail | |- _ => «crush» end',
  'exact ltac:(«crush»)',
  '«Base.crush»',
])('links the tactic in %s', (script) => expect(linkOf(inProof(script))).toBe('Base#crush'));

it.each([
  'Goal True. Proof with «crush». idtac... Qed.',
  'Ltac mine := idtac; «crush».',
  'Ltac «crush» ::= idtac.',
  '#[export] Hint Extern 1 (_ = _) => «crush» : core.',
  'Obligation Tactic := «crush».',
  'Definition d : nat := ltac:(«crush»).',
])('links the tactic in %s', (text) => expect(linkOf(text)).toBe('Base#crush'));

it.each([
  inProof('apply «crush»'),
  inProof('intros [x | «crush»]'),
  inProof('destruct x as («crush» & y)'),
  inProof('auto with «crush»'),
  inProof('rewrite H in «crush»'),
  inProof('pose (x := «crush»)'),
  inProof('exact (match x with 0 => «crush» | _ => 0 end)'),
  inProof('exact [a; «crush»]'),
  inProof('match goal with |- «crush» => idtac end'),
  inProof('let crush := idtac in «crush»'),
  'Ltac mine crush := «crush».',
  'Ltac mine := fun crush => «crush».',
  'Tactic Notation "mine" tactic(crush) := «crush».',
  'Definition d := «crush».',
  '#[export] Hint Extern 1 => idtac : «crush».',
])('does not take a term, a hypothesis or a bound name for a tactic in %s', (text) => {
  expect(linkOf(text)).toBeUndefined();
});

it.each([
  ['Require Import L.Exports.', '«crush»', 'Base#crush'],
  ['Require Import L.Imports.', '«crush»', undefined],
  ['Require L.Base.', '«crush»', undefined],
  ['Require L.Base. Import Base.', '«crush»', 'Base#crush'],
  ['From Other Require Import Base.', '«crush»', undefined],
  ['Require Import(notations) L.Base.', '«crush»', undefined],
  ['Require Import -(notations) L.Base.', '«crush»', 'Base#crush'],
  ['Module M. Require Import L.Base. End M.', '«crush»', undefined],
  ['Require Import L.Base. Ltac crush := fail.', '«crush»', 'Use#crush'],
  ['Ltac crush := fail. Require Import L.Base.', '«crush»', 'Base#crush'],
  ['Require Import L.Base.', '«private»', undefined],
  ['Require Import L.Base.', '«passing»', undefined],
  ['Require Import L.Base.', '«finish»', undefined],
  ['Require Import L.Base.', '«Extra.finish»', 'Base#Extra.finish'],
  ['Require Import L.Base. Import Extra.', '«finish»', 'Base#Extra.finish'],
  ['Require Import L.Base. Module M. Include Extra. End M. Import M.', '«finish»', 'Base#Extra.finish'],
  ['Require Import L.Base.', '«pong»', 'Base#pong'],
  ['Require Import L.Base.', '«shout» ()', 'Base#shout'],
])('after %s, %s links to %s', (header, script, target) => expect(linkOf(inProof(script), header)).toBe(target));

it.each([
  ['«invert» H; auto', 'Base#invert'],
  ['«invert» H as [a | b]', 'Base#invert-2'],
  ['«destruct» all/=', 'Base#destruct'],
  ['«destruct» n', undefined],
  ['«twice» auto with core', 'Base#twice'],
])('links %s to the tactic notation that fits it: %s', (script, target) =>
  expect(linkOf(inProof(script))).toBe(target),
);

it('keeps Ltac and Ltac2 apart', () => {
  expect(linkOf('Ltac2 mine () := «shout» ().')).toBe('Base#shout');
  expect(linkOf('Ltac mine := «shout».')).toBeUndefined();
});

it('labels a tactic notation by its pattern', () => {
  const { definition } = inspect([input('Base.v', base)]);
  expect(definition('Base#invert-2')).toMatchObject({ kind: 'tactic', label: 'invert _ as _' });
});
