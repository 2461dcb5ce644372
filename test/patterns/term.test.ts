import { expect, it } from 'vitest';
import { packTypes, pickTypes, typeAt } from '../../src/patterns/packed.js';
import { parseTerm } from '../../src/patterns/term.js';

const global = (name, explicit = false) => ({ kind: 'global', name, explicit });
const variable = (level) => ({ kind: 'variable', level });

it('tells variables from globals by scope, and numbers them from the outside', () => {
  expect(parseTerm('forall x y : x, @f y x')).toMatchObject({
    type: global('x'),
    body: { body: { kind: 'application', head: global('f', true), args: [variable(1), variable(0)] } },
  });
});

it('keeps no names of variables', () => {
  const text = (x, y) =>
    `forall {${x} : T}, let ${y} : T := ${x} in (fix ${x} (${y} : T) {struct ${y}} : T :=
       match ${y} as ${x} return P ${x} with | O => ${y} | S ${y} => ${x} ${y} end) ${y}`;
  expect(parseTerm(text('a', 'b'))).toEqual(parseTerm(text('c', 'd')));
  expect(parseTerm('fun a b : T => a')).not.toEqual(parseTerm('fun a b : T => b'));
});

it('reads a primitive projection as an application, and leaves out universes', () => {
  expect(parseTerm('f@{u v} r.(@p A) Type@{max(u,v)}')).toEqual(parseTerm('f (@p A r) Type'));
});

it('survives terms that are too deep, too wide or cut off', () => {
  const many = 20_000;
  const texts = [
    'S ('.repeat(many) + 'O' + ')'.repeat(many),
    'forall x : T, '.repeat(many) + 'x',
    'f' + ' x'.repeat(many),
  ];
  for (const text of [...texts, 'match (', '']) {
    expect(JSON.stringify(typeAt(packTypes([text]), 0))).toBe(JSON.stringify(parseTerm(text)));
  }
});

it('stores equal types once, and picks types without a trace of the others', () => {
  const texts = ['forall n : nat, P n', 'secret (O : nat)', 'forall m : nat, P m'];
  const packed = packTypes(texts);
  expect(packed.roots[0]).toBe(packed.roots[2]);
  expect(typeAt(packed, 1)).toEqual(parseTerm(texts[1]));
  expect(pickTypes(packed, [2])).toEqual(packTypes([texts[2]]));
});
