// Woven documents in the tools that they are made for.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { load } from 'cheerio';
import { beforeAll, describe, expect, test } from 'vitest';
import { packageFile } from '../../src/source/package.js';
import { lacksEmbeddedCoq } from '../support/checker.js';
import { mainScript, tsqdoc } from '../support/cli.js';
import { describeWithCoq, environment, fence, fencesIn } from '../support/examples.js';
import { sharedFolder, temporaryFolder, writeFiles } from '../support/folder.js';
import { lacks, lacksProgram } from '../support/tools.js';

const read = (...path) => readFileSync(join(...path), 'utf8');
const lacksTex = lacksProgram('pdflatex') || lacksProgram('pdftotext');
const pdfText = (cwd, name, ...flags) =>
  spawnSync('pdftotext', [...flags, name, '-'], { cwd, encoding: 'utf8' }).stdout;
const squeezed = (cwd, name) => pdfText(cwd, name, '-raw').replace(/\s+/g, '');

/** Gives the log. */
function compile(cwd, name, { engine = 'pdflatex', passes = 1 } = {}) {
  for (let pass = 0; pass < passes; pass++) spawnSync(engine, ['-interaction=batchmode', `${name}.tex`], { cwd });
  const log = read(cwd, `${name}.log`);
  expect(/^!(?:.*\n){1,8}/m.exec(log)?.[0]).toBeUndefined();
  return log;
}

/** Runs a line of the shell with `tsqdoc` on the path. */
function shell(cwd, line, flags = '') {
  const bin = temporaryFolder({ tsqdoc: `#!/bin/sh\nexec "${process.execPath}" "${mainScript}" "$@" ${flags}\n` });
  chmodSync(join(bin, 'tsqdoc'), 0o755);
  return spawnSync('sh', ['-c', line], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, PATH: bin + delimiter + process.env.PATH },
  });
}

const lacksAcmart = lacksTex || spawnSync('kpsewhich', ['acmart.cls']).status !== 0;

describe.skipIf(lacksEmbeddedCoq() || lacksProgram('latexmk') || lacks('acmart', !lacksAcmart))('the sample', () => {
  const root = sharedFolder();
  const cwd = join(root, 'paper');
  // The class complains of fonts that a small installation lacks, whatever the paper has.
  const complaints = (log) => log.match(/^.*(?:Overfull|Missing character|Warning(?!: You do not have the)).*/gm);
  beforeAll(async () => {
    cpSync(packageFile('sample-project'), root, {
      recursive: true,
      filter: (path) => !/\.tsqdoc|_site|\.v\.\w+$|\.sty$/.test(path),
    });
    const woven = await tsqdoc(cwd, ['weave', 'paper.tex', 'slides.tex', '--checker', 'embedded']);
    expect(woven).toEqual({ code: 0, stdout: '', stderr: '' });
  });

  test('paper is made by the latexmk recipe, with its answers and no complaint', () => {
    expect(fencesIn(read(packageFile('docs', 'latex-papers.md')), 'perl')).toEqual([read(cwd, 'latexmkrc')]);
    expect(shell(cwd, 'latexmk -interaction=batchmode', '--checker embedded').status).toBe(0);
    expect(complaints(read(cwd, 'paper.log'))).toBeNull();
    const shown = squeezed(cwd, 'paper.pdf');
    for (const part of ['Fixpointinsert', '=[1;2;3]', 'IH:length(insertxl)=S(lengthl)', 'Error:Unabletounify'])
      expect(shown).toContain(part);
    expect(shown).toMatch(/inductionofListing1.*Listing1.Theresultofsortisinorder.1Theorem/);
    expect(shown).not.toMatch(/====|goal|defined/);
    expect(read(cwd, 'paper.synctex')).toMatch(/^Input:.*sections\/proof\.tex$/m);
  });

  test('slides show a proof step by step', () => {
    expect(complaints(compile(cwd, 'slides.v', { passes: 2 }))).toBeNull();
    const slides = pdfText(cwd, 'slides.v.pdf', '-raw').split('\f');
    expect(slides.map((slide) => /IH :|= \[1; 2; 3\]/.exec(slide)?.[0] ?? '')).toEqual([
      '',
      '',
      '= [1; 2; 3]',
      '',
      'IH :',
      'IH :',
      '',
      '',
    ]);
  });

  test.each(['paper', 'slides'])('%s.tex compiles unwoven, with code and no answers', (name) => {
    expect(complaints(compile(cwd, name, { passes: 2 }))).toBeNull();
    expect(squeezed(cwd, `${name}.pdf`)).toMatch(/Computesort\[3;1;2\].*Lemmainsert_length/);
    expect(squeezed(cwd, `${name}.pdf`)).not.toMatch(/=\[1;2;3\]|Require/);
  });
});

