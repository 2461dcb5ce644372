import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { selectChecker } from '../../src/checker/select.js';
import { packTypes } from '../../src/patterns/packed.js';
import { createPatternSearch, looksLikePattern } from '../../src/patterns/search.js';
import { filterSyntax, mergeSyntax, readSyntax, syntaxQuestions } from '../../src/patterns/syntax.js';
import { compile, lacksEmbeddedCoq, printed } from '../support/checker.js';
import { sharedFolder } from '../support/folder.js';
import { lacksNativeCoq } from '../support/tools.js';

const definitions = [
  'Open Scope list_scope.',
  'Parameter size : forall {A : Type}, list A -> nat.',
  'Parameter rev : forall {A : Type}, list A -> list A.',
  'Parameter every : forall {A : Type}, (A -> Prop) -> list A -> Prop.',
  'Parameter even : nat -> bool.',
  'Parameter holds : bool -> Prop.',
  'Coercion holds : bool >-> Sortclass.',
  'Parameter shift : bool -> bool.',
  'Declare Scope bit_scope.',
  'Delimit Scope bit_scope with bit.',
  'Notation "x + y" := (xorb x y) : bit_scope.',
  'Notation "[ x ; .. ; y ]" := (cons x .. (cons y nil) ..).',
  'Notation "∀ x .. y , P" := (forall x, .. (forall y, P) ..) (at level 200, x binder, y binder).',
  `Notation "[ 'all' x <- s | P ]" := (every (fun x => P) s) (at level 0, x name).`,
  'Infix "xor" := xorb (at level 50).',
  'Notation twice x := (x + x).',
  'Notation reverse := rev.',
];

const statements = {
  size_app: 'forall s t : list nat, size (s ++ t) = size s + size t',
  size_rev: 'forall s : list nat, size (rev s) = size s',
  rev_short: 'forall s : list nat, size s <= 1 -> rev s = s',
  rev_pair: 'rev [1; 2] = [2; 1]',
  add_zero: 'forall n, n + 0 = n',
  add_other: 'forall n m, n + 0 = m',
  add_comm: 'forall n m, n + m = m + n',
  even_double: 'forall n, even (n + n) -> True',
  shift_xor: 'forall a b, shift (a + b)%bit = a',
  all_small: 'forall s, [all x <- s | x <= 3]',
  has_triple: 'exists a b : nat, (a, b, 0) = (b, a, 0)',
};

it('takes everything but one plain name for a pattern', () => {
  expect(['_', '?x', 'a + b', '"comm"', 'rev map', 'n.+1', '(f)'].filter(looksLikePattern)).toHaveLength(7);
  expect(['', 'rev', 'Nat.', " Nat.add_0_r' ", 'αβ'].filter(looksLikePattern)).toEqual([]);
});

