import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { utf8Offsets } from '../../src/source/position.js';
import { sourceOfText } from '../../src/source/source.js';
import { lex } from '../../src/syntax/lexer.js';
import { isTrivia } from '../../src/syntax/tokens.js';
import { parseFile } from '../../src/syntax/outline.js';
import { composeStep, trace, traceExactly } from '../../src/syntax/script.js';
import { temporaryFolder } from '../support/folder.js';
import { lacksProgram } from '../support/tools.js';

const writtenStep = (file, sentence) => composeStep(file, sentence, [{ ...sentence, file }]);

const parse = (text) => parseFile(sourceOfText('A.v', text));
const textsOf = (text, spans) => spans.map(({ start, end }) => text.slice(start, end));

describe('the lexer', () => {
  it.each([
    ["List.map x' α₁.β x²", ['List.map', "x'", 'α₁.β', 'x', '²']],
    ['p.(f) p.1 1.5 0x1F', ['p', '.', '(', 'f', ')', 'p', '.', '1', '1.5', '0x1F']],
    ['"a""(*" (* "*)" (* b *) *) c', ['"a""(*"', 'c']],
    ['#[a] := <: .. 𝔸 😀', ['#[', 'a', ']', ':=', '<:', '..', '𝔸', '😀']],
    ['lp:{{ a. {{ b }} " }} c', ['lp:{{ a. {{ b }} " }}', 'c']],
  ])('splits %s', (text, expected) => {
    expect(
      textsOf(
        text,
        lex(text)
          .tokens.slice()
          .filter((token) => !isTrivia(token)),
      ),
    ).toEqual(expected);
  });

  it.each([
    ['a.\n (* (* *)', 'This comment is never closed.'],
    ['a.\n (* " *)', 'lone double quote'],
    ['a.\n "b""', 'This string is never closed.'],
  ])('reports %j at its opening', (text, message) => {
    expect(parse(text).diagnostics).toMatchObject([
      { message: expect.stringContaining(message), location: { line: 2, start: 1 } },
    ]);
  });
});

describe('the splitter', () => {
  it('is not misled by comments before a brace or a notation', () => {
    const gap = ' (* c *)'.repeat(30);
    const text = `Notation${gap} "a +. b" := (a + b). Check 1 +. 2. 1,${gap} 2: { Qed.`;
    expect(parse(text).sentences.map(({ end }) => text.slice(end - 3, end))).toEqual(['b).', ' 2.', ': {', 'ed.']);
  });

  const script = [
    '(* é *)',
    'Require Import String.',
    'Notation "[[ x ; .. ; y ]]" := (cons x .. (cons y nil) ..).',
    'Notation "a +. b" := (a + b) (at level 50).',
    '#[local] Definition α := (1 +. 2, "a. b"%string (* c. *)).',
    'Goal (True /\\ True) /\\ True /\\ True.',
    'Proof with auto.',
    'split.',
    '2 : {',
    'split...',
    '}',
    '--',
    'refine (conj ?[x] _).',
    '[x]: {',
    'exact I.',
    '}',
    '*',
    '{',
    'all: auto.',
    '}',
    'Time Qed.',
  ];
  const text = script.join(' ');

  it('ends sentences at periods, bullets and braces', () => {
    expect(textsOf(text, parse(text).sentences)).toEqual(script.slice(1));
  });

  it.skipIf(lacksProgram('coqc'))('agrees with coqc -time', () => {
    const output = execFileSync('coqc', ['-time', 'A.v'], { cwd: temporaryFolder({ 'A.v': text }), encoding: 'utf8' });
    const offset = utf8Offsets(text);
    const spans = [...output.matchAll(/^Chars (\d+) - (\d+)/gm)].map(([, start, end]) =>
      text.slice(offset(+start), offset(+end)),
    );
    expect([...new Set(spans)]).toEqual([...new Set(script.slice(1))]);
  });

  it('keeps a last sentence that lacks its period', () => {
    expect(parse('a. b (* c *)').sentences).toMatchObject([{ complete: true }, { start: 3, end: 4, complete: false }]);
  });
});

