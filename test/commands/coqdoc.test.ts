import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'cheerio';
import { describe, expect, it } from 'vitest';
import { flagGroups, parseCoqdocCall } from '../../src/cli/coqdoc-flags.js';
import { tsqdoc } from '../support/cli.js';
import { temporaryFolder } from '../support/folder.js';
import { lacksProgram } from '../support/tools.js';

const a = '(** * A: The start\n ** Inner *)\nDefinition one : nat := 1. (* aside [one] *)\n';
const b = `Require Import Lib.A.
(** Uses _[one]_. %\\relax% #<kbd>#K#</kbd># *)
Lemma same x : x = one -> x = one. Proof. trivial. Qed.
`;

/** The line that coqc writes for the last `word` in `text`. */
const at = (text, word, kind, rest) =>
  `${kind}${text.lastIndexOf(word)}:${text.lastIndexOf(word) + word.length - 1} ${rest}\n`;
const digest = (text) => `DIGEST ${createHash('md5').update(text).digest('hex')}\n`;
const aGlob = `FLib.A\ndef 43:45 <> one\n${at(a, 'nat', 'R', 'Coq.Init.Datatypes <> nat ind')}`;
const bGlob = `FLib.B\n${at(b, 'Lib.A', 'R', 'Lib.A <> <> lib')}${at(b, 'same', 'prf ', '<> same')}${at(b, 'one', 'R', 'Lib.A <> one def')}`;
const sources = { 'src/A.v': a, 'src/B.v': b };
const compiled = { ...sources, 'src/A.glob': digest(a) + aGlob, 'src/B.glob': digest(b) + bGlob };
const both = '-R src Lib src/A.v src/B.v';

async function run(args, files = compiled) {
  const folder = temporaryFolder(files);
  const result = await tsqdoc(folder, typeof args === 'string' ? args.split(' ') : args);
  const read = (path) => readFileSync(join(folder, path), 'utf8');
  const page = (path) => load(read(path));
  const links = (path) => [...page(path)('main a[href]')].map((link) => link.attribs.href);
  return { ...result, folder, read, page, links, has: (path) => existsSync(join(folder, path)) };
}

describe('flags', () => {
  it('takes a long flag with one hyphen', () => {
    const call = parseCoqdocCall('-toc -interpolate -utf8 -html -gallina -noindex A.v'.split(' '));
    expect(call).toEqual({
      toc: true,
      utf8: true,
      latin1: false,
      format: 'html',
      view: 'gallina',
      index: false,
      inputs: ['A.v'],
    });
  });

  it('lets the later of -o and -d choose the folder, as coqdoc does', () => {
    expect(parseCoqdocCall(['-o', 'x/a.tex', '-d', 'y'])).toMatchObject({ directory: 'y', output: 'a.tex' });
    expect(parseCoqdocCall(['-d', 'y', '-o', 'a.tex'])).toMatchObject({ directory: '.', output: 'a.tex' });
  });

  it('has every flag in the help and in the docs', async () => {
    const { stdout } = await run('coqdoc --help');
    const docs = readFileSync(new URL('../../docs/from-coqdoc.md', import.meta.url), 'utf8');
    for (const [usage] of Object.values(flagGroups).flat()) {
      expect(stdout).toContain(usage);
      for (const spelling of usage.match(/(?<!\w)-[\w-]+/g)) expect(docs).toMatch(new RegExp(`\`${spelling}[\` ]`));
    }
  });

  it.each([
    ['--shrot src/A.v', 2, 'Did you mean "--short"'],
    ['src/A.v -R src', 2, '-R needs <dir> <lib>'],
    ['--toc-depth deep src/A.v', 2, 'whole number'],
    ['src/A.v src/A.glob', 2, 'src/A.glob is not a .v'],
    ['src/A.v -o src/A.v', 2, 'would overwrite the input'],
    ['src/None.v', 1, 'Cannot read src/None.v'],
    ['src/A.v other/A.v', 1, 'both the library A'],
    ['--with-header none.html src/A.v', 1, 'Cannot read none.html'],
    ['src/A.v Open.v', 1, 'File "Open.v", line 2'],
  ])('refuses %s, and writes nothing', async (args, exitCode, message) => {
    const { code, stderr, folder, read } = await run(args, { ...compiled, 'other/A.v': '', 'Open.v': '\n(* a' });
    expect([code, read('src/A.v')]).toEqual([exitCode, a]);
    expect(stderr).toContain(message);
    expect(readdirSync(folder).sort()).toEqual(['Open.v', 'other', 'src']);
  });
});

