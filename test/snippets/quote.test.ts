import { expect, test } from 'vitest';
import { createQuoter } from '../../src/snippets/quote.js';
import { definitionsInScopes } from '../../src/summary/project.js';
import { libraryFile, link } from '../support/linked.js';

async function quoted(lines, quote) {
  const file = libraryFile('A.v', 'A', lines.join('\n'));
  const linked = await link([file]);
  const quoter = createQuoter([{ ...file, parsed: (await linked.textOf('A.v')).parsed }], {
    definitionsOf: (path) => definitionsInScopes(linked.index.files.get(path)),
    symbolsOf: (path) => linked.symbolsOf(path),
  });
  return (await quoter(quote)).code.split('\n');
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
])('a module that is quoted without its proofs leaves out a hidden region that %s', async ([, body]) => {
  expect(await quoted(['Module M.', ...body, 'End M.'], definition('M'))).toEqual([
    'Module M.',
    '  Lemma a : True.',
    '  Lemma b : True.',
    'End M.',
  ]);
});

test('two beginnings may share one end, as on the site', async () => {
  const lines = ['(* begin snippet s *)', begin, 'Check 1.', begin, 'Check 2.', end, 'Check 3.', '(* end snippet s *)'];
  expect((await quoted(lines, { kind: 'snippet', name: 's' })).filter(Boolean)).toEqual(['Check 3.']);
});

test('what is quoted from inside a hidden region is shown, but for the regions inside it', async () => {
  const lines = [begin, 'Module M.', begin, 'Check 1.', end, 'Check 2.', 'End M.', end];
  expect(await quoted(lines, definition('M'))).toEqual(['Module M.', 'Check 2.', 'End M.']);
});
