import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startAnnouncer } from '../../src/cli/announcer.js';
import { endlessTactic } from '../support/checker.js';
import { mainScript, tsqdoc } from '../support/cli.js';
import { temporaryProject } from '../support/project.js';

const error = { severity: 'error', message: 'Wrong.' };
const warning = { severity: 'warning', message: 'Odd.' };

/** An announcer on a clock that the test moves, and the lines that it has printed. */
function announcerOn({ isTTY }) {
  vi.useFakeTimers();
  vi.stubEnv('NO_COLOR', '1').stubEnv('TERM', 'xterm');
  let text = '';
  const stream = { isTTY, write: (more) => (text += more) };
  const spy = vi.spyOn(process, 'stderr', 'get').mockReturnValue(stream);
  onTestFinished(() => {
    spy.mockRestore();
    vi.useRealTimers().unstubAllEnvs();
  });
  return { ...startAnnouncer(), lines: () => text.split('\n').slice(0, -1) };
}

test('a short run prints no progress, and its errors after its warnings', () => {
  const { onProgress, onDiagnostic, finish, lines } = announcerOn({ isTTY: false });
  onProgress({ done: 0, total: 2, running: ['A.v'] });
  onDiagnostic(error);
  vi.advanceTimersByTime(1000);
  finish([error, warning]);
  vi.advanceTimersByTime(60_000);
  expect(lines()).toEqual(['Warning: Odd.', 'Error: Wrong.']);
});

test('a long run tells a pipe of each error once, and of its progress even while one file takes all the time', () => {
  const { onProgress, onDiagnostic, finish, lines } = announcerOn({ isTTY: false });
  onProgress({ done: 1, total: 2, running: ['B.v', 'B.v'] });
  vi.advanceTimersByTime(15_000);
  onDiagnostic(error);
  vi.advanceTimersByTime(10_000);
  finish([error, warning]);
  const progress = '1 of 2 files done; at B.v';
  expect(lines()).toEqual([`[0:10] ${progress}`, 'Error: Wrong.', `[0:20] ${progress}`, 'Warning: Odd.']);
});

test.for([
  [[error], ['Error: Wrong.']],
  [
    [error, warning],
    ['Error: Wrong.', 'Warning: Odd.', 'Error: Wrong.'],
  ],
])('a terminal ends with the errors of %j', ([diagnostics, expected]) => {
  const { onDiagnostic, finish, lines } = announcerOn({ isTTY: true });
  onDiagnostic(error);
  vi.advanceTimersByTime(30_000);
  finish(diagnostics);
  expect(lines()).toEqual(expected);
});

const deprecated = '#[deprecated(since="1", note="Gone.")] Notation old := 0.\n';
const useOfOld = /old(?:er)? is deprecated/g;

test.for([
  ['build', 'SIGTERM', 143],
  ['check', 'SIGINT', 130],
  ['serve', 'SIGTERM', 143],
])('%s prints an error while it runs, and on %s the warnings that it knew', async ([command, signal, code]) => {
  const { path } = temporaryProject({
    'A.v': `${deprecated}Definition a := old.\n`,
    'Bad.v': 'Require Lib.A.\nDefinition wrong : nat := true.\n',
    'Slow.v': `Require Lib.A.\nGoal True. ${endlessTactic} Abort.\n`,
  });
  const args = [mainScript, command, '-j', '2', ...(command === 'check' ? [] : ['--no-goals'])];
  const child = spawn(process.execPath, command === 'serve' ? [...args, '-p', '0'] : args, { cwd: path });
  onTestFinished(() => child.kill());
  let log = '';
  child.stderr.setEncoding('utf8').on('data', (text) => (log += text));
  while (!log.includes('Error:')) await once(child.stderr, 'data');
  child.kill(signal);
  expect((await once(child, 'close'))[0]).toBe(code);
  expect(log.match(/^Error|^Stopped|old is deprecated/gm)).toEqual(['Error', 'old is deprecated', 'Stopped']);
});

test("a flood is summed up under Coq's name for the warning, and is whole in the report", async () => {
  const uses = Array.from({ length: 20 }, (_, at) => `Definition d${at} := ${at % 2 ? 'old' : 'older'}.\n`);
  const { path } = temporaryProject({
    'A.v': `${deprecated}${deprecated.replace('old', 'older')}${uses.join('')}Check I. (* .unfodl *)\n`,
  });
  const { code, stderr } = await tsqdoc(path, ['build', '-j', '1', '--report', 'report.json']);
  expect(code).toBe(0);
  expect(stderr.match(useOfOld)).toHaveLength(3);
  expect(stderr).toMatch(/unfold.*Warning: \[deprecated[\w.-]*\] comes 20 times/s);
  expect(readFileSync(join(path, 'report.json'), 'utf8').match(useOfOld)).toHaveLength(20);
});

test('onDiagnostic hears of each fault once, and of those that need no checker before one starts', async () => {
  const project = temporaryProject({
    'A.v': 'Definition wrong : nat := true.\n',
    'B.v': 'Require Lib.A.\n(* never closed\n',
    'C.v': 'Require Lib.C.\n',
  });
  const heard = [];
  let heardAtStart;
  const { diagnostics } = await project.build({
    onDiagnostic: (diagnostic) => heard.push(diagnostic),
    onProgress: () => (heardAtStart ??= heard.length),
  });
  expect([heardAtStart, heard.length]).toEqual([2, 3]);
  expect(new Set(heard)).toEqual(new Set(diagnostics));
});
