// Sources that were written for Rocqnavi, Alectryon or a book's own scripts. No checker runs.
import { describe, expect, test } from 'vitest';
import { attributesOf, projectOf, render, textsOf } from '../support/html.js';
import { readTree, temporaryProject } from '../support/project.js';

const box = (text, opening = '(**') =>
  [
    opening.padEnd(69, '*') + ')',
    ...text.split('\n').map((line) => `(* ${line.padEnd(64)} *)`),
    '('.padEnd(69, '*') + ')\n',
  ].join('\n');
async function pageOf(text, options?) {
  const site = await render(await projectOf({ 'A.v': text }, ['full'], options));
  return Object.assign(site.page('Lib.A.html'), { site });
}
const shown = ($) => $('main').text().replace(/\s+/g, ' ');

test('a formula in a heading or a first sentence is readable in the contents', async () => {
  const text = String.raw`(**md # On $\overline{\mathbb{R}}$ and $\mathbb K$

Maps $f : A \to \mathrm{B}$ and $\unheardof$. *)
`;
  const contents = shown((await pageOf(text)).site.page('toc.html'));
  expect(contents).toContain('On ℝ̅ and 𝕂');
  expect(contents).toContain('Maps f : A → B and \\unheardof.');
});

describe("MathComp's style", () => {
  const glossary = [
    '   heap T == the type of heaps, which is',
    '             no stack_of T',
    'none, nil h == nothing',
    '  h ++ k == both',
  ];
  const code =
    'Definition heap := 0.\nDefinition stack_of := 0.\nDefinition none := 0.\n(** Its own. *)\nDefinition nil := 0.\nDefinition h := 0.\nNotation "a ++ b" := (a + b).\n';

  test('a box with md is Markdown, whose lines flow', async () => {
    const $ = await pageOf(
      box(
        '# Heaps\n\nOne *line* and a "quote\nin two" with $x^2$.\n\n| a | b |\n|---|---|\n| c | d |\n\nterm\n: meaning',
        '(**md',
      ) + '(**md A **small** one. *)\nCheck 0.',
    );
    expect(
      ['h1:not(.title)', 'em', 'strong', 'td', 'dt', '.com', 'br'].map((css) => textsOf($, `main ${css}`)),
    ).toEqual([['Heaps'], ['line'], ['small'], ['c', 'd'], ['term'], [], []]);
    expect(attributesOf($, '[role=math]', 'aria-label')).toEqual(['x^2']);
  });

  test('a box without md is prose, in which no sign is markup', async () => {
    const $ = await pageOf(
      box('Takes 50% of [a_b] and\n$5, or _more_.\n  Then:\n - one\n - two\n** Parts:\n    a   b'),
    );
    expect(['p', 'li', 'h3', 'pre'].map((css) => textsOf($, `main > ${css}, main > ul > ${css}`))).toEqual([
      ['Takes 50% of [a_b] and\n$5, or _more_.', 'Then:'],
      ['one', 'two'],
      ['Parts'],
      ['a   b'],
    ]);
  });

  test.for([
    ['md', box(['```', ...glossary, '```'].join('\n'), '(**md')],
    ['plain', box(['We define:', ...glossary].join('\n'))],
  ])('a glossary in a %s box keeps its lines, links what it explains, and gives summaries', async ([, header]) => {
    const $ = await pageOf(header + code);
    expect(textsOf($, '.glossary')).toEqual([glossary.join('\n')]);
    expect(textsOf($, '.glossary a')).toEqual(['heap', 'stack_of', 'none', 'nil', '++']);
    const summaries = Object.fromEntries(
      $.site.data('tsqdoc-assets/cards/Lib.A.js').cards.map((card) => [card[1], card[5]]),
    );
    expect(summaries).toEqual({
      heap: '<code>heap T</code> == the type of heaps, which is no stack_of T',
      none: '<code>none</code> == nothing',
      nil: 'Its own.',
      '_ ++ _': '<code>h ++ k</code> == both',
      ...{ stack_of: '', h: '' },
    });
    expect($.site.data('tsqdoc-assets/search.js')[0].names[0][2]).toContain('the type of heaps');
  });

  test.for([
    ['a licence', box('Copyright 2020. This file is distributed under the terms\nof the MIT License.')],
    [
      'code that is commented out',
      '(********************)\n(* Lemma a : True. *)\n(* Proof. easy. Qed. *)\n(********************)\n',
    ],
  ])('%s stays a comment, with its rows', async ([, text]) => {
    expect(textsOf(await pageOf(text), '.com')).toEqual(text.trim().split('\n'));
  });

  test('two boxes may share a row, and one may be a single comment', async () => {
    const $ = await pageOf(
      `${box('First')}${box('Second').replace(/.*\n/, '')}\n(${'*'.repeat(30)}\n * Third\n ${'*'.repeat(30)})`,
    );
    expect([textsOf($, 'main > p'), $('.com').length]).toEqual([['First', 'Second', 'Third'], 0]);
  });

  test('a remark stays on its line, and is the summary of what that declares', async () => {
    const $ = await pageOf(
      'Inductive t :=\n| A  (**r no [B] *)\n| B. (**r last *)\nDefinition d := A. (**r usual *)\nDefinition e := A.',
    );
    expect(textsOf($, 'pre')).toEqual([
      'Inductive t :=\n| A  no B\n| B. last\nDefinition d := A. usual\nDefinition e := A.',
    ]);
    const cards = $.site.data('tsqdoc-assets/cards/Lib.A.js').cards.filter((card) => card[5]);
    expect(cards.map((card) => `${card[1]} ${card[5].replace(/<.*?>/g, '')}`)).toEqual(['A no B', 'B last', 'd usual']);
  });

  test('a remark inside a constructor does not end its statement', async () => {
    const { site } = await pageOf('Inductive s :=\n| A : nat -> (**r size *)\n  s\n| B.');
    expect(
      site
        .data('tsqdoc-assets/search.js')[0]
        .names.map((row) => row[2])
        .slice(1),
    ).toEqual(['A : nat -> s', 'B']);
  });

  test('a box has a title, and a sentence with an equation is no glossary', async () => {
    const $ = await pageOf(
      box('        Ring-like things\n\nFor all n, f n == n is decidable.\n-> One item that\n   goes on.'),
    );
    expect(['h2', 'p', 'pre'].map((css) => textsOf($, `main ${css}`))).toEqual([
      ['Ring-like things'],
      ['For all n, f n == n is decidable.', 'One item that\ngoes on.'],
      [],
    ]);
  });

  test('a table keeps the words after a bar too many', async () => {
    const $ = await pageOf('(**md\n| a | b |\n|---|---|\n| `x || y` z | c |\n| d | e | f |\n*)');
    expect(textsOf($, 'td')).toEqual(['x || y z', 'c', 'd', 'e | f']);
  });

  test('headings that coqdoc would not see take no labN', async () => {
    const $ = await pageOf(`${box('# Boxed', '(**md')}(*|\nWaved\n~~~~~\n|*)\n(** * Counted *)`);
    expect([attributesOf($, '[id^=lab]', 'id'), $('#lab1').parent().text()]).toEqual([['lab1'], 'Counted']);
  });
});

