import { expect, it } from 'vitest';
import { parseGlob } from '../../src/links/glob.js';
import { input, inspect } from './project.js';

const sizeOf = '(* size *) Definition size_of (empty : list nat) := 0.';
const project = inspect([
  input('Lists.v', 'Definition empty := 0. Definition same := 0. Local Definition helper := 0. Ltac crush := idtac.'),
  input('Maps.v', 'Definition lookup := 0. Definition same := 1.'),
  input('Far.v', 'Definition distant := 0. Module F (X : T). Definition made := 0. End F. Module R := F Y.'),
  input('list.v', ''),
  input(
    'Main.v',
    `(* top *) Require Import L.Lists L.Maps.
     Module Stack. (* stack *) Definition push := 0. Definition peek := 0. End Stack.
     Module Queue. (* queue *) Definition push := 1. End Queue.
     Section S. Variable item : Type. (* section *) Definition last := 0. End S. (* bottom *)`,
  ),
  input(
    'Size.v',
    `Require Import L.Lists. ${sizeOf} (* after *)`,
    parseGlob('binder 55:59 <> empty:1\nR63:66 Coq.Init.Datatypes <> list ind').entries,
  ),
]);

it.each([
  ['top', 'empty', 'Lists#empty'],
  ['top', 'crush', 'Lists#crush'],
  ['top', 'last', 'Main#last'],
  ['top', 'peek', 'Main#Stack.peek'],
  ['top', 'Stack', 'Main#Stack'],
  ['top', 'same', undefined],
  ['top', 'Maps.same', 'Maps#same'],
  ['top', 'push', undefined],
  ['top', 'helper', undefined],
  ['top', 'distant', undefined],
  ['top', 'Far.distant', 'Far#distant'],
  ['top', 'L.Far.R.made', 'Far#F.made'],
  ['top', 'Far', 'Far#'],
  ['top', 'L.Maps', 'Maps#'],
  ['top', 'list', undefined],
  ['top', 'L.list', 'list#'],
  ['top', 'item', undefined],
  ['top', 'constructor', undefined],
  ['stack', 'push', 'Main#Stack.push'],
  ['queue', 'push', 'Main#Queue.push'],
  ['section', 'item', 'Main#S.item'],
  ['bottom', 'peek', undefined],
  ['bottom', 'Queue.push', 'Main#Queue.push'],
  ['size', 'empty', undefined],
  ['after', 'empty', 'Lists#empty'],
])('in the comment "%s", [%s] means %s', (comment, name, target) => {
  expect(project.prose(`(* «${comment}» *)`, name)).toBe(target);
});

/** A file whose glob cites each of `cited`, given as `library path name kind`, where its name is last written. */
function citing(path, text, ...cited) {
  const lines = cited.map((each) => {
    const name = each.split(' ')[2];
    const start = text.lastIndexOf(name);
    return `R${start}:${start + name.length - 1} ${each}`;
  });
  return input(path, text, parseGlob(lines.join('\n')).entries);
}

const namesakes = inspect([
  input('Sig.v', 'Module Type T. Parameter weight : nat. End T. Definition rev := 0. Definition own := 0.'),
  citing(
    'Mods.v',
    `Require Import L.Sig. Module Type A. Parameter rank : nat. End A. (* between *)
     Module B. (* sibling *) End B.
     Module C. Definition rank := 0. Definition weight := 0. Definition sole := 0. Definition max := 0. End C.
     Require Import List. (* imported *) Check (rev, nat, left, add).`,
    'Coq.Lists.List <> rev def',
    'Coq.Init.Datatypes <> nat ind',
    'Coq.Init.Specif <> left constr',
    'Coq.Init.Nat <> add def',
  ),
  input('Quiet.v', '(* quiet *)', []),
]);

it.each([
  ['between', 'rank', undefined],
  ['between', 'weight', undefined],
  ['between', 'max', undefined],
  ['between', 'sole', 'Mods#C.sole'],
  ['sibling', 'sole', undefined],
  ['between', 'rev', 'Sig#rev'],
  ['imported', 'rev', 'Coq.Lists.List#rev'],
  ['imported', 'own', 'Sig#own'],
  ['imported', 'nat', 'Coq.Init.Datatypes#nat'],
  ['imported', 'Datatypes.nat', 'Coq.Init.Datatypes#nat'],
  ['imported', 'Z.add', undefined],
  ['imported', 'left', undefined],
  ['quiet', 'nat', undefined],
])('among namesakes, in the comment "%s", [%s] means %s', (comment, name, target) => {
  expect(namesakes.prose(`(* «${comment}» *)`, name)).toBe(target);
});

it.each([
  ['distant', 'Far#distant'],
  ['peek', 'Main#Stack.peek'],
  ['push', undefined],
  ['Queue.push', 'Main#Queue.push'],
  ['L.Main.Queue.push', 'Main#Queue.push'],
  ['R.made', 'Far#F.made'],
  ['Maps', 'Maps#'],
  ['item', undefined],
  ['X', undefined],
])('in a guide, %s means %s', (name, target) => expect(project.global(name)).toBe(target));
