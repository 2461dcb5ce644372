import { describe, expect, test } from 'vitest';
import { displayOf, matches } from '../../src/document/display.js';
import { classifyComment } from '../../src/syntax/markup/comments.js';

const read = (text) => classifyComment(text, { start: 0, end: text.length });
const shows = (own, block = []) => {
  const display = displayOf(read(`(* ${own} *)`).flags ?? [], 'apply  lemma.', block);
  return ['in', 'hyps', 'ccls', 'messages'].filter((part) => display[part]).join(' ');
};

describe('flags', () => {
  test.for([
    ['.in .goals', [], 'in hyps ccls'],
    ['.no-in.no-hyps', [], 'ccls messages'],
    ['.out', ['no-in', 'no-hyps'], 'hyps ccls messages'],
    ['.unfold', ['in'], 'in'],
    ['.messages', ['in'], 'in messages'],
    ['-.in', [], 'hyps ccls messages'],
    ['-.s(apply lemma)', [], ''],
    ['-.s{exact*}', [], 'in hyps ccls messages'],
    ['-.s{apply*}.in', [], 'hyps ccls messages'],
  ])('%s in a block with %j shows: %s', ([own, block, expected]) => {
    expect(shows(own, block)).toBe(expected);
  });

  test('may search for text with spaces, brackets and periods', () => {
    expect(read('(* -.g#2.h(f (Nat.succ n) = m) .msg{* [a.b]} *)').flags).toEqual([
      { shows: false, path: { g: { kind: 'name', text: '2' }, h: { kind: 'part', text: 'f (Nat.succ n) = m' } } },
      { shows: true, path: { msg: { kind: 'whole', text: '* [a.b]' } } },
    ]);
  });

  test.for(['.foo', '-.h', '.h#x.type', '.io#a.s(b)', '.msg[lang]=haskell', '.msg.h#x', '-.unfold', 'junk', '.h(open'])(
    'still apply beside %s, which gets a warning',
    (bad) => {
      const comment = `(* .unfold ${bad} -.h#H *)`;
      const { flags, problems } = read(comment);
      expect(flags).toEqual(['unfold', expect.objectContaining({ shows: false })]);
      expect(problems.map(({ start, end }) => comment.slice(start, end))).toEqual([bad]);
    },
  );

  test.for([
    '(* .v files come first *)',
    '(* .in files are made by the build *)',
    '(* -. is subtraction *)',
    '(* ... *)',
  ])('are not what %s has', (comment) => expect(read(comment).kind).toBe('plain'));

  test.for([
    ['H?', 'H1', true],
    ['H?', 'H10', false],
    ['[!A-G]*n', 'IHn', true],
    ['* ++ * = *', 'a ++ b = c', true],
    ['a.c', 'abc', false],
    ['a*a', 'a', false],
    ['[z-a]', 'b', false],
    ['*a*a*a*a*a*a*a*b', 'a'.repeat(5000), false],
  ])('match the pattern %s as a shell does', ([text, subject, expected]) => {
    expect(matches({ kind: 'whole', text }, [subject])).toBe(expected);
  });
});