describe("Alectryon's style", () => {
  test('code that flags hide is nowhere in the site', async () => {
    const project = temporaryProject({
      'A.v': `(*| Intro.\n\n.. coq:: none\n   :name: setup\n|*)\n(* secret1 *)\n(** secret2 *)\nDefinition secret3 := 0.\nDefinition shown1 := 0. (* .in *)\nDefinition secret4 := 0.\n(*||*)\nDefinition shown2 :=\n(*| .. coq:: none *) let secret5 := 0 in (*||*) 1.\n(* begin snippet s:: none *)\nDefinition secret6 := 0.\n(* end snippet s *)\nDefinition shown3 := 0.\n`,
      'B.v': '(*|\n# Intro\n\n```{coq} none\n|*)\nDefinition secret7 := 0.\n(*|\n```\n\nshown4\n|*)\n',
    });
    await project.build({ check: false });
    const all = Object.values(readTree(project.outDir)).join('\n');
    expect(all.match(/secret\d|coq::|\{coq\}|begin snippet/g)).toBeNull();
    expect(`${project.text('Lib.A.html')} ${project.text('Lib.B.html')}`.match(/shown\d|```/g)).toEqual([
      'shown1',
      'shown2',
      'shown3',
      'shown4',
    ]);
  });

  test('flags in a snippet end with it, unless the file is a literate document', async () => {
    const text = '(* begin snippet a *)\nCheck 1.\n(*| .. coq:: none |*)\nCheck 2.\n(* end snippet a *)\nCheck 3.';
    expect(shown(await pageOf(text)).match(/Check \d/g)).toEqual(['Check 1', 'Check 3']);
    expect(shown(await pageOf(`(*| Prose. |*)\n${text}`)).match(/Check \d/g)).toEqual(['Check 1']);
  });

  test.for([
    '(*|\n.. coq::\n   none\n|*)\nCheck secret.',
    '(*| .. Coq:: none |*)\nCheck secret.',
    '(*|\nText.\n\n```{coq} none\n```\n|*)\nCheck secret.',
    '(*|\n:::{coq} none\nCheck secret.\n:::\n\nText.\n|*)',
    '(* begin snippet a:: none *)\n(*||*)\nCheck secret.\n(* end snippet a *)',
    '(*|\n.. chart::\n\n   .. coq:: none\n\n      Check secret.\n\n   Text.\n|*)',
  ])('%j hides its code', async (text) => expect(shown(await pageOf(text))).not.toMatch(/secret|none/));

  test('a flag that cannot be read gets a located warning, and the others apply', async () => {
    const $ = await pageOf('(*| .. coq:: unfodl none |*)\nCheck 1.');
    expect([shown($).includes('Check'), $.site.diagnostics]).toEqual([
      false,
      [
        expect.objectContaining({
          message: expect.stringContaining('"unfold"'),
          location: expect.objectContaining({ start: 13, end: 19 }),
        }),
      ],
    ]);
  });

  test('a setting says which markup it is', async () => {
    const text = '(*| a __b__ |*)';
    expect([$strong(await pageOf(text)), $strong(await pageOf(text, { literate: 'rst' }))]).toEqual([1, 0]);
  });
  const $strong = ($) => $('main strong').length;

  test('roles lead to definitions and quote sentences', async () => {
    const $ = await pageOf(
      'Definition a := 0.\n(*| :coqid:`it <Lib.A.a>`, :mquote:`.s(:= 0).in`, :mref:`.s(nothing)` |*)',
    );
    expect([attributesOf($, 'main p a', 'href'), textsOf($, 'main p')]).toEqual([
      ['#a'],
      ['it, Definition a := 0., .s(nothing)'],
    ]);
    expect($.site.diagnostics.map(({ message }) => message)).toEqual([
      expect.stringContaining('".s(nothing)" finds nothing'),
    ]);
  });

  test('a branch that is commented out is no prose', async () => {
    expect(textsOf(await pageOf('Check 0. (*| S n => 1 *)'), '.com')).toEqual(['(*| S n => 1 *)']);
  });
});

describe('books', () => {
  const chapters = {
    'Advanced.v': '(** * Hard *)\nFrom Lib Require More.',
    'More.v': '(** * On *)\nFrom Lib Require Start.',
    'Preface.v': '(** * Hello *)',
    'Start.v': '(** * Out *)',
  };
  const orderOf = async (files) => {
    const project = temporaryProject({ ...chapters, ...files });
    await project.build({ check: false });
    const names = attributesOf(project.page('toc.html'), 'main a', 'href').map((href) => href.split('.')[1]);
    return [...new Set(names)]
      .map((name) => `${name} ${project.page(`Lib.${name}.html`)('[id^=lab]').attr('id')}`)
      .join(', ');
  };

  test('with no list, a chapter comes after those that it requires, and headings are numbered by path', async () => {
    expect(await orderOf({})).toBe('Start lab4, More lab2, Advanced lab1, Preface lab3');
    expect(await orderOf({ Makefile: 'FILES := Preface.v Advanced.v\n' })).toBe(
      'Preface lab3, Start lab4, More lab2, Advanced lab1',
    );
  });

  test("the author's list is kept", async () => {
    const _CoqProject = '-Q . Lib\nMore.v\nAdvanced.v\nStart.v\n';
    expect(await orderOf({ _CoqProject })).toBe('More lab1, Advanced lab2, Start lab3');
  });

  test('a row of one sign goes, unless it stands between lines of code', async () => {
    const $ = await pageOf(
      '(* ====== *)\n(** * A *)\n(* - - - - - *)\n(** B *)\nInductive t :=\n(* ------ *)\n| C.\n(* ~~~~~~ *)\nCheck C.\n(********)\n',
    );
    expect(textsOf($, '.com')).toEqual(['(* ------ *)', '(* ~~~~~~ *)']);
  });

  test('an exercise is marked, and code that is only set in keeps its lines', async () => {
    const $ = await pageOf(
      '(** **** Exercise: 2 stars, standard (e)\n\n    Show\n\n        a = b\n      --------- (R)\n        b = a\n\n       which is the rule that we want. *)\n(** [] *)',
    );
    expect([$('h4.exercise').attr('data-stars'), textsOf($, 'pre'), textsOf($, 'main p')]).toEqual([
      '★★',
      ['  a = b\n--------- (R)\n  b = a'],
      ['Show', 'which is the rule that we want.', '☐'],
    ]);
  });
});

describe('front pages', () => {
  const front = async (text) => (await render({ 'README.md': text, 'A.v': '' })).page('index.html');

  test.for([
    '# Pantry [![CI](https://a.org/b.svg)](https://a.org) ![Docs](https://a.org/c.svg)',
    '[![CI](https://a.org/b.svg)](https://a.org)\n\n### Pantry\n\n# Later',
    '---\ntitle: Other\n---\n# Pantry <a href="https://a.org"><img src="https://a.org/b.svg"></a>',
    '<h2 align="center"><img src="https://a.org/b.svg" alt="">Pantry</h2>',
  ])('the title of %j is its first heading, once', async (text) => {
    const $ = await front(text);
    expect($('title').text()).toBe('Pantry · Title');
    expect(
      $('main')
        .text()
        .match(/Pantry|README/g),
    ).toEqual(['Pantry']);
  });

  test('raw HTML loads no picture from another site', async () => {
    const $ = await front(
      `# A\n\n<IMG alt='one' SRC=//a.org/1.png> <a href="https://b.org"><img src="https://a.org/2.png" alt="two"></a>\n\n<picture><source srcset="l.png, https://a.org/3.png 2x"><img src="l.png"></picture>\n\n<p style="background: url('https://a.org/4.png')"><img src="&#104;ttps://a.org/5.png" alt="five"></p>`,
    );
    expect([attributesOf($, 'main [src]', 'src'), $('[srcset]').length, $('main').html().includes('4.png')]).toEqual([
      ['l.png'],
      0,
      false,
    ]);
    expect([textsOf($, '.picture'), attributesOf($, 'main a:has(.picture)', 'href')]).toEqual([
      ['one', 'two', 'five'],
      ['//a.org/1.png', 'https://b.org'],
    ]);
  });

  test("GitHub's alerts are set apart", async () => {
    expect(textsOf(await front('> [!WARNING]\n> Hot.'), '.callout-warning p')).toEqual(['Warning', 'Hot.']);
  });
});

test('without a glob, a built-in printing rule leaves alone what may mean something else', async () => {
  const printed = async (texts) => textsOf((await render(texts, { utf8: true })).page('Lib.A.html'), 'pre');
  expect(await printed({ 'A.v': 'Check (p~0, 1~1, x ~ y, ~ a <> b).' })).toEqual(['Check (p~0, 1~1, x ~ y, ¬ a ≠ b).']);
  expect(await printed({ 'A.v': 'Check a <> b -> c.', 'B.v': 'Infix "<>" := app.' })).toEqual(['Check a <> b → c.']);
});
