import { describe, expect, test } from 'vitest';
import { Declarations } from '../../src/snippets/declared.js';
import { findLatexExamples } from '../../src/snippets/hosts/latex/find.js';
import { Listings } from '../../src/snippets/listings.js';
import { formatDiagnostic } from '../../src/source/diagnostic.js';
import { savedOf, sourceOfText } from '../../src/source/source.js';
import { environment } from '../support/examples.js';

const find = (text, reading = { listings: true }) => findLatexExamples(sourceOfText('doc', text), reading);
function codes(text, reading) {
  const { examples, diagnostics } = find(text, reading);
  expect(diagnostics).toEqual([]);
  return examples.map(({ code }) => code);
}
const [yes, no] = ['yes', 'no'].map((code) => environment('', code));
const listing = (name, code, head = '') => `\\begin{${name}}${head}\n${code}\n\\end{${name}}\n`;

test.each([
  `\\iffalse ${no} \\ifx a b \\fi $a \\iff b$ ${no} \\else ${yes} \\fi`,
  `\\iftrue ${yes} \\else ${no} \\fi \\if0\n${no} \\fi`,
  `\\newif\\iflong \\iflong ${no} \\fi \\longtrue \\iflong ${yes} \\else ${no} \\fi`,
  `\\newif\\iflong \\DeclareOption{long}{\\longtrue} \\iflong ${yes} \\fi`,
  `\\let\\ifshort\\iffalse ${yes} \\ifshort ${no} \\fi`,
  `\\newcommand\\hide{\\iffalse} ${yes}`,
  `\\newcommand{\\ignore}[1]{} \\ignore{${no}} ${yes}`,
  `\\ifdefined\\x \\def\\long#1{#1} \\else \\def\\long#1{} \\fi \\long{${yes}}`,
  `\\lstnewenvironment{coq_example}[1][]{}{} \\excludecomment{coq_example} ${yes}`,
  `\\newenvironment{mine}{\\small\\begin{coq_example}[in]\n}{\\end{coq_example}\n} ${yes}`,
  `\\newcommand\\stored{${yes}}`,
  `${yes}\\endinput\n${no}`,
  '\\providecommand\\coqterm[1]{#1} \\newcommand\\name[1]{\\coqterm{#1}} \\name{yes} % \\coqterm{no}',
])('reads only what TeX would of %j', (text) => expect(codes(text)).toEqual(['yes']));

test("as coq-tex's stand-in, it reads what a conditional hides", () => {
  expect(codes(`\\iffalse ${yes} \\fi`, { readsSkipped: true })).toEqual(['yes']);
});

test("a paper's own \\coqterm is left to it", () => {
  const { examples, diagnostics } = find('\\newcommand\\coqterm[1]{#1} \\coqterm{any text}');
  expect([examples, diagnostics.map(({ severity }) => severity)]).toEqual([[], ['warning']]);
});

test('a term loses the backslashes that TeX needs, and a caption may hold one', () => {
  const text = environment('caption={[On] \\coqterm[x]{x\\%Z /\\ y}}, label=a:b', 'yes').replace('}[', '}<2->[');
  const [block, term] = find(text).examples;
  expect(block.look).toMatchObject({ label: 'a:b', overlay: '2-' });
  expect(term).toMatchObject({ code: 'x%Z /\\ y', binders: 'x' });
  expect(term.place(term.code.indexOf('y'))).toBe(text.indexOf('y}'));
});

