import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { tsqdoc } from '../support/cli.js';
import { describeWithCoq } from '../support/examples.js';
import { temporaryFolder } from '../support/folder.js';
import { findProgram, lacksNativeCoq, lacksProgram } from '../support/tools.js';

const environment = (name, code) => `\\begin{coq_${name}}\n${code}\n\\end{coq_${name}}\n`;
const read = (folder, name) => readFileSync(join(folder, name), 'utf8');

describeWithCoq('tex', () => {
  test('writes each input beside itself, and shows an error as an answer', async () => {
    const folder = temporaryFolder({
      'a.tex': `A\n${environment('example', 'Check foo.')}${environment('example#', 'Check 1. Check 2. (* . *)')}B\n`,
      b: environment('example*', 'Check 3.'),
    });
    const { code, stdout, stderr } = await tsqdoc(folder, ['tex', 'a.tex', 'b', '-v']);
    expect(code).toBe(0);
    expect(stderr).toMatch(/^File "a.tex", line 3, characters 6-9:\nWarning: The reference foo/);
    expect(stdout).toContain('Coq < Check 3.\n3\n     : nat\n');
    expect(read(folder, 'a.v.tex')).toMatch(
      /^A\n\\begin{flushleft}\n[^]*Error:[^]*\\medskip\n\\texttt\{1}[^]*\{2}[^]*\\end{flushleft}\nB\n$/,
    );
    expect(read(folder, 'b.v.tex')).toBe('\\begin{flushleft}\n\\texttt{Coq~{<}~Check~3.}\\\\\n\\end{flushleft}\n');

    expect(await tsqdoc(folder, ['tex', '--strict', 'a.tex', '-o', 'strict.tex'])).toMatchObject({ code: 1 });
    expect(existsSync(join(folder, 'strict.tex'))).toBe(false);
  });

  test('-w folds what Coq cannot', async () => {
    const folder = temporaryFolder({
      'a.tex': environment('example#', 'Goal True.\nidtac "one two three four five".'),
    });
    const { stdout } = await tsqdoc(folder, ['tex', '-n', '14', '-w', '-o', '-', 'a.tex']);
    expect(stdout).toContain('\\texttt{one~two~three}\\\\\n\\texttt{four~five}');
  });
});

test.each([
  [['-o', 'x.tex', 'a.tex', 'a.tex'], 2, 'several inputs'],
  [['-image', 'no/coqtop', 'a.tex'], 1, 'There is no program no/coqtop'],
  [['-image', 'ocaml', 'a.tex'], 1, 'cannot drive "ocaml"'],
  [['absent.tex'], 1, 'Cannot read absent.tex'],
])('tex %j is refused', async (args, code, message) => {
  const result = await tsqdoc(temporaryFolder({ 'a.tex': '' }), ['tex', ...args]);
  expect(result).toMatchObject({ code, stderr: expect.stringContaining(message) });
});

describe.skipIf(lacksNativeCoq())('-image', () => {
  test('picks the Coq, and gives it flags and load paths', async () => {
    const folder = temporaryFolder({
      'my lib/M.v': 'Definition m := 5.',
      'a.tex': environment('example', 'Require Import L.M.\nCompute m.\nCheck (forall A : Set, A) : Set.'),
    });
    const image = `"${findProgram('rocq', 'coqc')}" -impredicative-set -Q 'my lib' L`;
    const result = await tsqdoc(folder, ['tex', '--strict', '-image', image, '-o', '-', 'a.tex']);
    expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining('=~5') });
  });
});

describe.skipIf(lacksProgram('coq-tex'))('beside coq-tex', () => {
  test('keeps the remarks on loading plugins, as it does', async () => {
    const cwd = temporaryFolder({ 'a.tex': environment('example', 'Require Import Extraction.') });
    await tsqdoc(cwd, ['tex', '-o', 'b.tex', 'a.tex']);
    expect(read(cwd, 'b.tex')).toContain('Loading~ML~file');
  });

  test.each([[[]], [['-n', '40', '-sl', '-hrule', '-small']]])(
    'gives the same file, up to white space, with %j',
    async (flags) => {
      const proof =
        'Lemma l : forall n,\n  n + 0 = n.\nProof.\ninduction n.\n- reflexivity.\n- idtac "hi".\ntry fail.\nsimpl.\nsimpl.\nexact 1.\nsimpl; f_equal; assumption.\nQed.';
      const paper = [
        environment('eval', 'Load Setup.'),
        environment('example', `Print list.\n\nCheck (1 +).\nDefinition y : bool :=\n  one +\n  2.\n${proof}`),
        environment('example*', "Definition x' := fun '(a, _) => ~ a /\\ 1 = 2 \\/ (0, 0) = (0, one)%nat."),
        'Between\n',
        environment('example#', 'Fail Check foo.\nAbout l.'),
        'After\n',
      ].join('');
      const cwd = temporaryFolder({ 'a.tex': paper, 'Setup.v': 'Definition one := 1.' });
      spawnSync('coq-tex', [...flags, '-o', 'theirs.tex', 'a.tex'], { cwd });
      await tsqdoc(cwd, ['tex', ...flags, '-o', 'ours.tex', 'a.tex']);
      const words = (name) =>
        read(cwd, name)
          .replace(/}+\\\\\n\\texttt{(?:\\textit{)?/g, '~')
          .split(/[~\n]+/);
      expect(words('ours.tex')).toEqual(words('theirs.tex'));
    },
  );
});

describe.skipIf(lacksProgram('pdflatex') || lacksProgram('pdftotext'))('typeset', () => {
  describeWithCoq.each(['tex', 'weave'])('by %s', (command) => {
    test('needs no package, and any answer stays text', async () => {
      const code = 'Goal True.\nidtac "\\end{flushleft}\\input{x} $%#^^5c ∀α₁→ℕ é".';
      const paper = `\\documentclass{article}\n\\begin{document}\n\\begin{itemize}\\item\n${environment('example#', code)}\\end{itemize}\n\\end{document}\n`;
      const cwd = temporaryFolder({ 'a.tex': paper });
      expect(await tsqdoc(cwd, [command, 'a.tex'])).toMatchObject({ code: 0, stderr: '' });
      expect(spawnSync('pdflatex', ['-interaction=batchmode', '-halt-on-error', 'a.v.tex'], { cwd }).status).toBe(0);
      const { stdout } = spawnSync('pdftotext', ['-raw', 'a.v.pdf', '-'], { cwd, encoding: 'utf8' });
      expect(stdout.replace(/\s+/g, '').replaceAll('ˆ', '^')).toContain('\\end{flushleft}\\input{x}$%#^^5c∀α');
    });
  });
});
