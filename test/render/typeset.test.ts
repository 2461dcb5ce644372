import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadLatexStyle } from '../../src/commands/tex.js';
import { renderLatex } from '../../src/render/latex/index.js';
import { escapeTypewriter, unmappedWarnings } from '../../src/render/latex/escape.js';
import { groupBy } from '../../src/source/group.js';
import { temporaryFolder } from '../support/folder.js';
import { lacksProgram } from '../support/tools.js';
import { answers, code, fixture, goals, paragraph, prose, siteOf, siteWith, text } from './sample-site.js';
import { outputOf } from '../support/printed.js';

const style = loadLatexStyle();
const squeeze = (words) => words.replace(/\s+/g, '');

function filesOf(site, options = {}) {
  const { files } = renderLatex(site, { style, fileName: 'main.tex', ...options });
  return Object.fromEntries(files.map(({ path, content }) => [path, content]));
}

/** Runs TeX on main.tex with its default limits. Gives its log, and the PDF's text as lines and without white space. */
function typeset(engine, files, passes = 1) {
  const cwd = temporaryFolder(files);
  for (let pass = 0; pass < passes; pass++) {
    const { status } = spawnSync(engine, ['-interaction=batchmode', '-halt-on-error', 'main.tex'], { cwd });
    const errors = /^!(?:.*\n){1,8}/m.exec(readFileSync(join(cwd, 'main.log'), 'utf8'))?.[0];
    expect({ status, errors }).toEqual({ status: 0, errors: undefined });
  }
  const { stdout } = spawnSync('pdftotext', ['-raw', 'main.pdf', '-'], { cwd, encoding: 'utf8', maxBuffer: 1 << 26 });
  return { log: readFileSync(join(cwd, 'main.log'), 'utf8'), lines: stdout.split('\n'), shown: squeeze(stdout) };
}

const hostile = String.raw`\input{x}\end{verbatim}^^5c--,,!${'`'}?${'`'}<<>>%#&$~_|"]}{`;

/** A site with `words` in each place where a source's text can stand. */
function everywhere(words) {
  const name = `n${words}`;
  const use = [{ text: words, style: 'definition', link: { library: 'Lib', name } }];
  const inlines = [
    text(words),
    { kind: 'code', code: use },
    { kind: 'verbatim', text: words },
    { kind: 'emphasis', content: [text(words)] },
    { kind: 'strike', content: [text(words)] },
    { kind: 'link', url: `https://example.org/${words}`, content: [text('label')] },
    { kind: 'image', url: `${words}.png`, description: words },
    { kind: 'footnote', content: [text(words)] },
  ].flatMap((inline) => [inline, text(' ')]);
  const blocks = [
    prose(
      { kind: 'heading', level: 1, content: inlines, anchor: words },
      paragraph(...inlines),
      { kind: 'list', items: [[paragraph(text(words))], []] },
      { kind: 'verbatim-block', text: words },
      { kind: 'inference', premises: [words], name: words, conclusions: [words] },
      { kind: 'table', alignments: [], head: [[text(words)]], rows: [[inlines]] },
    ),
    code([{ text: words, style: 'definition', anchors: [name, `alias${words}`] }]),
    code([...words].map((character) => ({ text: character }))),
    code([{ text: `(*${words}*)`, style: 'comment' }]),
    code([{ text: words, link: { library: `Far.${words}`, name: words } }]),
    { kind: 'details', summary: words, blocks: [] },
    { kind: 'output', ...outputOf([], goals({ name: words, hypotheses: [words], conclusion: words })) },
    { kind: 'note', tone: 'type', label: words, code: use },
  ];
  const entries = [{ name, label: words, kind: 'definition' }];
  return siteWith(blocks, { title: words, anchors: new Set([name]), entries });
}

/** Every character in the blocks of Unicode where the table has entries. */
function mappedCharacters() {
  const points = [
    [0xa0, 0x2c7f],
    [0x3000, 0x301f],
    [0xfb00, 0xff5e],
    [0x1d400, 0x1d7ff],
  ].flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, index) => first + index));
  return points
    .map((point) => String.fromCodePoint(point))
    .filter((character) => !escapeTypewriter(character, new Set()).startsWith('\\fbox'));
}

function inLines(characters) {
  const count = Math.ceil(characters.length / 20);
  return Array.from({ length: count }, (_, line) => characters.slice(line * 20, line * 20 + 20).join(' '));
}

/** Latin Modern is chosen without a package. Without it, TeX may first have to make bitmap fonts, which is slow. */
const fonts = '\\renewcommand\\rmdefault{lmr}\\renewcommand\\sfdefault{lmss}\\renewcommand\\ttdefault{lmtt}';
const paper = (preamble, body) =>
  `\\documentclass{article}${fonts}\n${preamble}\n\\begin{document}\n${body}\n\\end{document}\n`;

function warningsFor(words) {
  const unmapped = new Set();
  escapeTypewriter(words, unmapped);
  return unmappedWarnings(unmapped).map(({ message }) => message);
}

