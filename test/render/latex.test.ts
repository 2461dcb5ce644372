import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadLatexStyle } from '../../src/commands/tex.js';
import { escapeCode, escapeLabel, escapeText, escapeUrl, replaceUnicode } from '../../src/render/latex/escape.js';
import { renderLatex } from '../../src/render/latex/index.js';
import { code, fixture, paragraph, prose, siteOf, siteWith, text } from './sample-site.js';
import { outputOf } from '../support/printed.js';

const style = loadLatexStyle();
const render = (site, options = {}) => renderLatex(site, { style, fileName: 'all.tex', ...options });
const latexOf = (site, options = {}) => render(site, options).files[0].content;

/** `A` defines `my_one`, and `B` uses it. */
function twoLibraries() {
  const entries = [{ name: 'M.my_one', label: 'my_one', kind: 'definition' }];
  const definition = { text: 'my_one', style: 'definition', anchors: ['M.my_one'] };
  const [a] = siteWith([code([definition])], { name: 'A', title: 'A', anchors: new Set(['M.my_one']), entries }).pages;
  const uses = [
    { text: 'my_one', style: 'definition', link: { library: 'A', name: 'M.my_one' } },
    { text: 'gone', style: 'lemma', link: { library: 'A', name: 'gone' } },
    { text: 'eq_refl', style: 'constructor', link: { library: 'Coq.Init.Logic', name: 'eq_refl' } },
  ];
  const site = siteWith([code(uses)], { name: 'B', title: 'B', subtitle: 'Uses' });
  return { ...site, pages: [a, ...site.pages], libraries: new Set(['A', 'B']) };
}

