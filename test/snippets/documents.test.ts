// Which files a call reads and writes. The examples are unchecked, so that no Coq starts.
import { spawn } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'cheerio';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { formatDiagnostic, weave } from '../../src/index.js';
import { mainScript, tsqdoc } from '../support/cli.js';
import { environment, fence } from '../support/examples.js';
import { temporaryFolder, writeFiles } from '../support/folder.js';
import { readTree } from '../support/project.js';

const example = (code) => environment('unchecked', code);
const paper = (body, preamble = '') =>
  `\\documentclass{article}\n${preamble}\n\\begin{document}\n${body}\n\\end{document}\n`;
const lineCount = (text) => text.split('\n').length;

async function weaveContent(name, content, options = {}) {
  const result = await weave(join(temporaryFolder(), name), { content, ...options });
  return { text: result.content?.toString(), said: result.diagnostics.map(formatDiagnostic).join('\n') };
}

describe('a paper in several files', () => {
  const files = {
    'main.tex': paper(
      '\\input{\\parts/one} \\include{two} \\subfile{parts/three} \\input{figure} \\import{parts/}{four} \\input plain',
      '\\newcommand\\parts{parts}\\includeonly{two,plain}\\InputIfFileExists{local}{}{}\\input{main.bbl}',
    ),
    'parts/one.tex': '\\input{parts/deep.tex}',
    'parts/deep.tex': example('deep'),
    'two.tex': example('two'),
    'parts/three.tex': paper(example('three')),
    'figure.tex': paper('A figure that compiles by itself.'),
    'parts/four.tex': example('four'),
    'plain.tex': 'Only text.',
  };

  test('has a woven file for each that has examples, and keeps every line in its place', async () => {
    const folder = temporaryFolder(files);
    expect(await tsqdoc(folder, ['weave', 'main.tex', 'two.tex'])).toEqual({ code: 0, stdout: '', stderr: '' });
    const tree = readTree(folder);
    const woven = Object.keys(tree).filter((path) => path.includes('.v.'));
    expect(woven.map((path) => path.replace('.v.tex', '')).sort()).toEqual([
      'main',
      'parts/deep',
      'parts/four',
      'parts/one',
      'parts/three',
      'two',
    ]);
    for (const path of woven) expect(lineCount(tree[path])).toBe(lineCount(files[path.replace('.v.', '.')]));
    expect(tree['main.v.tex']).toContain('\\includeonly{two.v,plain}');
    expect(tree['main.v.tex']).toContain(
      '\\input{parts/one.v.tex} \\include{two.v} \\subfile{parts/three.v.tex} \\input{figure} \\import{parts/}{four.v.tex} \\input plain',
    );
    expect(tree['parts/one.v.tex']).toBe('\\input{parts/deep.v.tex}');
  });

  test('is one text on standard output, and is whole in another folder', async () => {
    const folder = temporaryFolder(files);
    const { stdout } = await tsqdoc(folder, ['weave', 'main.tex', '-o', '-']);
    expect(stdout).toMatch(/\{deep\}[^]*\\clearpage[^]*\{two\}[^]*\{three\}[^]*\{four\}/);
    expect(stdout.match(/\\begin\{document\}/g)).toHaveLength(1);
    await tsqdoc(folder, ['weave', 'main.tex', '-o', 'out/paper.tex']);
    expect(Object.keys(readTree(join(folder, 'out')))).toHaveLength(Object.keys(files).length);
  });

  test.each([
    ['\\input{main}', /"two.tex", line 2, characters 0-12:\nError: .*cycle: main.tex -> two.tex -> main.tex/],
    ['\\include{absent}', /"two.tex", line 2, characters 0-16:\nError: There is no file "absent"/],
    [environment('abrot', ''), /"two.tex", line 2.*\nError: Unknown option/],
  ])('is not written at all if a part has %j', async (text, message) => {
    const folder = temporaryFolder({ ...files, 'two.tex': `\n${text}`, 'main.v.tex': 'earlier' });
    const before = readTree(folder);
    expect(await tsqdoc(folder, ['weave', 'main.tex'])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(message),
    });
    expect(readTree(folder)).toEqual(before);
  });

  test('is not written at all if one file cannot be', async () => {
    const folder = temporaryFolder({ ...files, 'main.v.tex': 'earlier' });
    mkdirSync(join(folder, 'two.v.tex'));
    const before = readTree(folder);
    expect((await tsqdoc(folder, ['weave', 'main.tex'])).stderr).toContain('Cannot write two.v.tex');
    expect(readTree(folder)).toEqual(before);
  });

  test('is woven again when a part changes, also after an error', async () => {
    const cwd = temporaryFolder(files);
    const child = spawn(process.execPath, [mainScript, 'weave', '--watch', 'main.tex'], { cwd });
    onTestFinished(() => void child.kill());
    let said = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (said += text));
    const hears = (pattern) => vi.waitFor(() => expect(said).toMatch(pattern), { timeout: 60_000 });
    await hears(/Wrote main.v.tex/);
    writeFiles(cwd, { 'parts/deep.tex': '\\input{later}' });
    await hears(/no file "later"[^]*Nothing was written/);
    writeFiles(cwd, { 'later.tex': example('mended') });
    await hears(/Nothing was written[^]*Wrote/);
    expect(readFileSync(join(cwd, 'later.v.tex'), 'utf8')).toContain('mended');
  });
});