describe.skipIf(lacksNativeCoq() && lacksEmbeddedCoq())('search by pattern', () => {
  const names = Object.keys(statements);
  const scratch = sharedFolder();
  let syntax, types, search;

  beforeAll(async () => {
    const { checker } = await selectChecker(lacksNativeCoq() ? 'embedded' : 'native');
    const questions = [...syntaxQuestions, 'About twice.', 'About reverse.', ...names.map((name) => `Check ${name}.`)];
    const sentences = [
      ...definitions,
      ...Object.entries(statements).map(([name, type]) => `Axiom ${name} : ${type}.`),
      ...['Set Printing All.', 'Set Printing Width 100000.', 'Set Printing Depth 100000.'],
      ...questions,
    ];
    const { answers, rejection } = await compile(checker, sentences, { scratch, voPath: `${scratch}/File.vo` });
    await checker.close();
    expect(rejection).toBeUndefined();
    const texts = answers.slice(-questions.length).map(printed);
    syntax = readSyntax(texts.splice(0, syntaxQuestions.length), texts.splice(0, 2));
    types = packTypes(texts.map((text) => text.slice(text.indexOf(':') + 1)));
    search = createPatternSearch(mergeSyntax([syntax]), [{ library: 'Lib.File', names, types }]);
  });

  const found = (query, limit) => {
    const { matches, problem } = search(query, limit);
    return problem ?? matches.map(({ name }) => names[name]);
  };

  it.each([
    ['leaves out implicit arguments', 'size (_ ++ _)', 'size_app'],
    ['takes a named hole for the same term each time', '?x + 0 = ?x', 'add_zero'],
    ['follows precedence', '_ -> rev _ = _', 'rev_short'],
    ['takes one constant', 'even', 'even_double'],
    ['takes several constants', 'rev size', 'rev_short size_rev'],
    ['takes a part of the name in quotes', 'size "app"', 'size_app'],
    ['takes a word that is no constant for a part of the name', '(_ + _) comm', 'add_comm'],
    ['takes such a word after a pattern without brackets', '_ + _ = _ comm', 'add_comm'],
    ['takes a notation in quotes', '"++"', 'size_app'],
    ['leaves out what is negated', 'rev -size', 'rev_pair'],
    ['takes the whole command', 'Search (size _ = _) -"app" inside File.', 'size_rev'],
    ['takes alternatives', '[even | shift]', 'even_double shift_xor'],
    ['looks only at hypotheses', 'hyp:size', 'rev_short'],
    ['sees the head through a coercion', 'headhyp:even', 'even_double'],
    ['skips a coercion', 'even _ -> _', 'even_double'],
    ['expands an abbreviation', 'twice _ -"add" -"size"', 'even_double'],
    ['keeps implicit arguments under an abbreviation', 'size (reverse _)', 'size_rev'],
    ['reads recursive notations', '[_; 2]', 'rev_pair'],
    ['reads an operator that is a word', '_ xor _', 'shift_xor'],
    ['reads tuples', '(_, _, 0)', 'has_triple'],
    ['reads binders', '∀ a b : nat, a + b = b + a', 'add_comm'],
    ['reads the binders of exists', 'exists a b, (a, b, _) = _', 'has_triple'],
    ['reads a notation that binds a name', '[all y <- _ | y <= _]', 'all_small'],
    ['takes all arguments after @', '@rev nat (_ :: _)', 'rev_pair'],
    ['takes a function without its last arguments', 'every (fun _ => _ <= _)', 'all_small'],
    ['follows a scope key', '(_ + _)%bit', 'shift_xor'],
    ['tries other scopes when those in force find nothing', 'shift (_ + _)', 'shift_xor'],
    ['keeps to the scopes in force otherwise', '(_ + _) -"add"', 'even_double size_app'],
  ])('%s', (_, query, expected) => expect(found(query).sort().join(' ')).toBe(expected));

  it('gives the smallest statements first, up to the limit', () => {
    expect(found('size', 2)).toEqual(['size_rev', 'rev_short']);
  });

  it.each([
    ['size (_ ++ _', 'The bracket “(” is not closed.'],
    ['_ ⊗ _', 'No notation has the symbol “⊗”.'],
    ['_ +++ _', 'No notation has the symbol “+++”.'],
    ['_ +', 'The pattern is not finished: something must follow “+”.'],
    ['sise (_ ++ _)', 'No statement mentions “sise”, and nothing defines it.'],
    ['(_ + _)%nope', 'No scope has the key “%nope”.'],
    ['"comm', 'A quotation mark is not closed.'],
  ])('says why it cannot read %s', (query, problem) => expect(found(query)).toBe(problem));

  it('tells constants of one name apart, and knows one constant by two names', () => {
    const library = (name, declared) => ({
      library: name,
      names: Object.keys(declared),
      types: packTypes(Object.values(declared)),
    });
    const libraries = [
      library('A', { add: 'T', own: 'P (add x)', other: 'P (Z.add x)' }),
      library('B', { qualified: 'P (A.add x)' }),
      library('C', { both: 'P (le x) (Z.le x)' }),
      library('D', { bare: 'P (le x)' }),
    ];
    const among = (query) =>
      createPatternSearch(syntax, libraries)(query).matches.map(({ library, name }) => libraries[library].names[name]);
    expect(among('add')).toEqual(['own', 'qualified']);
    expect(among('A.add')).toEqual(['own', 'qualified']);
    expect(among('Z.le')).toEqual(['both']);
    expect(among('Z.add')).toEqual(['other']);
  });

  it('drops the syntax that mentions a hidden name', () => {
    const hidden = ['every', 'holds', 'twice'];
    const kept = JSON.stringify(filterSyntax(syntax, (name) => !hidden.includes(name)));
    expect(hidden.filter((name) => JSON.stringify(syntax).includes(name))).toEqual(hidden);
    expect(hidden.filter((name) => kept.includes(name))).toEqual([]);
    expect(kept).toContain('xorb');
  });

  it('merges in any order, without repeats', () => {
    const part = filterSyntax(syntax, (name) => name !== 'every');
    expect(mergeSyntax([part, syntax, syntax])).toEqual(mergeSyntax([syntax, part]));
  });

  it('answers any text', () => {
    const words = '_ ?x ( ) [ ] { } | ; , + - = -> ++ % @ : " 0 12 size rev twice forall fun => ∀ x head: inside'.split(
      ' ',
    );
    const tokens = fc.array(fc.constantFrom(...words), { maxLength: 12 }).map((some) => some.join(' '));
    const answers = (query) => /^(matches|problem)$/.test(Object.keys(search(query)).join());
    const examples = [['('.repeat(5000)], [`${'twice ('.repeat(40)}_${')'.repeat(40)}`], [`${'_ + '.repeat(70)}_`]];
    fc.assert(fc.property(fc.oneof(tokens, fc.string({ unit: 'binary' })), answers), {
      seed: 1,
      numRuns: 500,
      examples,
    });
  });
});
