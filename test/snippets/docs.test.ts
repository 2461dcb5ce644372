import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { texCommand } from '../../src/cli/tex.js';
import { weaveCommand } from '../../src/cli/weave.js';
import { parseBlockOptions } from '../../src/snippets/look.js';
import { packageFile } from '../../src/source/package.js';
import { tsqdoc } from '../support/cli.js';
import { describeWithCoq, fencesIn } from '../support/examples.js';
import { sharedFolder, temporaryFolder, writeFiles } from '../support/folder.js';

const read = (name) => readFileSync(packageFile('docs', name), 'utf8');
const papers = read('papers.md');
const pages = ['papers.md', 'latex-papers.md', 'other-documents.md'].map(read).join('\n');
const examples = (language, text = pages) => fencesIn(text, language);

test('the pages name every flag and every option of a block', () => {
  for (const [page, command] of [
    [papers, weaveCommand()],
    [read('from-coq-tex.md'), texCommand()],
  ]) {
    for (const { short, long } of command.options)
      expect(page).toMatch(new RegExp(`\`-?${short ?? long.slice(1)}[ \`]`));
  }
  const [, options] = /the options are (.*)\./.exec(parseBlockOptions('?').problem);
  for (const option of options.split(', ')) expect(papers).toMatch(new RegExp(`^\\| \`${option}[=\`]`, 'm'));
});

describeWithCoq('the examples of the pages on papers', () => {
  const root = sharedFolder();
  beforeAll(() => {
    cpSync(packageFile('sample-project'), root, { recursive: true, filter: (path) => !/\.tsqdoc|_site/.test(path) });
  });

  test.each([
    ['latex', 'a.tex', /42[^]*Error:/],
    [
      'markdown',
      'a.md',
      /Fixpoint insert[^]*Qed[^]*Inductive sorted[^]*"x ≼ y"[^]*rev[^]*= true[^]*= \[1; 2; 3\][^]*2 goals/,
    ],
    ['rst', 'a.rst', /: nat[^]*_answer:[^]*= 42/],
    ['html', 'a.html', />Prop<[^]*>42</],
  ])('weave in %s', async (language, name, shown) => {
    writeFiles(root, { [name]: examples(language).join('\n') });
    const result = await tsqdoc(root, ['weave', name, '-o', '-']);
    expect(result).toEqual({ code: 0, stdout: expect.stringMatching(shown), stderr: '' });
  });

  test('the listings agree with the project', async () => {
    const [paper] = examples('latex', read('listings.md'));
    writeFiles(root, { 'listings.tex': paper });
    const result = await tsqdoc(root, ['weave', 'listings.tex', '--listings', '-o', '-']);
    expect(result).toEqual({ code: 0, stdout: paper, stderr: '' });
  });

  test('the program prints what its comments say', () => {
    const [program] = examples('js');
    writeFiles(root, { 'example.mjs': program });
    mkdirSync(join(root, 'node_modules'));
    symlinkSync(packageFile(), join(root, 'node_modules', 'tsqdoc'), 'junction');
    const { stdout, stderr } = spawnSync(process.execPath, ['example.mjs'], { cwd: root, encoding: 'utf8' });
    expect({ stdout, stderr }).toEqual({ stdout: program.match(/(?<=\/\/ ).*\n/g).join(''), stderr: '' });
  });

  test('the example in a comment is evaluated', async () => {
    const folder = temporaryFolder({ _CoqProject: '-Q . Lib\nA.v\n', 'A.v': examples('coq')[0] });
    expect(await tsqdoc(folder, ['build', '--no-goals', '--view', 'full'])).toMatchObject({ code: 0 });
    expect(readFileSync(join(folder, '_site', 'Lib.A.html'), 'utf8').replace(/<[^>]*>/g, '')).toContain('= 42');
  });
});
