import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { mainScript, tsqdoc } from '../support/cli.js';
import { temporaryFolder } from '../support/folder.js';
import { checkers, readTree, temporaryProject } from '../support/project.js';
import { lacks, lacksNativeCoq } from '../support/tools.js';

const looping = 'Goal True.\n  do 1000000 do 1000000 idtac.\nAbort.\n';

for (const { checker, absent } of checkers) {
  describe.skipIf(absent)(`rejected sentences, ${checker}`, () => {
    test("give Coq's message at the author's place, and spare the files that do not depend on them", async () => {
      const project = temporaryProject(
        {
          'Wrong.v':
            'Definition before := 1.\nLemma wrong : 1 = 2.\nProof. (* é ∀ *)   reflexivity. Qed.\nDefinition after := 2.\n',
          'Positive.v': 'Inductive bad := Bad : (bad -> bad) -> bad.\n',
          'Universe.v': 'Definition U := Type.\nDefinition loop : U :=\n  (* big *) U.\n',
          'Open.v': 'Definition fine := 0.\nLemma unfinished : True.\nProof.\n',
          'Client.v': 'Require Import Lib.Wrong.\nDefinition mine := before.\n',
          'Apart.v': 'Definition apart := 0.\n',
        },
        { checker },
      );
      const before = readTree(project.path);
      const { errors, checked } = await project.build();
      expect(errors).toEqual([
        expect.stringMatching(/^File "Open.v", line 2, characters 0-24:\nError: .*(pending|[Oo]pen) proofs?/s),
        expect.stringMatching(/^File "Positive.v", line 1, characters 0-43:\nError: Non strictly positive/),
        expect.stringMatching(/^File "Universe.v", line 3, characters 12-13:\nError: .*universe inconsistency/s),
        // Like coqc's, the characters are bytes.
        expect.stringMatching(/^File "Wrong.v", line 3, characters 22-33:\nError: Unable to unify "2" with "1"/),
      ]);
      expect(checked).toEqual(['Apart.v', 'Open.v', 'Positive.v', 'Universe.v', 'Wrong.v']);
      expect(project.text('Lib.Wrong.html')).toMatch(
        /reflexivity.*Checking stopped here.*Unable to unify.*Definition after/,
      );
      expect(project.page('Lib.Client.html').text()).toContain('it needs Lib.Wrong, which did not compile');
      expect(project.page('Lib.Apart.html').text()).toMatch(/Checked (by|with) (Coq|Rocq) \d/);
      expect(readTree(project.path)).toEqual(before);
    });

    test('name the remedy for a missing library, and for a sentence past the timeout', async () => {
      const project = temporaryProject(
        { 'Missing.v': 'From Nowhere Require Import Thing.\n', 'Slow.v': looping },
        { checker },
      );
      const { errors } = await project.build({ timeoutSeconds: 4, goals: false });
      expect(errors).toEqual([
        expect.stringMatching(/^File "Missing.v", line 1.*Thing.*-Q DIR NAME/s),
        expect.stringMatching(/^File "Slow.v", line 2, characters 2-30:.*--timeout/s),
      ]);
    });
  });
}

test('a cycle is named whole, and an unclosed comment at its opening', async () => {
  const project = temporaryProject({
    'A.v': 'Require Lib.B.\n',
    'B.v': 'Require Lib.A.\n',
    'C.v': 'Definition c := 0.\n  (* never closed\n',
  });
  const { errors, checked } = await project.build();
  expect(errors).toEqual([
    expect.stringMatching(/^File "A.v", line 1, characters 8-13:\n.*Lib.A -> Lib.B -> Lib.A\. Remove one Require/),
    expect.stringMatching(/^File "C.v", line 2, characters 2-4:\nError: This comment is never closed/),
  ]);
  expect(checked).toEqual([]);
  expect(project.text('Lib.C.html')).toContain('never closed');
});

test('an error in a loaded file is placed in that file', async () => {
  const project = temporaryProject({
    _CoqProject: '-Q . Lib\nA.v\n',
    'A.v': 'Load "parts/Good.v".\nDefinition mine := loaded.\nLoad "parts/Bad.v".\n',
    'parts/Good.v': 'Definition loaded := 1.\n',
    'parts/Bad.v': '\nCheck missing.\n',
  });
  expect((await project.build()).errors).toEqual([
    expect.stringMatching(/^File "parts\/Bad.v", line 2, characters 6-13/),
  ]);
  expect(project.links('Lib.A.html', 'loaded')).toEqual(['#loaded']);
});