describe.skipIf(lacksTex)('a woven paper', () => {
  const example = (code, options = '') => environment(`unchecked ${options}`, code);
  const fonts = '\\renewcommand\\rmdefault{lmr}\\renewcommand\\ttdefault{lmtt}';
  async function woven(body, preamble = '') {
    const cwd = temporaryFolder({
      'a.tex': `\\documentclass{article}${fonts}${preamble}\n\\begin{document}\n${body}\\end{document}\n`,
    });
    expect((await tsqdoc(cwd, ['weave', 'a.tex'])).code).toBe(0);
    return cwd;
  }
  const boxesOf = (cwd, word) =>
    [...load(pdfText(cwd, 'a.v.pdf', '-bbox'))('word')]
      .filter((each) => each.children[0]?.data === word)
      .map(({ attribs }) => ({ left: Number(attribs.xmin), width: attribs.xmax - attribs.xmin }));

  test.for(['pdflatex', 'lualatex'])(
    "keeps columns, and takes the size and the preamble's symbols, in %s",
    async (engine, { skip }) => {
      if (lacksProgram(engine)) skip();
      const aligned = example('∀ α, α→β ⊢ ⊨ é. (* here *)\n1 2, 3+4 5 6 7. (* here *)');
      const preamble = '\\usepackage{newunicodechar}\\newunicodechar{⊢}{T}\\newunicodechar{⊨}{\\models}';
      const sizes = `${example('word')}{\\tiny ${example('word')}}{\\newcommand\\tsqdocexamplefont{\\Large}${example('word')}}`;
      const cwd = await woven(aligned + sizes, preamble);
      expect(compile(cwd, 'a.v', { engine })).not.toMatch(/Missing character|Overfull/);
      const [first, second] = boxesOf(cwd, 'here');
      expect(first.left).toBeCloseTo(second.left, 0);
      const [usual, tiny, large] = boxesOf(cwd, 'word').map(({ width }) => width);
      expect([tiny < usual, usual < large]).toEqual([true, true]);
      expect(squeezed(cwd, 'a.v.pdf')).toContain('T');
    },
  );

  test('has its errors at the lines of the source', async () => {
    const cwd = await woven(
      `${example('a\nb\nc', 'caption={A\n\\first}')}${environment('unchecked none', 'd')}\\second\n`,
    );
    spawnSync('pdflatex', ['-interaction=batchmode', '-file-line-error', 'a.v.tex'], { cwd });
    expect(
      read(cwd, 'a.v.log')
        .match(/(?<=tex:)\d+(?=: Undefined)/g)
        .at(-1),
    ).toBe('12');
  });

  test('shows signs as they are, woven or not', async () => {
    const signs = String.raw`a_b\c{}#$%&<>|--"`;
    const answers = '\\begin{coq_example#}[unchecked]\nunseen\n\\end{coq_example#}\n';
    const cwd = await woven(
      `\\begin{itemize}\\item ${example(signs, 'numbers=7, label=l')}\\end{itemize}`,
      '\\usepackage{tsqdoc}',
    );
    compile(cwd, 'a.v');
    writeFiles(cwd, { 'a.tex': read(cwd, 'a.tex').replace('\\end{document}', `${answers}\\coqterm{x\\%Z /\\ y_1}$&`) });
    compile(cwd, 'a');
    expect(squeezed(cwd, 'a.v.pdf')).toContain(`Listing1.7${signs}`);
    expect(squeezed(cwd, 'a.pdf')).toContain(`Listing1.7${signs}x%Z/\\y_1`);
  });

  test('may be a fragment that another file takes in, where babel has made signs active', async () => {
    const main = `\\documentclass{article}${fonts}\\begin{document}\\catcode62=13 \\def>{no}\\input{a.v}\\input{a.v}\\end{document}`;
    const cwd = temporaryFolder({ 'a.tex': example('x → y'), 'main.tex': main });
    await tsqdoc(cwd, ['weave', 'a.tex']);
    compile(cwd, 'main');
    expect(squeezed(cwd, 'main.pdf')).toMatch(/^x.yx.y/);
  });
});

