import { expect, test } from 'vitest';
import { buildSymbolTable } from '../../src/links/symbols.js';
import { createQuoter } from '../../src/snippets/quote.js';
import { input } from '../links/project.js';

function quoted(lines, quote) {
  const files = [input('A.v', lines.join('\n'))];
  return createQuoter(files, buildSymbolTable(files))(quote).code.split('\n');
}

const definition = (name) => ({ kind: 'definition', name, proof: false });
const lemma = (name) => `  Lemma ${name} : True.\n  Proof. exact I. Qed.`;
const [begin, end] = ['  (* begin hide *)', '  (* end hide *)'];

test.for([
  ['starts after a proof', [lemma('a'), begin, lemma('secret'), end, lemma('b')]],
  ['holds several proofs', [begin, lemma('secret'), lemma('secret2'), end, lemma('a'), lemma('b')]],
  [
    'starts inside a proof',
    ['  Lemma a : True.', '  Proof.', begin, '  exact I. Qed.', lemma('secret'), end, lemma('b')],
  ],
])('a module that is quoted without its proofs leaves out a hidden region that %s', ([, body]) => {
  expect(quoted(['Module M.', ...body, 'End M.'], definition('M'))).toEqual([
    'Module M.',
    '  Lemma a : True.',
    '  Lemma b : True.',
    'End M.',
  ]);
});

test('two beginnings may share one end, as on the site', () => {
  const lines = ['(* begin snippet s *)', begin, 'Check 1.', begin, 'Check 2.', end, 'Check 3.', '(* end snippet s *)'];
  expect(quoted(lines, { kind: 'snippet', name: 's' }).filter(Boolean)).toEqual(['Check 3.']);
});

test('what is quoted from inside a hidden region is shown, but for the regions inside it', () => {
  const lines = [begin, 'Module M.', begin, 'Check 1.', end, 'Check 2.', 'End M.', end];
  expect(quoted(lines, definition('M'))).toEqual(['Module M.', 'Check 2.', 'End M.']);
});