describe('a step', () => {
  const file = parse('Check (* c *)\n  f (* d *)"a  b".');
  const [sentence] = file.sentences;

  it('has no comments and single spaces, and traces back to the source', () => {
    const step = writtenStep(file, sentence);
    expect(step.text).toBe('Check f "a  b".');
    expect(textsOf(file.source.text, [traceExactly(step, { start: 6, end: 14 })])).toEqual(['f (* d *)"a  b"']);
  });

  it('traces added text to the whole sentence', () => {
    const step = composeStep(file, sentence, ['Fail ', { file, start: 0, end: 5 }, '.']);
    expect([step.text, traceExactly(step, { start: 0, end: 4 })]).toEqual(['Fail Check.', undefined]);
    expect(trace(step, { start: 0, end: 4 })).toMatchObject({ start: 0, end: sentence.end });
    expect(trace(step, { start: 5, end: 10 })).toMatchObject({ start: 0, end: 5 });
  });
});

describe('any text', () => {
  const words =
    `Lemma,Definition,Instance,Program,Record,Inductive,Module,Type,Section,End,Proof,Qed,Abort,All,Fail,Time,
    Next Obligation,Ltac,Context,Import,Notation,Include,with,match,end,let,x,é,1`.split(/,\s*/);
  const marks = ['. ', '. ', '. ', '.', ':=', '(*', '*)', '#[', '<+', '<:', 'lp:{{', '\n', '😀', ...'"(){}[]|;:-*`'];
  const text = fc.string({ unit: fc.constantFrom(...words.map((word) => ` ${word} `), ...marks), size: 'medium' });
  const check = (predicate) =>
    fc.assert(
      fc.property(text, (sample) => void predicate(parse(sample), sample)),
      { seed: 1, numRuns: 500 },
    );

  it('is covered by its tokens, and its code by its sentences', () => {
    check(({ tokens, sentences }, sample) => {
      expect(textsOf(sample, tokens.slice()).join('')).toBe(sample);
      const inSentences = sentences.flatMap(({ firstToken, endToken }) => tokens.slice(firstToken, endToken));
      expect(inSentences.filter((token) => !isTrivia(token))).toEqual(
        tokens.slice().filter((token) => !isTrivia(token)),
      );
    });
  });

  it('has names that stand where they are said to, and proofs around their steps', () => {
    check(({ sentences }, sample) => {
      for (const { names, stepOf, index } of sentences) {
        expect(textsOf(sample, names)).toEqual(names.map(({ name }) => name));
        if (stepOf) expect(stepOf.first <= index && index <= stepOf.last).toBe(true);
      }
    });
  });

  it('gives steps with the words of their sentences', () => {
    const wordsIn = (code) =>
      textsOf(
        code,
        lex(code)
          .tokens.slice()
          .filter((token) => !isTrivia(token)),
      );
    check((file, sample) => {
      for (const sentence of file.sentences) {
        expect(wordsIn(writtenStep(file, sentence).text)).toEqual(wordsIn(sample.slice(sentence.start, sentence.end)));
      }
    });
  });
});

describe('sizes within the limits', () => {
  const many = (count, item) => Array.from({ length: count }, (_, at) => item(at)).join('');

  it.each([
    ['a name of a megabyte', () => `Check ${'é'.repeat(1 << 20)}.`, 1],
    ['a qualifier of a megabyte', () => `Check ${'é.'.repeat(1 << 19)}x.`, 1],
    ['a string of quotes', () => `Check "${'""'.repeat(1 << 19)}".`, 1],
    ['nested comments', () => `${'(* '.repeat(10_000)}${'*)'.repeat(10_000)} a.`, 1],
    ['nested brackets', () => `Definition x := ${'([{'.repeat(10_000)}${'}])'.repeat(10_000)}.`, 1],
    ['100,000 sentences', () => 'Lemma a : T. Proof. b. Qed. '.repeat(25_000), 100_000],
    ['proofs that never end', () => 'Goal T. a. '.repeat(25_000), 50_000],
    ['many variables', () => `Variables (${'a '.repeat(150_000)}: T).`, 1],
    ['many functor arguments', () => `Module Import (${'a, '.repeat(50_000)}) F (${'A '.repeat(150_000)}: T) := G.`, 1],
    ['many constructors', () => `Inductive t := ${'| a '.repeat(50_000)}.`, 1],
    ['many dotted notations', () => many(20_000, (at) => `Notation "a +${at}. b" := x. `), 20_000],
  ])('take %s', (_, make, count) => {
    const { sentences, diagnostics } = parse(make());
    expect([sentences.length, diagnostics]).toEqual([count, []]);
  });

  it('end at the nesting of modules, with one error', () => {
    expect(parse('Module M. '.repeat(10_000)).diagnostics).toMatchObject([
      { message: expect.stringContaining('limit') },
    ]);
  });
});
