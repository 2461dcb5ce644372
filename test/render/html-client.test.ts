import { describe, expect, it } from 'vitest';
import { markHypothesis, markWords, originOf } from '../../src/client/changes.js';
import { createSearch } from '../../src/search/ranking.js';

const shown = (marked) => marked.map(({ text, changed }) => (changed ? `«${text}»` : text)).join('');

describe('what a step changed', () => {
  it.each([
    ['rev (a ++ b) = c', 'rev (a ++ b) = c', 'rev (a ++ b) = c'],
    ['f x + f x = y', 'f (S n) + f (S n) = y', 'f «(S n)» + f «(S n)» = y'],
    ['a = b /\\ c', 'a = b /\\\n  c', 'a = b /\\\n  c'],
    ['forall n, P n', 'P n', 'P n'],
  ])('from %j to %j is marked by words', (before, after, expected) => {
    expect(shown(markWords(after, before))).toBe(expected);
  });

  it('is the whole of a new hypothesis, and a part of one that was there', () => {
    const origin = { name: '', hypotheses: ['n : nat', 'H : n < 1'], conclusion: 'P' };
    const marked = ['n, m : nat', 'H : n < 1', 'E : m = 0'].map((text) => shown(markHypothesis(text, origin)));
    expect(marked).toEqual(['n«, m» : nat', 'H : n < 1', '«E : m = 0»']);
  });

  it('is nothing in a goal that only came into focus', () => {
    const [first, second] = ['P', 'Q'].map((conclusion) => ({ name: '', hypotheses: [], conclusion }));
    expect(originOf({ ...second }, [first, second])).toBe(second);
  });
});

describe('search', () => {
  const lemmas = ['rev_app', 'app_nil', 'mapping', 'App', 'app', 'Stack.push', 'Queue.push', 'length'];
  const search = createSearch([
    {
      href: 'Lib.A.html',
      title: 'Lib.A',
      library: 'Lib.A',
      names: [
        ...lemmas.map((name) => [name, 'lemma', `Lemma ${name} : True.`, '']),
        ['_ +++ _', 'notation', 'Notation "x +++ y" := (join x y).', 'digest'],
        ['comm', 'lemma', 'Lemma comm : n * m = m * n.', ''],
      ],
      passages: [
        ['towers', 'Towers', 1],
        ['~1', 'The discs of Hanoi are moved.', 0],
      ],
    },
  ]);
  const ids = (query) => search(query).map(({ href }) => href.split('#')[1] ?? href);

  it('puts the exact name first, then starts of names, then their parts', () => {
    expect(ids('app')).toEqual(['app', 'App', 'app_nil', 'rev_app', 'mapping']);
  });

  it.each([
    ['Queue.push', 'Queue.push'],
    ['lib.a', 'Lib.A.html'],
    ['app rev', 'rev_app'],
    ['lenght', 'length'],
    ['psuh', 'Stack.push'],
    ['+++', 'digest'],
    ['a +++ b', 'digest'],
    ['n * m', 'comm'],
    ['hanoi discs', '~1'],
    ['towers', 'towers'],
  ])('answers %j with %s', (query, id) => {
    expect(ids(query)[0]).toBe(id);
  });

  it('finds nothing for what is far from everything', () => {
    expect([...ids('zzzzzz'), ...ids('  '), ...ids('(*[')]).toEqual([]);
  });
});