describe('escaping', () => {
  test('leaves no special character, ligature or non-ASCII character of any text', () => {
    const anyText = fc.string({
      unit: fc.oneof(fc.constantFrom(..."\\{}^-,'`!?<>%#\u0301\u0338"), fc.string({ unit: 'binary', maxLength: 1 })),
    });
    const property = fc.property(anyText, (source) => {
      const latex = escapeText(source, new Set());
      expect(latex).toMatch(/^[\n -~]*$/);
      expect(latex).not.toMatch(/--|,,|[!?]`|\^\^|(?<!\\)[%#&]/);
      const bare = latex.replace(/\\./g, '');
      expect(bare.split('{').length).toBe(bare.split('}').length);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test.each([
    ['é', "\\'{e}"],
    ['e\u0301', "\\'{e}"],
    ['í', "\\'{\\i}"],
    ['x₁ᵒᵖ', 'x\\textsubscript{1}\\textsuperscript{o}\\textsuperscript{p}'],
    ['≢', '\\ensuremath{\\not\\mathrel{\\mbox{\\ensuremath{\\equiv}}}}'],
    ['ℕ𝔹', '\\tsqdocglyph{msbm10}{78}\\tsqdocglyph{msbm10}{66}'],
    ['＼', '\\textbackslash{}'],
  ])('builds %s from its decomposition', (source, latex) => {
    expect(escapeCode(source, new Set())).toBe(latex);
  });

  test('changes only the non-ASCII characters of a formula', () => {
    expect(replaceUnicode('\\ensuremath{k_s → é}', new Set())).toBe(
      "\\ensuremath{k_s \\ensuremath{\\rightarrow} {\\mbox{\\'{e}}}}",
    );
  });

  test("gives coqdoc's labels, and keeps apart the names that TeX would join", () => {
    expect(escapeLabel('Lib.app_nil_r')).toBe('Lib.app nil r');
    expect(escapeLabel('Lib.é')).toBe('Lib.xC3xA9');
    expect(escapeLabel('a__b')).toBe('ax5Fx5Fb');
  });

  test('percent-encodes what a URL cannot hold in an argument', () => {
    expect(escapeUrl('https://a.org/~é_\\}#x&y')).toBe('https://a.org/\\%7E\\%C3\\%A9\\_\\%5C\\%7D\\#x\\&y');
  });
});

describe('renderLatex', () => {
  test("writes names with coqdoc's macros, and links only to what exists", () => {
    const latex = latexOf(twoLibraries(), { externals: [{ prefix: 'Coq', url: 'https://coq.org/lib' }] });
    expect(latex).toContain('\\coqlibrary{B}{Library }{B: Uses}');
    expect(latex).toContain('\\coqdef{A.M.my one}{my\\_one}{\\coqdocdefinition{my\\_one}}');
    expect(latex).toContain(
      '\\coqref{A.M.my one}{\\coqdocdefinition{my\\_one}}\\coqdoclemma{gone}' +
        '\\coqexternalref{eq\\_refl}{https://coq.org/lib/Coq.Init.Logic}{\\coqdocconstructor{eq\\_refl}}',
    );
    expect(latex).toContain('\\tsqdocindexentry{A.M.my one}{\\coqdocdefinition{my\\_one}}{A.M}');
  });

  test('writes a file for each library, which links to the others only if it is a body', () => {
    const { files } = render(twoLibraries(), { fileName: undefined, toc: true });
    expect(files.map(({ path }) => path)).toEqual(['A.tex', 'B.tex', 'coqdoc.sty']);
    expect(files[1].content).not.toMatch(/\\coqref|\\tableofcontents/);
    const body = render(twoLibraries(), { fileName: undefined, bodyOnly: true }).files[1].content;
    expect(body).toContain('\\coqref{A.M.my one}');
    expect(body).not.toMatch(/\\documentclass|\\begin\{document\}|Checked by/);
  });

  test('finds the page in the address of an external name that ends in .html', () => {
    const site = siteWith([code([{ text: 'html', link: { library: 'Far.A', name: 'M.html' } }])]);
    const externals = [{ prefix: 'Far', url: 'https://example.org' }];
    expect(latexOf(site, { externals })).toContain('\\coqexternalref{M.html}{https://example.org/Far.A}');
  });

  test.each([
    ['a % note', true],
    ['a \\\\% note', true],
    ['50\\%', false],
    ['a \\\\\\%', false],
  ])('whether %s ends in a comment, which must not swallow what follows: %s', (tex, isComment) => {
    const latex = latexOf(siteWith([prose(paragraph({ kind: 'math', tex }))]));
    expect(latex).toContain(`\\(${tex}${isComment ? '%\n' : ''}\\)`);
  });

  test.each([
    [{ short: true }, /\\tsqdoctarget\{B\}/, /\\coqlibrary/],
    [{ libName: 'Module' }, /\{B\}\{Module \}/, /Library/],
    [{ libName: '', subtitles: false }, /\\coqlibrary\{B\}\{\}\{B\}/, /Uses/],
    [{ toc: true, tocDepth: 1 }, /\\setcounter\{tocdepth\}\{1\}.*\\tableofcontents/s, /\\tsqdoctitle/],
    [{ title: 'R&D', index: false }, /\\tsqdoctitle\{R\\&D\}/, /tsqdocindex|tsqdocmark/],
    [{ inputenc: 'latin1', preamble: ['\\mine'] }, /\[latin1\]\{inputenc\}.*\\mine\n\\begin\{document\}/s, /utf8/],
  ])('follows %j', (options, present, absent) => {
    const latex = latexOf(twoLibraries(), options);
    expect(latex).toMatch(present);
    expect(latex).not.toMatch(absent);
  });

  test("puts the author's .tex files between the libraries", () => {
    const texFiles = ['FIRST', 'MIDDLE', 'LAST'].map((words, before) => ({ before, text: words }));
    expect(latexOf(twoLibraries(), { texFiles })).toMatch(/FIRST.*library\{A\}.*MIDDLE.*library\{B\}.*LAST/s);
  });

  test('keeps indentation and inner spaces, and applies printing rules', async () => {
    const latex = latexOf(await siteOf({ 'Tour.v': fixture('Tour.v') }));
    expect(latex).toMatch(/\\coqdocindent\{1\.00em\}%\n\\textbar\{\} \S+ \\ \\ \{\\ensuremath\{\\Rightarrow\}\}/);
    expect(latex).toContain('\\ensuremath{\\Longrightarrow}');
    expect(latex).not.toContain('raw HTML');
  });

  test('sets an answer in as far as its sentence', () => {
    const chunks = ['Proof.', '\n    ', 'Compute\n        1.'].map((words) => ({ tokens: [{ text: words }] }));
    const output = { kind: 'output', ...outputOf([{ level: 'notice', text: '     = 1\n     : nat' }]) };
    expect(latexOf(siteWith([{ kind: 'code', chunks }, output]))).toContain(
      '\\begin{tsqdocoutput}{2.00em}\n\\tsqdocanswer{message}{0.00em}{= \\tsqdocnumber{1}}',
    );
  });

  test.each([
    ['\\frac{\\alpha}{2} \\le \\begin{cases}a\\\\b\\end{cases}', true],
    ['\\input{x}', false],
    ['\\\\\\input{x}', false],
    ['\\begin{input}', false],
    ['\\begin {input}', false],
    ['^^5cinput x', false],
  ])('with `safe`, whether %s stays a formula: %s', (tex, stays) => {
    const site = siteWith([prose(paragraph({ kind: 'math', tex }))]);
    expect(latexOf(site)).toContain(`\\(${tex}\\)`);
    expect(latexOf(site, { safe: true }).includes(tex)).toBe(stays);
  });

  test("keeps each line within TeX's input buffer, however many links it has", () => {
    const use = [{ text: 'x', link: { library: 'Far', name: 'x' } }, { text: ' ' }];
    const externals = [{ prefix: 'Far', url: `https://example.org/${'a'.repeat(300)}` }];
    const lines = latexOf(siteWith([code(Array(800).fill(use).flat())]), { externals }).split('\n');
    expect(Math.max(...lines.map(({ length }) => length))).toBeLessThan(10_000);
  });

  test('warns once of a character that has no symbol', () => {
    const { diagnostics } = render(siteWith([code('合 合'), prose(paragraph(text('合')))]));
    expect(diagnostics).toEqual([{ severity: 'warning', message: expect.stringContaining('U+5408 (合)') }]);
  });

  test('makes no link of a script or a local file, and includes no image from outside', () => {
    const links = ['javascript:alert(1)', 'run:calc', 'file:///a', 'a.exe'].map((url) => ({
      kind: 'link',
      url,
      content: [text('x')],
    }));
    const images = ['../a.png', '/a.png', 'a}\\input{b.png', 'https://a.org/b.png'].map((url) => ({
      kind: 'image',
      url,
      description: '',
    }));
    expect(latexOf(siteWith([prose(paragraph(...links, ...images))]))).not.toMatch(/\\tsqdoclink|\\tsqdocimage/);
  });
});