describeWithCoq('the recipes', () => {
  const page = read(packageFile('docs', 'other-documents.md'));
  const recipe = (tool) => fencesIn(page, 'sh').find((line) => line.includes(tool));
  const proof = 'Goal forall b : bool, b = b. intro b.';
  const goalIn = (html) => {
    const $ = load(html);
    return ['details summary', '.coq-hypothesis', '.coq-rule', '.coq-conclusion'].map((part) => $(part).text().trim());
  };

  test.skipIf(lacksProgram('pandoc'))('pandoc gets goals that fold', () => {
    const cwd = temporaryFolder({ 'notes.md': `A \`2 * 3 * 4\`{.coqterm}.\n\n${fence('', proof)}` });
    expect(shell(cwd, recipe('pandoc'))).toMatchObject({ status: 0, stderr: '' });
    expect(goalIn(read(cwd, 'notes.html'))).toEqual(['1 goal', 'b : bool', '', 'b = b']);
    expect(load(read(cwd, 'notes.html'))('code.coqterm').text()).toMatch(/^2\s\*\s3\s\*\s4$/);
  });

  test.skipIf(lacksProgram('sphinx-build')).each(['--html', '', '--site doc'])('Sphinx builds with %j', (flags) => {
    const index = `On :coqterm:\`negb\`\n==================\n\n.. include:: part.txt\n\nSee :ref:\`it <goal>\`.\n`;
    const part = `.. coq:: numbers caption="A goal"\n   :name: goal\n\n   ${proof}\n`;
    const cwd = temporaryFolder({ 'source/conf.py': '', 'source/index.rst': index, 'source/part.txt': part });
    expect(shell(cwd, recipe('sphinx').replace('--html', flags))).toMatchObject({ status: 0, stderr: '' });
    const $ = load(read(cwd, 'build', 'index.html'));
    expect($('.body h1 code').text()).toBe('negb');
    expect($('.body').text()).toMatch(/A goal[^]*intro b[^]*b : bool[^]*b = b/);
  });

  test.skipIf(lacksProgram('typst') || lacksProgram('pdftotext'))('Typst compiles the woven file', async () => {
    const hidden = '// ```coq\n/* ```coq\nno\n``` */ #let text = "```coq"\n';
    const source = `${hidden}${fencesIn(page, 'typst')[0]}See @lst:proof and \`\`\`coqterm negb\`\`\`.\n#include "b.typ"\n`;
    const cwd = temporaryFolder({ 'a.typ': source, 'b.typ': '#figure(```coq\nCompute 6 * 7. (* "\\" #x *)\n```)' });
    expect(await tsqdoc(cwd, ['weave', 'a.typ'])).toEqual({ code: 0, stdout: '', stderr: '' });
    expect(read(cwd, 'a.v.typ').split('\n')).toHaveLength(source.split('\n').length);
    expect(spawnSync('typst', ['compile', 'a.v.typ'], { cwd, encoding: 'utf8' })).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(squeezed(cwd, 'a.v.pdf')).toMatch(/^1Goal.*SeeListing1andnegb\.Compute6\*7\.\(\*"\\"#x\*\)=42/);
  });
});
