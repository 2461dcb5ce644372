// What the native checker does beyond the contract.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, readlinkSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { selectChecker } from '../../src/checker/select.js';
import { packageFile } from '../../src/source/package.js';
import { accept, compile, endlessTactic, marked, openSession, printed } from '../support/checker.js';
import { temporaryFolder } from '../support/folder.js';
import { lacksNativeCoq } from '../support/tools.js';

/** The processes that work in a folder. Only Linux lists them. */
function processesIn(folder) {
  const worksThere = (pid) => {
    try {
      return readlinkSync(`/proc/${pid}/cwd`) === folder;
    } catch {
      return false;
    }
  };
  return readdirSync('/proc').filter(worksThere).map(Number);
}

const eventually = (check) => vi.waitFor(check, { timeout: 60_000 });

describe.skipIf(lacksNativeCoq())('native Coq', () => {
  let checker;
  beforeAll(async () => ({ checker } = await selectChecker('native')));
  afterAll(() => checker.close());

  it('knows where its prelude lies', () => {
    const holders = checker.installed.filter(({ directory }) => existsSync(join(directory, 'Init', 'Prelude.vo')));
    expect(holders.at(-1)).toMatchObject({ flag: 'R', prefix: expect.stringMatching(/^(Coq|Corelib)$/) });
  });

  it.skipIf(!existsSync('/dev/full')).for([
    ['File.vo', 'Check 1.'],
    ['File.probe', 'Check missing.'],
  ])('blames a full disk, and not the source, if %s cannot be written', async ([name, sentence]) => {
    const scratch = temporaryFolder();
    symlinkSync('/dev/full', join(scratch, name));
    await expect(compile(checker, [sentence], { scratch, library: 'File' })).rejects.toThrow(
      /^Cannot write .*: the disk is full.*--cache-dir/,
    );
  });

  it('keeps output that looks like its own reports with the sentence that printed it', async () => {
    const imitations = [
      'Chars 11 - 20 [x] 9. secs (0.u,0.s)',
      'Chars 0 - 10 [x] 9. secs (0.u,0.s)',
      'Chars 100 - 400 [x] 9. secs (0.u,0.s)',
      'Chars 200 - 210 [x] 9. secs (0.u,0.s)',
      'Warning: only words',
      'Error: only words',
    ];
    const tactics = imitations.map((text) => `idtac "${text}".`);
    const { answers } = await compile(checker, ['Goal True.', ...tactics, 'exact I.', 'Qed.']);
    const expected = [[], ...imitations.map((text) => [{ level: 'notice', text }]), [], []];
    expect(answers.map(({ messages }) => messages)).toEqual(expected);
    expect(answers.filter(({ seconds }) => seconds >= 9)).toEqual([]);
  });

  it('stays right where coqc splits the sentences otherwise', async () => {
    const sentences = [
      'Notation "x +. y" := (x + y) (at level 50).',
      'Check 1 +.',
      '2.',
      '(* a comment *)',
      'Check 3. Check 4.',
      'Check missing +.',
      '5.',
    ];
    const { answers, rejection } = await compile(checker, sentences);
    expect(answers.map(printed)).toEqual(['', '', '1 +. 2\n     : nat', '', '3\n     : nat\n4\n     : nat', '']);
    expect(marked(sentences[5], rejection)).toBe('missing');
  });

  it('stays right after commands that go back', async () => {
    const proof = ['Goal True.', 'idtac.', 'Undo.', 'idtac "a".', 'Restart.', 'exact I.', 'Qed.'];
    const sentences = [...proof, 'Definition b := 0.', 'Reset b.', 'Check 1.', 'Check b.'];
    const { answers, rejection } = await compile(checker, sentences, { flags: ['-w', '-all'] });
    expect([3, 9, 10].map((index) => printed(answers[index]))).toEqual(['a', '1\n     : nat', '']);
    expect(marked('Check b.', rejection)).toBe('b');
  });

  it('gives a warning once, though Coq runs its sentence again at Qed', async () => {
    const sentences = ['Goal True.', 'Set No Such Option.', 'exact I.', 'Qed.', 'Check I.'];
    const levels = (answers) => answers.map(({ messages }) => messages.map(({ level }) => level).join());
    expect(levels((await compile(checker, sentences)).answers)).toEqual(['', 'warning', '', '', 'notice']);
    const session = await openSession(checker);
    const answers = [];
    for (const sentence of sentences) answers.push(await accept(session, sentence));
    expect(levels(answers)).toEqual(['', 'warning', '', '', 'notice']);
  });

  it('blames Load for an error in the loaded file, and the call for an error in a tactic', async () => {
    const scratch = temporaryFolder({ 'Part.v': 'Check missing.\n' });
    const loaded = await compile(checker, ['Check 1.', 'Load "./Part".', 'Check 2.'], { scratch });
    expect(loaded.answers).toHaveLength(2);
    expect(loaded.rejection.text).toContain('missing');
    const called = await compile(checker, ['Ltac wrong := exact 0.', 'Goal True.', 'wrong.', 'Qed.']);
    expect(called.answers.map(({ error }) => Boolean(error))).toEqual([false, false, true]);
  });

  it("leaves in the scratch folder only the script's own files, even after Cd", async () => {
    const scratch = temporaryFolder({ 'out/.keep': '' });
    const { voPath } = await compile(checker, ['Cd "out".', 'Redirect "answer" Check 1.'], {
      scratch,
      library: 'File',
    });
    expect(existsSync(voPath)).toBe(true);
    expect(readdirSync(scratch)).toEqual(['out']);
    expect(readFileSync(join(scratch, 'out', 'answer.out'), 'utf8')).toContain('nat');
  });

  it('compiles two files of one base name in one scratch folder at once', async () => {
    const scratch = temporaryFolder();
    const sentences = ['Definition mine := 0.', 'Locate mine.'];
    const results = await Promise.all(
      ['A.X', 'B.X'].map((library) => compile(checker, sentences, { scratch, library })),
    );
    expect(results.map(({ answers }) => printed(answers[1]))).toEqual(['Constant A.X.mine', 'Constant B.X.mine']);
  });

  it("overrules a project's flags that would skip proofs or glob data", async () => {
    const flags = ['-vos', '-noglob', '-o', 'Other.vo', '-color', 'on'];
    const { rejection, glob } = await compile(checker, ['Lemma l : False.', 'Proof.', 'exact I.', 'Qed.'], { flags });
    expect(rejection.text).toMatch(/^The term "I" has type/);
    expect(glob).toMatch(/^prf .* l$/m);
    await accept(await openSession(checker, { flags }), 'Check 1.');
  });

  it('reports a flag that Coq does not know', async () => {
    const flags = ['-no-such-flag'];
    const { answers, error } = await compile(checker, ['Check 1.'], { flags });
    expect(answers).toEqual([]);
    expect(error.text).toContain('-no-such-flag');
  });

  it('says which folder it cannot write to', async () => {
    const scratch = temporaryFolder({ Lib: 'a file' });
    await expect(compile(checker, ['Check 1.'], { scratch })).rejects.toThrow(/^Cannot write .*Lib.*--cache-dir/);
  });

  it('runs an empty sentence as nothing', async () => {
    const session = await openSession(checker);
    for (const text of ['', ' (* a. *) ']) expect(await accept(session, text)).toMatchObject({ messages: [] });
  });

  it('rechecks compiled libraries, and notices one that was altered', async () => {
    const directory = temporaryFolder();
    const loadPaths = [{ flag: 'Q', directory, prefix: 'Lib' }];
    // Without the prelude, which would be checked too.
    const build = (name, sentences) =>
      compile(checker, sentences, {
        library: `Lib.${name}`,
        voPath: join(directory, `${name}.vo`),
        loadPaths,
        flags: ['-noinit'],
      });
    await build('Base', ['Axiom trusted : Set.']);
    await build('Top', ['Require Lib.Base.', 'Definition same := Base.trusted.']);
    expect(await checker.recheck({ libraries: ['Lib.Top'], loadPaths, showAssumptions: true })).toEqual({
      accepted: true,
      output: expect.stringMatching(/Axioms:\s+Lib\.Base\.trusted/),
    });
    const partly = { libraries: [], norec: ['Lib.Top'], admit: ['Lib.Base'], loadPaths };
    expect((await checker.recheck(partly)).accepted).toBe(true);
    await build('Base', ['Axiom trusted : Prop.']);
    expect(await checker.recheck({ libraries: ['Lib.Top'], loadPaths })).toEqual({
      accepted: false,
      output: expect.stringMatching(/inconsistent\s+assumptions/i),
    });
  });

  describe.skipIf(process.platform !== 'linux')('as a process', () => {
    const busy = ['Goal True.', 'Redirect "started" Check 1.', endlessTactic];
    const started = (scratch) => eventually(() => expect(existsSync(join(scratch, 'started.out'))).toBe(true));

    it('reports its death, with the memory that it had used', async () => {
      const scratch = temporaryFolder();
      const compiling = compile(checker, busy, { scratch });
      await started(scratch);
      await new Promise((resolve) => setTimeout(resolve, 200));
      process.kill(processesIn(scratch)[0], 'SIGKILL');
      const { answers, peakMemoryBytes } = await compiling;
      expect(answers.at(-1)).toMatchObject({ fatal: true, error: { text: expect.stringMatching(/SIGKILL.*memory/) } });
      expect(peakMemoryBytes).toBeGreaterThan(0);

      const session = await openSession(checker, { scratch });
      process.kill(processesIn(scratch)[0], 'SIGKILL');
      for (const sentence of ['Check 1.', 'Check 2.']) {
        expect(await session.run(sentence)).toMatchObject({
          fatal: true,
          error: { text: expect.stringContaining('SIGKILL') },
        });
      }
    });

    it('is gone when the checker is closed, and is not started after that', async () => {
      const { checker: own } = await selectChecker('native');
      const scratch = temporaryFolder();
      const compiling = compile(own, busy, { scratch });
      await openSession(own, { scratch });
      await started(scratch);
      await own.close();
      expect(processesIn(scratch)).toEqual([]);
      expect((await compiling).answers.at(-1).fatal).toBe(true);
      expect(existsSync((await compile(own, ['Check 1.'])).voPath)).toBe(false);
    });

    it('is gone when the program exits without closing the checker', async () => {
      const scratch = temporaryFolder();
      const environment = { library: 'File', loadPaths: [], pluginPaths: [], flags: [], scratch, timeoutSeconds: 600 };
      const contents = `
        import { createNativeChecker } from './src/checker/native/index.js';
        import { findInstallation } from './src/checker/native/installation.js';
        const [environment, sentences] = ${JSON.stringify([environment, busy])};
        process.on('SIGTERM', () => process.exit(1));
        findInstallation().then(async (installation) => {
          const checker = createNativeChecker(installation);
          const session = await checker.open(environment);
          await session.run(sentences[0]);
          session.run(sentences[2]);
          checker.compile({ environment, sentences, voPath: 'File.vo' });
        });`;
      const program = join(temporaryFolder(), 'program.cjs');
      const options = { stdin: { contents, resolveDir: packageFile() }, bundle: true, platform: 'node', write: false };
      writeFileSync(program, buildSync(options).outputFiles[0].contents);
      const child = spawn(process.execPath, [program]);
      onTestFinished(() => void child.kill());
      await started(scratch);
      expect(processesIn(scratch)).toHaveLength(2);
      child.kill('SIGTERM');
      await once(child, 'exit');
      await eventually(() => expect(processesIn(scratch)).toEqual([]));
    });
  });
});