test('has a symbol for each character of the notations in common use', () => {
  expect(warningsFor(fixture('characters.txt')).filter((message) => message.includes('no symbol'))).toEqual([]);
});

test.each([
  ['a ⨾ b', 'U+2A3E (⨾), so the other sign ";" is shown'],
  ['a ≌ b', 'U+224C (≌), so the other sign "≅"'],
  ['a ＋ b', 'U+FF0B (＋), so the other sign "+"'],
  ['a ⊰\u0338 b', 'U+22B0 (⊰), so the other sign "≺"'],
  ['▷ a ⊳ b', 'U+25B7 (▷) and U+22B3 (⊳) look the same'],
])('says that "%s" is not shown as it is written', (words, warning) => {
  expect(warningsFor(words)).toEqual([expect.stringContaining(warning)]);
});

test('no two signs are set alike without a warning', () => {
  const signs = [...mappedCharacters(), ...'!#&()*+,./:;<=>?@[]{|}~'].filter((each) => /[\p{S}\p{P}]/u.test(each));
  const setAlike = groupBy(signs, (sign) => escapeTypewriter(sign, new Set()));
  const silent = [...setAlike.values()].filter(
    (alike) => new Set(alike.map((sign) => sign.normalize())).size > 1 && warningsFor(alike.join(' ')).length === 0,
  );
  expect(silent).toEqual([]);
  expect(setAlike.get(escapeTypewriter('⅋', new Set()))).toEqual(['⅋']);
  expect(warningsFor('▷ ∀ é e\u0301 x₁ ⅋ & ♥ ♡')).toEqual([]);
});

for (const engine of ['pdflatex', 'lualatex']) {
  describe.skipIf(lacksProgram(engine) || lacksProgram('pdftotext'))(engine, () => {
    test('sets every kind of node, with contents, an index and no dead link', async () => {
      const site = await siteOf({ 'guide.md': fixture('tour-guide.md'), 'Tour.v': fixture('Tour.v') });
      site.pages.push(...siteWith(answers).pages);
      const { log, shown } = typeset(engine, filesOf(site, { toc: true, title: 'The title' }), 2);
      expect(log).not.toMatch(
        /Overfull|Missing character|has been referenced|unreferenced dest|same identifier|duplicate/,
      );
      const expected = ['The title', 'The note, with', 'twice a number', '3. third', '[A drawing]', 'six', '(Pair)'];
      for (const words of [
        ...expected,
        'A term Its meaning.',
        'double n == a glossary',
        'Warning: Take care.',
        'Rests on classic',
        'Checked by Coq 8.16.1.',
      ]) {
        expect(shown).toContain(squeeze(words));
      }
      expect(shown).toMatch(/Contents.*Definitions.*Index.*doubleTour2/);
    });

    test('shows hostile text as it is, wherever it stands', () => {
      const externals = [{ prefix: 'Far', url: 'https://example.org/a_b%20~c' }];
      const { log, shown } = typeset(engine, filesOf(everywhere(hostile), { toc: true, title: hostile, externals }), 2);
      expect(log).not.toMatch(/Token not allowed|has been referenced|unreferenced dest/);
      // No place shows it in part or changed: there are as many whole copies as beginnings.
      const copies = shown.split(hostile).length - 1;
      expect(copies).toBeGreaterThan(40);
      expect(shown.split('input').length - 1).toBe(copies);
    });

    test('takes Unicode wherever it stands, also in formulas and raw LaTeX', () => {
      const site = everywhere('é∀ℕ₁ą合\x1b');
      const raw = { kind: 'raw', format: 'latex', text: '\\textbf{⊢é合}$α$' };
      site.pages[0].blocks.push(prose(paragraph({ kind: 'math', tex: 'é_ℕ^∀ ⊢ 合 % end' }, raw)));
      const { log, shown } = typeset(engine, filesOf(site, { toc: true }), 2);
      expect(log).not.toMatch(/Missing character|Token not allowed/);
      expect(shown).toContain('U+5408U+001B');
      expect(shown).toContain('éU+5408α');
    });

    test('has a glyph for the whole Unicode table', () => {
      const characters = mappedCharacters();
      expect(characters.length).toBeGreaterThan(2500);
      const lines = inLines(characters);
      const site = siteWith([code([{ text: lines.join('\n') }]), prose(...lines.map((line) => paragraph(text(line))))]);
      expect(typeset(engine, filesOf(site)).log.match(/Missing character.*/g)).toBeNull();
    });

    test("sets typewriter text in an author's paper, with no package", () => {
      const unmapped = new Set();
      const lines = inLines(engine === 'pdflatex' ? mappedCharacters() : [...'é∀ℕ₁ą⊨合']);
      const plain = [hostile, ...lines].map((line) => `\\texttt{${escapeTypewriter(line, unmapped)}}\\par`).join('\n');
      const { log, shown } = typeset(engine, { 'main.tex': paper('', plain) });
      expect(log.match(/Missing character.*/g)).toBeNull();
      // In LaTeX's default encoding, a typewriter's caret is named as the accent.
      expect(shown.replaceAll('ˆ', '^')).toContain('\\input{x}\\end{verbatim}^^5c--,,!');
    });
  });
}

