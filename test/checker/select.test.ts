// Finding and choosing a checker. Stand-in programs play the installations, so that every version can be tried.
import { chmodSync, symlinkSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { describeChecker, selectChecker } from '../../src/checker/select.js';
import { SessionUnavailableError } from '../../src/checker/types.js';
import { InputError } from '../../src/source/diagnostic.js';
import { accept, compile, environment, lacksEmbeddedCoq, openSession, printed } from '../support/checker.js';
import { temporaryFolder, writeFiles } from '../support/folder.js';
import { findProgram, lacksNativeCoq } from '../support/tools.js';

function addProgram(folder, name, script) {
  writeFiles(folder, { [name]: `#!/bin/sh\n${script}\n` });
  chmodSync(join(folder, name), 0o755);
  return folder;
}

/** A folder with a program that says that it is this version, and with that version's library folders. */
function installation(version, name = 'coqc') {
  const folder = temporaryFolder({ 'theories/.keep': '', 'user-contrib/Stdlib/.keep': '' });
  return addProgram(folder, name, `echo "COQLIB=${folder}/"; echo "${version} 4.14.1"`);
}

/** Adds an IDE server that answers each batch of calls with the next of these texts. */
function withServer(folder, replies) {
  const script = `const replies = ${JSON.stringify(replies)};
    process.stdin.on('data', () => process.stdout.write(replies.shift() ?? ''));`;
  writeFiles(folder, { 'server.cjs': script });
  addProgram(folder, 'coqidetop', `exec "${process.execPath}" "${folder}/server.cjs"`);
}

const greeting = (version, protocol) =>
  `<value val="good"><coq_info><string>${version}</string><string>${protocol}</string></coq_info></value>` +
  '<value val="good"><state_id val="1"/></value>';

const onPath = (...folders) => vi.stubEnv('PATH', folders.join(delimiter));

async function select(...args) {
  const { checker, diagnostics } = await selectChecker(...args);
  onTestFinished(() => checker.close());
  return { checker, name: describeChecker(checker), warnings: diagnostics.map(({ message }) => message) };
}

beforeEach(() => {
  for (const name of ['COQBIN', 'COQPATH', 'ROCQPATH', 'XDG_DATA_DIRS']) vi.stubEnv(name, undefined);
  vi.stubEnv('XDG_DATA_HOME', temporaryFolder());
});
afterEach(() => vi.unstubAllEnvs());

describe.skipIf(process.platform === 'win32')('choosing a checker', () => {
  it.each([
    ['8.16.0', 'coqc', 'Coq 8.16.0'],
    ['8.20+rc1', 'coqc', 'Coq 8.20+rc1'],
    ['9.0.1', 'coqc', 'Rocq 9.0.1'],
    ['9.2', 'rocq', 'Rocq 9.2.0'],
  ])('takes %s, found as %s', async (version, program, name) => {
    onPath(temporaryFolder({ 'coqc/a folder': '', rocq: 'not executable' }), installation(version, program));
    expect(await select('auto')).toMatchObject({ name, warnings: [] });
  });

  it('prefers the setting to COQBIN, COQBIN to PATH, and the first on PATH', async () => {
    onPath(installation('8.17.1'), installation('9.0.0', 'rocq'));
    expect((await select('native')).name).toBe('Coq 8.17.1');
    vi.stubEnv('COQBIN', `${installation('8.18.0')}/`);
    expect((await select('native')).name).toBe('Coq 8.18.0');
    expect((await select('native', { coqbin: installation('8.19.2') })).name).toBe('Coq 8.19.2');
  });

  it('refuses a setting that leads to no Coq, and warns of such a COQBIN', async () => {
    onPath(installation('8.17.1'));
    const empty = temporaryFolder();
    await expect(select('auto', { coqbin: empty })).rejects.toThrow(`no rocq or coqc in ${empty}`);
    vi.stubEnv('COQBIN', empty);
    expect(await select('auto')).toMatchObject({ name: 'Coq 8.17.1', warnings: [expect.stringContaining('COQBIN')] });
  });

  it('tries a newer version, with a warning', async () => {
    onPath(installation('10.0.0', 'rocq'));
    expect(await select('auto')).toMatchObject({ name: 'Rocq 10.0.0', warnings: [expect.stringContaining('newer')] });
  });

  const unusable = [
    ['too old', () => installation('8.9.1'), /Coq 8\.9\.1, which is too old/],
    ['broken', () => addProgram(temporaryFolder(), 'coqc', 'echo no library >&2; exit 2'), /not run \(no library\)/],
    ['something else', () => addProgram(temporaryFolder(), 'rocq', 'echo hello'), /does not say which Coq/],
  ];

  it.each([...unusable, ['absent', temporaryFolder, /no rocq or coqc on PATH.*--checker embedded/]])(
    'refuses `native` when Coq is %s',
    async (_, folder, message) => {
      onPath(folder());
      const error = await select('native').catch((error) => error);
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(message);
    },
  );

  describe.skipIf(lacksEmbeddedCoq())('falls back on the embedded checker', () => {
    it('silently when there is no Coq', async () => {
      onPath(temporaryFolder());
      expect(await select('auto')).toMatchObject({ name: 'Coq 8.17.1 (embedded)', warnings: [] });
    });

    it.each(unusable)('with a warning when Coq is %s', async (_, folder, message) => {
      onPath(folder());
      expect(await select('auto')).toMatchObject({
        name: 'Coq 8.17.1 (embedded)',
        warnings: [expect.stringMatching(message)],
      });
    });
  });

  it.each([
    ['8.20.1', ['R theories Coq', 'Q user-contrib ', 'Q second ', 'Q first ']],
    ['9.0.0', ['R Stdlib Stdlib', 'R theories Corelib', 'Q user-contrib ', 'Q rocq ', 'Q second ', 'Q first ']],
  ])('lists the libraries installed for %s, the strongest last', async (version, expected) => {
    const extra = temporaryFolder({ 'first/.keep': '', 'second/.keep': '', 'rocq/.keep': '' });
    onPath(installation(version));
    vi.stubEnv('COQPATH', ['first', 'absent', 'second'].map((name) => join(extra, name)).join(delimiter));
    vi.stubEnv('ROCQPATH', join(extra, 'rocq'));
    const { installed } = (await select('native')).checker;
    expect(installed.map(({ flag, directory, prefix }) => `${flag} ${basename(directory)} ${prefix}`)).toEqual(
      expected,
    );
  });

  it.each([
    ['is missing', () => {}, /coqidetop, is neither beside .* nor on PATH/],
    ['dies', (folder) => addProgram(folder, 'coqidetop', 'echo no plugins >&2; exit 1'), /does not work: no plugins/],
    ['sends no XML', (folder) => withServer(folder, ['<<{"id": 1}']), /cannot be read/],
    ['is of another version', (folder) => withServer(folder, [greeting('8.20.1', '20240517')]), /version 8\.20\.1/],
    [
      'has a new protocol',
      (folder) => withServer(folder, [greeting('9.9.0', '20990101'), '<value val="good"><new/></value>'.repeat(4)]),
      /speaks a protocol that tsqdoc does not know/,
    ],
  ])('opens no session if the IDE server %s', async (_, addServer, message) => {
    const folder = installation('9.9.0', 'rocq');
    addServer(folder);
    onPath(folder);
    const error = await (await select('native')).checker.open(environment()).catch((error) => error);
    expect(error).toBeInstanceOf(SessionUnavailableError);
    expect(error.message).toMatch(message);
  });

  describe.skipIf(lacksNativeCoq())('with real Coq', () => {
    it('needs only the compiler on PATH, as a link', async () => {
      const program = findProgram('rocq', 'coqc');
      const folder = temporaryFolder();
      symlinkSync(program, join(folder, basename(program)));
      onPath(folder);
      const { checker } = await select('native');
      expect(printed((await compile(checker, ['Check 1.'])).answers[0])).toContain('nat');
      expect(printed(await accept(await openSession(checker), 'Check 1.'))).toContain('nat');
    });
  });
});