describe('HTML', () => {
  it("answers coq_makefile's call with linked pages, and leaves other files alone", async () => {
    const { code, stderr, has, page, links, read } = await run(`-toc -interpolate -utf8 -html -d html ${both}`, {
      ...compiled,
      'html/mine.txt': 'mine',
    });
    expect([code, stderr, read('html/mine.txt')]).toEqual([0, '', 'mine']);
    expect([has('html/index.html'), has('html/toc.html')]).toEqual([true, true]);
    expect(links('html/Lib.B.html')).toContain('Lib.A.html#one');
    expect(page('html/Lib.B.html')('main').text()).toContain('→');
    expect(page('html/Lib.B.html')('main kbd').text()).toBe('K');
    expect(page('html/Lib.A.html')('main').text()).not.toContain('aside');
  });

  it('says that no Coq ran only where there is no fresh glob', async () => {
    const { page } = await run(both, { ...compiled, 'src/B.v': `${b}\nCheck 0.` });
    expect(['A', 'B'].map((name) => page(`Lib.${name}.html`)('.status').length)).toEqual([0, 1]);
  });

  it('writes no folder, since make install-doc would not copy it', async () => {
    const { folder, page, read, has } = await run('--no-glob A.v', { 'A.v': '(** $x^2$ *)' });
    expect(readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory())).toEqual([]);
    const loaded = [...page('A.html')('link[rel=stylesheet], script[src]')].map(
      ({ attribs }) => attribs.href ?? attribs.src,
    );
    const fonts = [...read('tsqdoc-katex-katex.css').matchAll(/url\((.*?)\)/g)].map(([, font]) => font);
    expect([loaded.length, fonts.length > 0, [...loaded, ...fonts].filter((file) => !has(file))]).toEqual([
      3,
      true,
      [],
    ]);
  });

  it('obeys the flags that choose what is shown', async () => {
    const { page, has } = await run(
      `-l --safe --parse-comments --lib-subtitles --lib-name Chapter --toc --toc-depth 1 --index names ${both}`,
    );
    expect(page('Lib.B.html')('main').text()).not.toMatch(/trivial|Require/);
    expect(page('Lib.B.html')('main').text()).toContain('<kbd>');
    expect(page('Lib.A.html')('main').text()).toContain('aside one');
    expect(page('toc.html')('main').text()).toMatch(/Chapter Lib\.A.*The start/s);
    expect(page('toc.html')('main').text()).not.toContain('Inner');
    expect([has('names.html'), has('index.html')]).toEqual([true, false]);
  });

  it('puts pages between a header and a footer', async () => {
    const files = { ...compiled, 'top.html': '<html><body>TOP', 'end.html': 'END</body></html>' };
    const { read } = await run(`--with-header top.html --with-footer end.html ${both}`, files);
    expect(read('Lib.A.html')).toMatch(/^<html><body>TOP.*Definition.*END<\/body><\/html>\s*$/s);
  });

  it('prints one body, and writes no file', async () => {
    const { stdout, folder } = await run(`--stdout --body-only ${both}`);
    expect(load(stdout).text()).toMatch(/Definition one.*Lemma same/s);
    expect(stdout).not.toContain('<html');
    expect(readdirSync(folder)).toEqual(['src']);
  });

  it('reads a list of files, with any line ends and with spaces in a name', async () => {
    const files = { ...sources, 'my dir/É.v': '', 'C.txt': '', list: '\ufeffsrc/A.v src/B.v\r\nmy dir/É.v' };
    const { stderr, has } = await run('--no-glob --files-from list --vernac-file C.txt', files);
    expect([stderr, ...['A', 'B', 'É', 'C'].map((name) => has(`${name}.html`))]).toEqual(['', true, true, true, true]);
  });

  it('reads Latin-1 without a warning when told to', async () => {
    const { stderr, page } = await run('--latin1 --no-glob A.v', { 'A.v': Buffer.from('(** café *)', 'latin1') });
    expect(stderr).toBe('');
    expect(page('A.html')('main').text()).toContain('café');
  });
});