describe.skipIf(lacksProgram('pdflatex') || lacksProgram('pdftotext'))("an author's own LaTeX", () => {
  const body = async () => {
    const site = await siteOf({ 'guide.md': fixture('tour-guide.md'), 'Tour.v': fixture('Tour.v') });
    site.pages.push(...siteWith(answers).pages, ...everywhere(`"<é ℕ合`).pages);
    return filesOf(site, { fileName: 'body.tex', bodyOnly: true });
  };

  test('includes a body twice, and redefines its macros', async () => {
    const preamble = String.raw`\usepackage[color]{coqdoc}\usepackage[draft]{graphicx}
      \renewcommand{\coqdockw}[1]{KW#1}\renewcommand{\coqdocid}[1]{ID#1}\renewcommand{\coqdef}[3]{DEF#2}
      \renewenvironment{coqdoccode}{OPEN\par}{CLOSE\par}\DeclareUnicodeCharacter{5408}{MINE}`;
    const main = paper(preamble, '\\input{body}\\input{body}');
    const { shown } = typeset('pdflatex', { ...(await body()), 'main.tex': main });
    expect(shown).toContain('OPENKWInductiveDEFcolour');
    expect(shown).toContain('IDn');
    expect(shown).toContain('MINE');
  });

  const hasOriginal = spawnSync('kpsewhich', ['coqdoc.sty'], { cwd: '/' }).status === 0;
  test.skipIf(!hasOriginal).each(['', '[color]'])("includes a body under coqdoc's own style %s", async (option) => {
    const main = paper(`\\usepackage{amsmath}\\usepackage${option}{coqdoc}`, '\\input{body}').replace(
      'article',
      'report',
    );
    const { shown } = typeset('pdflatex', { 'body.tex': (await body())['body.tex'], 'main.tex': main });
    expect(shown).toContain('Restsonclassic');
  });

  test('starts code on a new line after a heading that runs in', async () => {
    const site = await siteOf({ 'A.v': '(** **** Exercise *)\nCheck 1.\n' });
    expect(typeset('pdflatex', filesOf(site)).lines).toContain('Check 1.');
  });

  test('loads packages with its own options in the preamble', () => {
    const preamble = [
      '\\usepackage[table]{xcolor}',
      '\\usepackage[pdfusetitle]{hyperref}',
      '\\usepackage[a4paper]{geometry}',
      '\\usepackage{coqdoc}',
    ];
    expect(typeset('pdflatex', filesOf(siteWith([code('Check 1.')]), { preamble })).shown).toContain('Check1.');
  });
});

describe.skipIf(lacksProgram('pdflatex') || lacksProgram('pdftotext'))("TeX's capacity", () => {
  const nest = (depth, wrap, inner) => Array.from({ length: depth }).reduce(wrap, inner);
  const many = 'Q'.repeat(250_000);

  test.each([
    ['a word in code', [code([{ text: many, style: 'string' }])], 250_000],
    ['a line of tokens', [code('(Q)'.repeat(20_000))], 20_000],
    [
      'an emphasised paragraph',
      [prose(paragraph({ kind: 'emphasis', content: [text('QQQQQ '.repeat(50_000))] }))],
      250_000,
    ],
    ['inline code', [prose(paragraph({ kind: 'code', code: [{ text: many }] }))], 250_000],
    ['a heading', [prose({ kind: 'heading', level: 1, content: [text(`${'a '.repeat(200)}${many}`)] })], 250_000],
    [
      'a cell',
      [prose({ kind: 'table', alignments: [], head: [[text('a')]], rows: [[[text('QQQQ '.repeat(5000))]]] })],
      20_000,
    ],
    ['a link', [prose(paragraph({ kind: 'link', url: `https://a.org/${many}`, content: [text('a')] }))], 250_000],
    [
      'deep lists',
      [prose(nest(200, (inner) => ({ kind: 'list', items: [[paragraph(text('Q')), inner]] }), paragraph()))],
      200,
    ],
    [
      'deep emphasis',
      [
        prose(
          paragraph(
            nest(200, (inner, _, depth) => ({ kind: ['strong', 'strike'][depth % 2], content: [inner] }), text('Q')),
          ),
        ),
      ],
      1,
    ],
    ['deep indentation', [code(`${' '.repeat(5000)}Q`)], 1],
  ])('loses nothing of %s', (_, blocks, count) => {
    const { log, shown } = typeset('pdflatex', filesOf(siteWith(blocks)));
    expect(shown.replace(/[^Q]/g, '').length).toBe(count);
    expect(log.match(/Overfull.*/g)).toBeNull();
  });
});