describe('the command line', () => {
  test("exits 1 on bad input, in Coq's form, and still writes the site and the report", async () => {
    const folder = temporaryFolder({ 'theories/A.v': 'Check missing.\n', _CoqProject: '-Q theories Lib' });
    const { code, stderr } = await tsqdoc(folder, ['--report', 'report.json']);
    expect(code).toBe(1);
    expect(stderr).toMatch(
      /^File "theories\/A.v", line 1, characters 6-13:\nError: The reference missing was not found/,
    );
    expect(existsSync(join(folder, '_site/Lib.A.html'))).toBe(true);
    expect(JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'))).toMatchObject({
      checked: ['theories/A.v'],
      reused: [],
      diagnostics: [{ severity: 'error', location: { file: 'theories/A.v', line: 1 } }],
    });
  });

  test('works without its default cache if that cannot be written, and leaves no other behind', async () => {
    // A file in the cache's place stops even root.
    const folder = temporaryFolder({ 'A.v': 'Definition a := 1.\n', '.tsqdoc': '' });
    const temporary = temporaryFolder();
    const env = { TMPDIR: temporary, TEMP: temporary };
    const { code, stdout, stderr } = await tsqdoc(folder, ['check'], { env });
    expect([code, stdout]).toEqual([0, expect.stringMatching(/^Checked 1 file with [^:]*\.\n$/)]);
    expect(stderr).toMatch(/^Warning: Cannot write the cache .tsqdoc: .* --cache-dir.\n$/);
    expect(readdirSync(temporary)).toEqual([]);
    expect((await tsqdoc(folder, ['check', '--cache-dir', '.tsqdoc'])).code).toBe(1);
  });

  test('takes its progress bar off the terminal when it is interrupted', async () => {
    const asTerminal = 'data:text/javascript,process.stderr.isTTY=true';
    const child = spawn(process.execPath, ['--import', asTerminal, mainScript], {
      cwd: temporaryFolder({ 'A.v': looping }),
      env: { ...process.env, TERM: 'xterm' },
    });
    let shown = '';
    child.stderr.on('data', (text) => (shown += text)).once('data', () => child.kill('SIGINT'));
    expect((await once(child, 'close'))[0]).toBe(130);
    expect(shown).toContain('0/1');
    expect(shown.split('\r').at(-1)).toBe('\x1b[KStopped after 0 of 1 files.\n');
  });

  test.for([
    [[], 1, /no \.v file/],
    [['biuld'], 2, /Did you mean "build"/],
    [['build', '--no-goal'], 2, /--no-goals/],
    [['build', '-o', 'site'], 2, /'-o'. Did you mean --directory\? See/],
    [['serve', '--out-dir=site'], 2, /Did you mean --directory\?/],
    [['--pdf'], 2, /Did you mean --format pdf\?/],
    [['check', '--pdf'], 2, /Unknown option '--pdf'. See/],
    [['build', '-Q', 'theories'], 2, /takes two values/],
    [['build', '-j', '0'], 2, /whole number above 0/],
    [['check', '--shard', '3/2'], 2, /from 1 to N/],
    [['build', 'missing/'], 1, /no such file or folder/],
  ])('answers %j with a message and no stack trace', async ([args, expected, message]) => {
    const { code, stderr } = await tsqdoc(temporaryFolder(), args);
    expect([code, stderr]).toEqual([expected, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe.skipIf(lacksNativeCoq() || lacks('/proc', existsSync('/proc/self/cwd')))('a busy native checker', () => {
  async function startLooping() {
    const folder = temporaryFolder({ 'Slow.v': looping });
    const child = spawn(process.execPath, [mainScript, 'build', '--no-goals', '--checker', 'native'], { cwd: folder });
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text));
    const isAtWork = (pid) =>
      execFileSync('sh', ['-c', 'readlink /proc/$0/cwd || true', pid]).toString().startsWith(join(folder, '.tsqdoc'));
    const coq = await vi.waitUntil(
      () =>
        readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8').split(' ').filter(Boolean).find(isAtWork),
      60_000,
    );
    return { folder, child, coq, isAtWork, ended: once(child, 'close').then(([code]) => ({ code, stderr })) };
  }

  test('ends with Ctrl-C, and leaves no scratch folder', async () => {
    const { folder, child, coq, isAtWork, ended } = await startLooping();
    child.kill('SIGINT');
    expect((await ended).code).toBe(130);
    await vi.waitFor(() => expect(isAtWork(coq)).toBe(false), 10_000);
    expect(readdirSync(join(folder, '.tsqdoc/v4/work'))).toEqual([]);
  });

  test('is reported if it dies', async () => {
    const { coq, ended } = await startLooping();
    process.kill(Number(coq), 'SIGKILL');
    expect(await ended).toEqual({ code: 1, stderr: expect.stringMatching(/File "Slow.v".*SIGKILL/s) });
  });
});

test('Latin-1 is read with a warning, or without one if it is asked for; --no-admitted needs no checker', async () => {
  const project = temporaryProject({ 'A.v': Buffer.from('Lemma été : True. Admitted.\n', 'latin1') }, { check: false });
  expect((await project.build()).warnings).toContainEqual(expect.stringContaining('read as Latin-1'));
  const { warnings, errors } = await project.build({ latin1: true, forbidAdmitted: true });
  expect(warnings.join()).not.toContain('Latin-1');
  expect(errors).toEqual([expect.stringContaining('"été" is admitted')]);
});

test('the summary names the prover and the skipped files, and a failing step stays on the line of its bullet', async () => {
  const project = temporaryProject({ 'A.v': 'Goal True.\n- exact 0.\nQed.\n', 'B.v': 'Require Lib.A.\n' });
  const { stdout } = await tsqdoc(project.path, ['-d', project.outDir]);
  expect(stdout).toMatch(/^Checked 1 file with (Coq|Rocq) \d.*: 1 error, 1 file skipped\.\n/);
  expect(project.page('Lib.A.html')('main pre').first().text()).toBe('Goal True.\n- exact 0.');
});