describe('links', () => {
  it('says once how to get them', async () => {
    const { code, stderr } = await run(both, sources);
    expect(code).toBe(0);
    expect(stderr).toMatch(/^Warning: There is no \.glob file for src\/A\.v and 1 other file\. .*coqc.*\n$/);
  });

  it('takes none from a glob that is out of date', async () => {
    const { stderr, links } = await run(both, { ...compiled, 'src/A.v': `\n${a}` });
    expect(stderr).toContain('out of date for src/A.v');
    expect(links('Lib.A.html').join()).not.toContain('Datatypes');
  });

  it('come from one shared file', async () => {
    const { stderr, links } = await run(`--glob-from all ${both}`, { ...sources, all: `DIGEST NO\n${aGlob}${bGlob}` });
    expect(stderr).toBe('');
    expect(links('Lib.B.html')).toContain('Lib.A.html#one');
  });

  it('hold when the load path is left out', async () => {
    expect((await run('src/A.v src/B.v')).links('B.html')).toContain('A.html#one');
  });

  it('lead to other libraries', async () => {
    const args = `--coqlib_url https://example.org/std --external https://example.org/lib Lib -R src Lib`;
    expect((await run(`${args} src/A.v`)).links('Lib.A.html')).toContain(
      'https://example.org/std/Coq.Init.Datatypes.html#nat',
    );
    expect((await run(`${args} src/B.v`)).links('Lib.B.html')).toContain('https://example.org/lib/Lib.A.html#one');
    expect((await run(`${args} --no-externals src/A.v`)).links('Lib.A.html').join()).not.toContain('https:');
  });

  it('lead to the standard library of the Coq that compiled the files', async () => {
    const { links } = await run(both, { ...compiled, 'src/A.vo': Buffer.from('436f712100013ec1', 'hex') });
    expect(links('Lib.A.html').join()).toContain('/V8.16.1/');
  });
});

describe('other formats', () => {
  it('writes one LaTeX document, with LaTeX files in their places and the style beside it', async () => {
    const args = ['--latex', '-o', 'out/all.tex', '-p', '\\usepackage{url}', 'src/A.v', 'mid.tex', 'src/B.v'];
    const { read, has } = await run(args, { ...compiled, 'mid.tex': 'BETWEEN' });
    expect(read('out/all.tex')).toMatch(/\\usepackage\{url\}.*\\coqlibrary\{A\}.*BETWEEN.*\\coqlibrary\{B\}/s);
    expect(has('out/coqdoc.sty')).toBe(true);
  });

  it.each([
    ['--latex', 'Lib.A.tex'],
    ['--texmacs', 'Lib.A.tex'],
    ['--raw', 'Lib.A.txt'],
  ])('%s writes %s', async (flag, file) => {
    expect((await run(`${flag} ${both}`)).read(file)).toContain('Definition');
  });

  it.skipIf(lacksProgram('pdflatex'))('writes only the PDF, in the folder of -o', async () => {
    const { code, read, folder } = await run(`-toc -pdf -o out/all.pdf ${both}`);
    expect([code, read('out/all.pdf').slice(0, 5), readdirSync(join(folder, 'out'))]).toEqual([
      0,
      '%PDF-',
      ['all.pdf'],
    ]);
  });
});