test('a folder is woven beside itself, or into another with its other files', async () => {
  const book = {
    'a.md': fence('unchecked in', 'a'),
    'sub/b.typ': '```coq unchecked\nb\n```',
    'c.md': 'C',
    'd.png': 'D',
  };
  const folder = temporaryFolder(
    Object.fromEntries(Object.entries(book).map(([path, text]) => [`book/${path}`, text])),
  );
  for (const args of [[], [], ['-o', 'out']]) expect((await tsqdoc(folder, ['weave', 'book', ...args])).code).toBe(0);
  expect(Object.keys(readTree(join(folder, 'book'))).sort()).toEqual(
    [...Object.keys(book), 'a.v.md', 'sub/b.v.typ'].sort(),
  );
  expect(readTree(join(folder, 'out'))).toMatchObject({ 'a.md': '```coq\na\n```\n\n', 'c.md': 'C', 'd.png': 'D' });
  expect((await tsqdoc(folder, ['weave', 'book', '-o', 'book'])).code).toBe(2);
});

test('standard input is filtered if its kind is named', async () => {
  const run = (...args) => tsqdoc(temporaryFolder(), ['weave', '-', ...args], { input: fence('unchecked', 'a') });
  expect(await run('--host', 'markdown')).toEqual({ code: 0, stdout: '```coq\na\n```\n\n', stderr: '' });
  expect(await run()).toMatchObject({ code: 2, stderr: expect.stringContaining('--host') });
});

test.each([
  [
    'a.tex',
    '\\begin{lstlisting}[language=Coq]\n1\n\\end{lstlisting}',
    /line 1.*\n.*\(lstlisting\) was passed over.*--listings/,
  ],
  [
    'a.tex',
    '\\begin{minted}{coq}\n1\n\\end{minted}\n'.repeat(2),
    /\(minted\) was passed over, and 1 more \(.*a.tex:4\)/,
  ],
  ['a.rst', '.. code-block:: coq\n\n   1', /\(code-block\) was passed over/],
  ['a.md', 'Text.', /checked\.$/],
])('%s with %j has no example, and that is said', async (name, content, named) => {
  const { text, said } = await weaveContent(name, content);
  expect(text).toBe(content);
  expect(said).toMatch(/^Warning: No example was found/);
  expect(said).toMatch(named);
});

describe('Markdown', () => {
  test.each([
    ['coq title="A b.v" unchecked', 'coq title="A b.v"'],
    ['coq {linenos=true,hl_lines=[1,"2-3"]} unchecked', 'coq {linenos=true,hl_lines=[1,"2-3"]}'],
    ['coq {1,3-4} showLineNumbers unchecked', 'coq {1,3-4} showLineNumbers'],
    ['coq,ignore,unchecked', 'coq,ignore'],
    [' {#one .coq .unchecked .numberLines caption="C"}', '{.coq #one .numberLines caption="C"}'],
    ['{coq} unchecked\n:class: wide\n', '{code-block} coq\n:class: wide\n'],
  ])("leaves a generator's attributes in %j", async (info, kept) => {
    expect(await weaveContent('a.md', `\`\`\`${info}\na\n\`\`\``)).toEqual({
      text: `\`\`\`${kept}\na\n\`\`\``,
      said: '',
    });
  });

  test('still refuses what looks like a misspelt option', async () => {
    expect((await weaveContent('a.md', fence('qoute=a'))).said).toMatch(/Did you mean .*"quote"\?/);
  });

  test("finds MyST's examples in fences of colons and in other directives", async () => {
    const { text } = await weaveContent(
      'a.md',
      ':::{coq} unchecked\na\n:::\n\n````{note}\n```{coq} unchecked\nb\n```\n````',
    );
    expect(text).toBe('```coq\na\n```\n\n````{note}\n```coq\nb\n```\n````');
  });

  test('a page has formulas, captions and numbered lines', async () => {
    const content = `$x^2$ costs $5.\n\n${fence('unchecked numbers=9 label=l caption="A *b*"', 'a\n\nb')}*After*`;
    const { text, said } = await weaveContent('a.md', content, { output: join(temporaryFolder(), 'a.html') });
    const $ = load(text);
    expect([said, $('.katex').length, $('p > em').text()]).toEqual(['', 1, 'After']);
    expect(text).toContain('data:font/woff2');
    expect([$('#l figcaption em').text(), $('#l pre').text()]).toEqual(['b', ' 9 a\n10 \n11 b']);
  });

  test('printing rules keep columns, and spare what has another meaning', async () => {
    const own = fence('unchecked', 'Notation "a <> b" := (xorb a b).');
    const { text } = await weaveContent(
      'a.md',
      own + fence('unchecked printing', 'forall x, ~ x -> 1~0 <> "->"  (* -> *)'),
    );
    expect(text).toContain('∀ x, ¬ x → 1~0 <> "->"        (* -> *)');
  });
});
