import { linkSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'cheerio';
import { expect, onTestFinished, test, vi } from 'vitest';
import { weave } from '../../src/commands/papers/weave.js';
import { Compiler } from '../../src/checking/compiler.js';
import { formatDiagnostic } from '../../src/source/diagnostic.js';
import { endlessTactic, lacksEmbeddedCoq } from '../support/checker.js';
import { tsqdoc } from '../support/cli.js';
import { describeWithCoq, fence } from '../support/examples.js';
import { temporaryFolder, writeFiles } from '../support/folder.js';

async function weaveIn(folder, name, options = {}) {
  const { content, diagnostics } = await weave(join(folder, name), { cacheDir: join(folder, '.tsqdoc'), ...options });
  return { text: content?.toString(), said: diagnostics.map(formatDiagnostic).join('\n') };
}
const weaveText = (text, name = 'a.md', options = {}) => weaveIn(temporaryFolder({ [name]: text }), name, options);

describeWithCoq('weave', () => {
  test('says nothing of the plugins that a Require loads', async () => {
    const { text } = await weaveText(fence('', 'Require Import Extraction.\nCompute 6 * 7.'));
    expect(text).toContain('= 42');
    expect(text).not.toContain('Loading');
  });

  test('shows what each display asks for, and carries the state along', async () => {
    const { text, said } = await weaveText(
      fence('none', 'Definition hidden := 40.') +
        fence('in', 'Compute hidden + 1.') +
        fence('out', 'Compute hidden + 2.') +
        fence('', '(* both *)\nCompute hidden + 3. Check true. (* two *)\n\n(* end *)') +
        fence('unchecked', 'Not Coq at all'),
    );
    expect(said).toBe('');
    expect(
      text
        .split(/^```.*\n/m)
        .map((part) => part.replace(/\s+/g, ' ').trim())
        .filter(Boolean),
    ).toEqual([
      'Compute hidden + 1.',
      '= 42 : nat',
      '(* both *) Compute hidden + 3. Check true. (* two *)',
      '= 43 : nat true : bool',
      '(* end *)',
      'Not Coq at all',
    ]);
  });

  test('follows a proof through restart, abort, reset and an expected failure', async () => {
    const { text, said } = await weaveText(
      fence('in', 'Definition x := 1.\nGoal True /\\ x = 1.\nsplit.') +
        fence('restart abort', 'intros. apply conj.') +
        fence('fail', 'Qed.') +
        fence('reset fail', 'Check x.\nDefinition x := true.') +
        fence('', 'Notation "a +. b" := (orb a b) (at level 50).') +
        fence('', 'Compute x +. x.\nReset Initial.\nFail Check x.'),
    );
    expect(said).toBe('');
    expect(text).toMatch(/apply conj.\n```\n\n```text\n2 goals\n=+ 1\/2\nTrue\n\n=+ 2\/2\nx = 1\n```/);
    expect(text).toMatch(/Error:\s+The reference x was not found[^]*= true/);
  });

  test('reports the first error of each run at its place, and keeps the earlier output', async () => {
    const document = `é\n\n> ${fence('', '> Check (* é *) foo.\n> Check bar.\n> ').replace('> \n', '> ')}${fence('', 'Check baz.')}`;
    const more =
      fence('reset fail', 'Check 1.') + fence('reset', 'Check 1.\nCheck 2') + fence('reset') + fence('restart');
    const folder = temporaryFolder({ 'a.md': document + more, 'out.md': 'earlier' });
    const { code, stderr } = await tsqdoc(folder, ['weave', 'a.md', '-o', 'out.md']);
    expect(code).toBe(1);
    expect(stderr.match(/^File.*\nError: \w+ \w+ \S+/gm)).toEqual([
      'File "a.md", line 4, characters 17-20:\nError: The reference foo',
      'File "a.md", line 12, characters 0-17:\nError: This block is',
      'File "a.md", line 18, characters 0-7:\nError: This phrase has',
      'File "a.md", line 24, characters 0-14:\nError: The option "restart"',
    ]);
    expect(readFileSync(join(folder, 'out.md'), 'utf8')).toBe('earlier');
  });

  const deprecated =
    'Set Warnings "-notation-for-abbreviation". #[deprecated(since="1", note="old")] Notation old := 1.';
  test('a warning is reported unless the block expects it', async () => {
    const { text, said } = await weaveText(
      fence('none', deprecated) + fence('warn', 'Check old.') + fence('', 'Check old.'),
    );
    expect(said).toMatch(/^File "[^"]*", line 10, characters 6-9:\nWarning: Notation old is deprecated(?![^]*File)/);
    expect(text.match(/Warning:/g)).toHaveLength(2);
  });

  test("reST follows Coq's manual: a warning is an error, and a needless fail is not", async () => {
    const block = (options, code) => `.. coqtop:: ${options}\n\n   ${code}\n\n`;
    const good =
      block('none', deprecated) + block('all warn', 'Check old.') + block('all', 'Fail Check old. Compute 1.');
    const woven = await weaveText(
      good + block('all fail', 'Check 1.') + block('all extra', 'Require Absent.'),
      'a.rst',
    );
    expect(woven.said).toMatch(/^File "[^"]*", line 13.*\nWarning: This block is marked "fail".*$/);
    expect(woven.text).not.toContain('coqtop');
    expect((await weaveText(good + block('all', 'Check old.'), 'a.rst')).said).toMatch(
      /Error:[^]*add the option "warn"/,
    );
  });

  test('in reST a warning is still an error after Reset Initial', async () => {
    const blocks = ['Reset Initial.', deprecated, 'Check old.'].map((code) => `.. coqtop:: all\n\n   ${code}\n\n`);
    expect((await weaveText(blocks.join(''), 'a.rst')).said).toMatch(/Error:[^]*add the option "warn"/);
  });

  test("reads Alectryon's directive, and the arguments and libraries that Rocq's manual names", async () => {
    const text = `:ROCQTOP_ARGS: -impredicative-set\n\n.. rocqtop:: in extra-absent\n\n   Require Absent.\n
.. coq:: no-in\n   :class: wide\n\n   ${deprecated}\n   Check (forall X : Set, X) : Set.\n   Check old.\n`;
    const woven = await weaveText(text, 'a.rst');
    expect(woven.said).toMatch(/^File.*\nWarning: Notation old is deprecated(?![^]*File)/);
    expect(woven.text).toMatch(/:class: coq-output wide\n\n +\(forall X : Set, X\) : Set/);
  });

  test("the files of one call share a state, and the toplevel's words can be had", async () => {
    const folder = temporaryFolder({
      'book/SUMMARY.md': '- [B](b.md)\n- [A](a.md)\n',
      'book/b.md': fence('', 'Definition b := 41.'),
      'book/a.md': fence('', 'Goal S b = 42.\nreflexivity.'),
    });
    const output = join(folder, 'out');
    expect((await weaveIn(folder, 'book', { output, toplevel: true })).said).toBe('');
    expect(readFileSync(join(output, 'b.md'), 'utf8')).toContain('b is defined');
    expect(readFileSync(join(output, 'a.md'), 'utf8')).toMatch(/1 goal\n\n {2}=+\n {2}S b = 42/);
  });

  test('a looping tactic ends at the timeout, even where a failure is expected', async () => {
    const { text, said } = await weaveText(fence('fail', `Goal True.\n${endlessTactic}`), 'a.md', {
      timeoutSeconds: 4,
    });
    expect(said).toMatch(/line 3.*\nError: .*--timeout/);
    expect(text).toBeUndefined();
  });
});

test.skipIf(lacksEmbeddedCoq())('reST can compute on a Coq that has no virtual machine', async () => {
  const { text, said } = await weaveText('.. coqtop:: out\n\n   Compute 6 * 7.', 'a.rst', { checker: 'embedded' });
  expect(said).toBe('');
  expect(text).toMatch(/coq-output\s+= 42/);
});

describeWithCoq('a paper in a project', () => {
  const library = `Section S.
  Variable n : nat.
  Definition double := n + n. (* SIDE *)
  Lemma double_eq : double = n + n.
  Proof. reflexivity. Qed.
End S.
Module A. Definition same := 1. End A.
Module B.
  Definition same := 2.
  Lemma two : same = 2.
  Proof. (* INSIDE *) reflexivity. Qed.
End B.
(* begin hide *)
Definition unseen := 0.
(* end hide *)
(* begin snippet use *)
Compute double 21. (* .unfold *)
(* begin hide *)
Compute 999.
(* end hide *)
(* begin snippet inner *)
Goal double 1 = 2.
  unfold double.
(* end snippet inner *)
Abort.
(* end snippet use *)
(* begin snippet open *)
`;
  const project = (paper) =>
    temporaryFolder({ _CoqProject: '-Q src Lib\nsrc/Base.v\n', 'src/Base.v': library, 'paper/a.md': paper });
  const require = fence('none', 'From Lib Require Import Base.');

  test('quotes definitions and snippets, with their answers', async () => {
    const quotes = ['quote=Lib.Base.double', 'quote=double_eq', 'quote=double_eq proof', 'quote=B', 'snippet=use'];
    const { text, said } = await weaveIn(project(quotes.map((each) => fence(each)).join('')), 'paper/a.md');
    expect(said).toBe('');
    expect(
      text
        .split(/^```.*\n/m)
        .map((part) => part.trimEnd())
        .filter(Boolean),
    ).toEqual([
      'Definition double := n + n.',
      'Lemma double_eq : double = n + n.',
      'Lemma double_eq : double = n + n.\nProof. reflexivity. Qed.',
      'Module B.\n  Definition same := 2.\n  Lemma two : same = 2.\nEnd B.',
      'Compute double 21.',
      '     = 42\n     : nat',
      'Goal double 1 = 2.',
      expect.stringMatching(/double 1 = 2$/),
      '  unfold double.',
      expect.stringMatching(/1 \+ 1 = 2$/),
      'Abort.',
    ]);
  });

  test('quotes a statement from an interface file, and a proof from its implementation', async () => {
    const folder = temporaryFolder({
      _CoqProject: '-Q . Lib\nI.v\n',
      'I.vi': 'Axiom easy : 1 = 1.',
      'I.v': 'Prove easy.\nProof. reflexivity. Qed.',
      'a.md': fence('quote=easy') + fence('quote=easy proof all'),
    });
    expect((await weaveIn(folder, 'a.md')).text).toMatch(/Axiom easy : 1 = 1[^]*Prove easy[^]*=\n1 = 1[^]*Qed/);
  });

  test('checks and links terms, quotes what is installed, and needs no other file of the project', async () => {
    const terms = '`double`{.coqterm}, {coqterm}`double 1 + B.same`, `Nat`{.coqterm} and ``x`{.coqterm}``.\n\n';
    const proof = fence('none', 'Goal forall h : bool, h = h. intro h.') + '`negb h`{.coqterm}\n\n';
    const quotes = fence('quote={A.same, "_ +++ _"}') + fence('quote=List.app_nil_r,bool');
    const folder = project(terms + quotes + proof);
    writeFiles(folder, {
      _CoqProject: '-Q src Lib\nsrc/Base.v\nsrc/Signs.v\nsrc/Broken.v\n',
      'src/Signs.v': 'Infix "+++" := plus (at level 50).',
      'src/Broken.v': 'Check wrong.',
      'paper/b.md': 'A `doubel`{.coqterm},\n`1 + true`{.coqterm} and `1. Axiom a : False`{.coqterm}.',
    });
    const { text, said } = await weaveIn(folder, 'paper/a.md', { site: 'doc' });
    expect(said).toBe('');
    expect(text).toMatch(
      /^\[`double`\]\(doc\/Lib.Base.html#double\), \[`double 1 \+ B.same`\]\(doc.*``x`\{.coqterm\}``/,
    );
    const [own, installed] = [...load(text)('pre')].map((pre) => load(pre).text());
    expect(own).toBe('Definition same := 1.\nInfix "+++" := plus (at level 50).');
    expect(installed).toMatch(/app_nil_r[^]*l \+\+ [^]*= l[^]*\nInductive bool/);
    expect(text).toMatch(/\[`negb h`\]\(http.*#negb\)/);

    const wrong = await weaveIn(folder, 'paper/b.md');
    expect(wrong.said).toMatch(/line 1, characters 3-9:\nError: [^]*doubel[^]*Did you mean "double"/);
    expect(wrong.said).toMatch(/line 2, characters 5-9:\nError:[^]*"bool"[^]*line 2.*\nError: This is not one term/);
  });

  test('runs the listings that the project does not have, and goes on after one that fails', async () => {
    const listings = [
      'Definition double := ...',
      'Compute double 2 + B.same.',
      'Lemma own : double 0 = 0.',
      'Definition twice := 1.',
      'Check nothing. Check less.',
      'Definition twice := true. Check negb twice.',
      'fun n => double n + true',
    ].map((code) => `\\begin{minted}{coq}\n${code}\n\\end{minted}\n`);
    const folder = project('');
    writeFiles(folder, { 'paper/a.tex': listings.join('') });
    const { said } = await weaveIn(folder, 'paper/a.tex', { listings: true });
    expect(said.match(/line \d+.*\n\w+: \w+ \w+/g)).toEqual([
      'line 8, characters 0-25:\nWarning: Neither the',
      'line 14, characters 6-13:\nError: The reference',
      'line 20, characters 20-24:\nError: In environment',
    ]);
    expect(said).toContain('% tsqdoc: unchecked');
  });

  test('says what is wrong with a quoted name', async () => {
    const quotes = ['quote=doubel', 'quote=same', 'snippet=uses', 'snippet=open'].map((each) => fence(each));
    const { said } = await weaveIn(project(quotes.join('') + fence('quote=double', 'Check 1.')), 'paper/a.md');
    expect(said).toMatch(/line 1,.*\n.*no definition "doubel". Did you mean "double"/);
    expect(said).toMatch(/"same" names 2 definitions.*\n {2}Lib.Base.A.same .*\n {2}Lib.Base.B.same/);
    expect(said).toMatch(/no snippet "uses". Did you mean "use"[^]*never closed[^]*must be empty/);
  });

  test('links a name by what it means, and only to an anchor that the site has', async () => {
    const code = 'Check (* é *) double unseen.\nCheck fun double : bool => double.\nImport B. Check same.\nGoal True.';
    const folder = project(
      require + fence('in', code) + fence('in restart abort', 'exact I.') + fence('in', 'Check A.same.'),
    );
    const { text } = await weaveIn(folder, 'paper/a.md', { site: 'https://x.org/d/', output: join(folder, 'a.html') });
    const $ = load(text);
    const links = [...$('a')].map(
      (a) => `${$(a).text()} ${a.attribs.href.replace(/^https:\/\/(?:coq|rocq).*#/, 'std#')}`,
    );
    expect(links.map((link) => link.replace('https://x.org/d/Lib.Base.html', ''))).toEqual([
      'double #double',
      'bool std#bool',
      'B #B',
      'same #B.same',
      'True std#True',
      'I std#I',
      'A.same #A.same',
    ]);
  });

  test('runs Coq again only when an example or the project has changed', async () => {
    const paper = require + fence('', 'Compute double 2.') + fence('snippet=inner');
    const folder = project(paper);
    const options = { site: 'doc' };
    await weaveIn(folder, 'paper/a.md', options);
    // Every session and compilation needs an environment.
    const starts = vi.spyOn(Compiler.prototype, 'environment');
    onTestFinished(() => starts.mockRestore());
    writeFiles(folder, { 'paper/a.md': `New prose.\n\n${paper}` });
    expect((await weaveIn(folder, 'paper/a.md', options)).text).toMatch(/^New prose[^]*= <[^>]*>4</);
    expect(starts).not.toHaveBeenCalled();

    writeFiles(folder, { 'src/Base.v': library.replaceAll('n + n', 'n + n + n') });
    expect((await weaveIn(folder, 'paper/a.md')).text).toMatch(/= 6[^]*1 \+ 1 \+ 1 = 2/);
    expect(starts).toHaveBeenCalled();
  });

  test('does not take the repository of Coq itself for its project', async () => {
    const files = { _CoqProject: '-R lib Coq\nlib/Bool/Bool.v', 'lib/Bool/Bool.v': 'Check wrong.' };
    const folder = temporaryFolder({ ...files, 'a.md': fence('', 'Require Import Bool.\nCheck andb_comm.') });
    expect((await weaveIn(folder, 'a.md')).text).toContain('forall b1 b2');
  });

  test('fails with a project that does not check, but only if it uses it', async () => {
    const folder = project(require);
    writeFiles(folder, { 'src/Base.v': 'Check wrong.', 'paper/b.md': fence('', 'Require Coq.Init.Nat.') });
    expect((await weaveIn(folder, 'paper/a.md')).said).toMatch(/Base.v", line 1.*\nError: The reference wrong/);
    expect((await weaveIn(folder, 'paper/b.md')).text).toContain('Require Coq.Init.Nat.');
  });
});

test('no output may be the input, under any name', async () => {
  const folder = temporaryFolder({ 'a.tex': 'text' });
  symlinkSync('a.tex', join(folder, 'soft.tex'));
  linkSync(join(folder, 'a.tex'), join(folder, 'a.v.tex'));
  for (const args of [['weave', '-o', './a.tex'], ['weave', '-o', 'soft.tex'], ['weave'], ['tex']]) {
    expect(await tsqdoc(folder, [...args, 'a.tex'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('overwrite'),
    });
  }
});

test('a kind of document that cannot be read or written is a wrong call', async () => {
  await expect(weaveText('', 'a.docx')).rejects.toThrow('Give a .tex, .md, .rst, .html or .typ file');
  await expect(weaveText('', 'a.tex', { output: 'a.html' })).rejects.toThrow('ends in .tex');
});