describe('listings', () => {
  test.each([
    listing('lstlisting', 'yes', '[caption={a, [b]},\n language={[8]Coq}]') +
      listing('lstlisting', 'no', '[language=C]'),
    `\\lstset{language=Coq} {\\lstset{language=C} ${listing('lstlisting', 'no')}} ${listing('lstlisting', 'yes')}`,
    `\\lstdefinelanguage{mine}[]{Coq}{} \\lstdefinestyle{s}{language=mine} ${listing('lstlisting', 'yes', '[style=s]')}`,
    `\\lstnewenvironment{code}[2][]{\\lstset{language=#2,#1}}{} ${listing('code', 'yes', '{SSR}')}${listing('code', 'no', '{C}')}`,
    listing('minted', 'yes', '[linenos]{coq}') + listing('minted', 'no', '{ocaml}'),
    `\\newminted{coq}{} ${listing('coqcode*', 'yes', '{linenos}')}`,
    `\\newenvironment{code}{\\VerbatimEnvironment\\begin{minted}{coq}}{\\end{minted}} ${listing('code', 'yes')}`,
    `% tsqdoc: unchecked\n${listing('minted', 'no', '{coq}')}% tsqdoc: run\n${listing('lstlisting', 'yes')}`,
    `\\lstset{language=Coq}\n% tsqdoc: unchecked\n\\lstnewenvironment{out}{}{} ${listing('out', 'no')}${listing('lstlisting', 'yes')}`,
  ])('only Coq is taken from %j', (text) => expect(codes(text)).toEqual(['yes']));

  test('LaTeX in one is read as what it shows', () => {
    const code = '$\\forall x_1$, !\\textbf{P}\\label{p}! $\\to \\alpha$ !\\dots! z';
    const text = listing('lstlisting', code, '[language=Coq, mathescape, escapechar=!]');
    const [found] = find(text).examples;
    expect(found.code).toBe('forall  x1, P -> α ... z');
    expect(found.place(found.code.indexOf('z'))).toBe(text.indexOf(' z') + 1);
  });

  const library = `Section S.
  Variable A : Type.
  Inductive tree := | leaf | node (l : tree) (a : A) (r : tree).
  #[local] Fixpoint size t := match t with leaf => 0 | node l _ r => S (size l + size r) end.
End S.
Notation "a +++ b" := (a + b + b) (at level 50).
Lemma zero : forall n, n = 0 -> n + n = 0.
Proof. intros n H. rewrite H. reflexivity. Qed.
Module A. Definition same := 1. End A.
Module B. Definition same := 2. End B.`;

  function plan(...blocks) {
    const listings = new Listings(
      new Declarations([{ library: 'Lib', saved: savedOf('Lib.v', Buffer.from(library)) }]),
    );
    const { examples } = find(blocks.map((code) => listing('minted', code, '{coq}')).join(''));
    const steps = examples.flatMap((example) => listings.stepsOf(example));
    const run = steps.filter(({ options }) => !options.extra).map(({ code }) => code);
    return { run, said: listings.diagnostics.map(formatDiagnostic).join('\n') };
  }

  test.each([
    [['Variable A : Type.\nInductive tree:=\n    leaf (* none *)\n  | node (l: tree) (a: A) (r: tree)']],
    [['Fixpoint size t := match t with | leaf => 0 ... end.']],
    [['Fixpoint size t := …\nDefinition same := 2.\n...\nNotation "a +++ b" := (a + b + b) (* ... *).']],
    [['Lemma zero : ∀ n, n = 0 → n + n = 0.']],
    [['Lemma zero : ... .\nProof. ... Qed.']],
    [['Lemma zero : ... = 0.', 'Proof. intros n H.', '... reflexivity.', '... Qed.']],
  ])('%j agrees with the project', (blocks) => expect(plan(...blocks)).toEqual({ run: [], said: '' }));

  test.each([
    [['Definition same := 3.'], /line 2, characters 19-20:\n.*it has "3.", where the project has "1. End A."/],
    [['Inductive tree := leaf.'], /it ends where the project goes on with "\| node/],
    [
      ['Lemma zero : forall n, n + n = 0.'],
      /it has "\+ n = 0.", where the project has "= 0 ->.*\nSee File "Lib.v", line 7/,
    ],
    [['Fixpoint size t := ... S (size l) end.'], /it has "\) end."/],
    [['Lemma zero : ... .', 'Proof. intros. subst. Qed.'], /line 5.*\n.*"zero" has drifted/],
    [['Lemma zero : ... . Admitted.'], /it has "Admitted."/],
    [['Notation "a +++ b" := (a + b) ... .'], /"_ \+\+\+ _" has drifted/],
  ])('%j has drifted', (blocks, message) => expect(plan(...blocks).said).toMatch(message));

  test("what is not the project's is run", () => {
    expect(plan('Lemma zero : ... .\nCheck zero.\nDefinition other := 1.').run).toEqual([
      'Check zero.',
      'Definition other := 1.',
    ]);
  });
});
