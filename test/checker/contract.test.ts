// What every checker promises in src/checker/types.ts.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { selectChecker } from '../../src/checker/select.js';
import { scriptText } from '../../src/syntax/script.js';
import {
  accept,
  compile,
  endlessTactic,
  environment,
  lacksEmbeddedCoq,
  marked,
  openSession,
  printed,
  goalsOf,
} from '../support/checker.js';
import { sharedFolder, temporaryFolder } from '../support/folder.js';
import { lacksNativeCoq } from '../support/tools.js';

const longTerm = `(${Array.from({ length: 18 }, (_, index) => 10 + index).join(', ')})`;
const widest = (text) => Math.max(...text.split('\n').map((line) => line.length));

describe.skipIf(lacksNativeCoq())('the native checker', () => contract('native'));
describe.skipIf(lacksEmbeddedCoq())('the embedded checker', () => contract('embedded'));

function contract(kind) {
  let checker;
  beforeAll(async () => ({ checker } = await selectChecker(kind)));
  afterAll(() => checker.close());

  it('says what it is, and lists no library folder that does not exist', () => {
    expect(checker.kind).toBe(kind);
    expect(checker.version).toMatch(/^\d+\.\d+[.+]\w/);
    expect(checker.installed.filter(({ directory }) => !existsSync(directory))).toEqual([]);
  });

  describe('compiling', () => compiling(() => checker));
  describe('in a session', () => inSession(() => checker));

  it('stops a sentence that runs too long', async () => {
    const sentences = ['Goal True.', endlessTactic, 'exact I.', 'Qed.'];
    const { answers, voPath } = await compile(checker, sentences, { timeoutSeconds: 1 });
    expect(answers).toHaveLength(2);
    expect(answers[1]).toMatchObject({ fatal: true, error: { text: expect.stringContaining('--timeout') } });
    expect(existsSync(voPath)).toBe(false);

    const session = await openSession(checker, { timeoutSeconds: 2 });
    await accept(session, 'Goal True.');
    expect(await session.run(endlessTactic)).toMatchObject({
      fatal: true,
      error: { text: expect.stringContaining('--timeout') },
    });
  });

  it('ends a busy session when it is closed', async () => {
    const { checker: own } = await selectChecker(kind);
    const session = await own.open(environment());
    await accept(session, 'Goal True.');
    const running = session.run(endlessTactic);
    await own.close();
    expect(await running).toMatchObject({ fatal: true, error: { level: 'error' } });
  });
}

function compiling(checker) {
  it('answers each sentence, and gives glob data in bytes of the script', async () => {
    const sentences = [
      'Definition é𝔸 := 1.',
      'Definition two := S é𝔸.',
      'Eval cbv in two.',
      '#[deprecated(since="1", note="Use two.")] Notation old := two.',
      'Definition pair := (é𝔸, old).',
      'Lemma lemma : True.',
      'exact I.',
      'Qed.',
      'Locate lemma.',
    ];
    const { answers, error, glob, voPath } = await compile(checker(), sentences);
    expect(error).toBeUndefined();
    expect(existsSync(voPath)).toBe(true);
    expect(answers).toHaveLength(sentences.length);
    expect(answers.filter((answer) => answer.error || !(answer.seconds >= 0))).toEqual([]);
    expect(answers[2].messages).toMatchObject([{ level: 'notice', text: expect.stringMatching(/^ *= 2\n +: nat$/) }]);
    const warning = answers[4].messages.find(({ level }) => level === 'warning');
    expect(warning.text).toMatch(/^Notation old is deprecated since 1\.\s+Use two\./);
    expect(marked(sentences[4], warning)).toBe('old');
    expect(printed(answers[8])).toBe('Constant Lib.Sub.File.lemma');

    const bytes = Buffer.from(scriptText(sentences));
    const covered = (pattern) => {
      const [, start, end] = pattern.exec(glob);
      return bytes.subarray(Number(start), Number(end) + 1).toString();
    };
    expect(glob).toMatch(/^FLib\.Sub\.File$/m);
    expect(covered(/^def (\d+):(\d+) <> two$/m)).toBe('two');
    expect(covered(/^R(\d+):(\d+) Lib\.Sub\.File <> é𝔸 def$/m)).toBe('é𝔸');
    expect(covered(/^prf (\d+):(\d+) <> lemma$/m)).toBe('lemma');
  });

  it('observes each accepted sentence if, and only if, it says so', async () => {
    const seen = [];
    await checker().compile({
      environment: environment(),
      sentences: ['Goal True.', 'exact I.', 'Qed.', 'Check nothing.'],
      voPath: join(temporaryFolder(), 'File.vo'),
      observe: async (index, session) => void seen.push([index, (await goalsOf(session))?.focused.length]),
    });
    const expected = [
      [0, 1],
      [1, 0],
      [2, undefined],
    ];
    expect(seen).toEqual(checker().observesCompilation ? expected : []);
  });

  it('writes the same .vo anywhere, which another file and a session can require', async () => {
    const folder = temporaryFolder({ 'Sub/.keep': '' });
    const sentences = ['Definition answer := 42.', 'Ltac finish := reflexivity.'];
    const scratch = temporaryFolder();
    const first = await compile(checker(), sentences, { voPath: join(folder, 'Sub', 'File.vo'), scratch });
    const second = await compile(checker(), sentences);
    expect(readFileSync(first.voPath).equals(readFileSync(second.voPath))).toBe(true);
    expect(readFileSync(first.voPath).includes(scratch)).toBe(false);

    const before = readdirSync(folder, { recursive: true });
    const client = [
      'From Lib.Sub Require Import File.',
      'Goal answer = 42.',
      'finish.',
      'Qed.',
      'Definition own := 0.',
    ];
    const changes = { library: 'Client', loadPaths: [{ flag: 'Q', directory: folder, prefix: 'Lib' }] };
    const { answers, voPath } = await compile(checker(), [...client, 'Locate own.'], changes);
    expect(printed(answers[5])).toBe('Constant Client.own');
    expect(existsSync(voPath)).toBe(true);
    expect(printed(await accept(await openSession(checker(), changes), ...client, 'Locate own.'))).toBe(
      'Constant Client.own',
    );
    expect(readdirSync(folder, { recursive: true })).toEqual(before);
  });

  it.each([
    ['a wrong proof', ['Goal 1 = 2.', 'reflexivity.'], /Unable to unify "2" with "1"/],
    ['an unfinished proof', ['Goal False.', 'Qed.'], /incomplete proof/],
    ['a type that is not strictly positive', ['Inductive bad := wrap : (bad -> bad) -> bad.'], /Non strictly positive/],
    ['a universe inconsistency', ['Definition U := Type.', 'Definition u : U := U.'], /universe\s+inconsistency/i],
    ['a syntax error', ['Check 1.', 'Check (1, ).'], /^Syntax error/],
    ['a missing library', ['Require Nowhere.'], /Nowhere/],
  ])('rejects %s, and keeps the glob data before it', async (_, faulty, message) => {
    const sentences = ['Definition fine := 0.', ...faulty];
    const { answers, error, rejection, glob, voPath } = await compile(checker(), [
      ...sentences,
      'Definition late := 0.',
    ]);
    expect(answers.map((answer) => Boolean(answer.error))).toEqual(sentences.map((_, at) => at === faulty.length));
    expect(rejection).toMatchObject({ level: 'error', text: expect.stringMatching(message) });
    expect(rejection.text).not.toMatch(/^Error:/);
    expect(answers.at(-1).fatal).toBeFalsy();
    expect(answers.at(-1).messages.filter(({ level }) => level === 'error')).toEqual([]);
    expect(error).toBeUndefined();
    expect(glob).toMatch(/ fine$/m);
    expect(glob).not.toMatch(/ late$/m);
    expect(existsSync(voPath)).toBe(false);
  });

  it.each([
    ['a proof', 'Lemma unfinished : True.'],
    ['a section', 'Section unfinished.'],
  ])('rejects %s that is left open', async (_, sentence) => {
    const { answers, error, rejection, voPath } = await compile(checker(), [sentence]);
    expect(answers).toHaveLength(1);
    expect(rejection).toBeUndefined();
    expect(error.text).toContain('unfinished');
    expect(existsSync(voPath)).toBe(false);
  });

  it('places an error after text that is not ASCII, and after a string of several lines', async () => {
    const sentence = 'Goal True.';
    const tactic = 'idtac "é\n→𝔸"; pose (é := 1); exact missing.';
    const { rejection } = await compile(checker(), ['Definition π := 3.', sentence, tactic]);
    expect(marked(tactic, rejection)).toBe('missing');
  });

  it('obeys flags and the width', async () => {
    const sentences = ['Definition T : Set := forall A : Set, A.', `Check ${longTerm}.`];
    const { answers } = await compile(checker(), sentences, { flags: ['-impredicative-set'], width: 40 });
    expect(answers[0].error).toBeUndefined();
    expect(widest(printed(answers[1]))).toBeLessThanOrEqual(40);
  });
}

/** These tests share one session, which each leaves as it found it. */
function inSession(checker) {
  const scratch = sharedFolder();
  let session, start;
  beforeAll(async () => {
    session = await checker().open(environment({ scratch }));
    start = session.state;
  });
  afterEach(() => session.backTo(start));
  afterAll(() => session.close());
  const run = (...sentences) => accept(session, ...sentences);
  const conclusions = async (group = 'focused') => (await goalsOf(session))?.[group].map((goal) => goal.conclusion);
  const knows = async (name) => !(await session.run(`Check ${name}.`)).error;

  it('gives messages with their levels', async () => {
    expect((await run('Definition x := 1.')).messages).toMatchObject([{ level: 'info', text: 'x is defined' }]);
    expect((await run('Check (* a. *) x.')).messages).toMatchObject([{ level: 'notice', text: 'x\n     : nat' }]);
    expect(printed(await run('Locate x.'))).toBe('Constant Lib.Sub.File.x');
    const sentence = 'Definition é := old.';
    const { messages } = await run('#[deprecated(since="1", note="Use x.")] Notation old := x.', sentence);
    expect(messages.map(({ level }) => level)).toEqual(['warning', 'info']);
    expect(marked(sentence, messages[0])).toBe('old');
  });

  it('carries any character to Coq and back', async () => {
    const text = `<b>&amp; &#65; &nbsp;  ']]>' \\ \x01\x1b\té𝔸`;
    expect(printed(await run('Goal True.', `idtac "${text}".`))).toBe(text);
  });

  it.each([
    ['\n (* é𝔸\n *) Check (fun é : nat => missing).', 'missing', /^The reference missing was not found/],
    ['Check (fun é => é, ).', ')', /^Syntax error/],
  ])('places the error in %j, and stays where it was', async (sentence, culprit, message) => {
    await run('Goal True /\\ True.', 'split.');
    const { state } = session;
    const { error, fatal, messages } = await session.run(sentence);
    expect(error.text).toMatch(message);
    expect(marked(sentence, error)).toBe(culprit);
    expect([fatal ?? false, messages, session.state]).toEqual([false, [], state]);
    expect(await conclusions()).toEqual(['True', 'True']);
    await run('exact I.', 'exact I.', 'Qed.');
  });

  it('rejects a wrong step, brace or Qed, and lets the proof go on', async () => {
    await run('Lemma l : 0 = 0.', '{');
    for (const sentence of ['exact I.', '}', 'Qed.']) expect((await session.run(sentence)).error).toBeDefined();
    await run('reflexivity.', '}', 'Qed.');
    expect(await knows('l')).toBe(true);
  });

  it('shows goals as Coq prints them', async () => {
    expect(await goalsOf(session)).toBeUndefined();
    await run('Goal forall n m : nat, n < m -> n = m.', 'intros n m H.', 'pose (x := 2).');
    expect(await goalsOf(session)).toEqual({
      focused: [{ hypotheses: ['n, m : nat', 'H : n < m', 'x := 2 : nat'], conclusion: 'n = m' }],
      background: [],
      shelved: [],
      abandoned: [],
    });
    await run('Admitted.');
    expect(await goalsOf(session)).toBeUndefined();
  });

  it('tells focused, waiting, shelved and abandoned goals apart', async () => {
    await run('Goal 1 = 1 /\\ 2 = 2 /\\ 3 = 3 /\\ (4 = 4 /\\ 5 = 5) /\\ 6 = 6.');
    await run('refine (conj _ (conj _ (conj _ (conj _ _)))).', 'shelve.', 'admit.', '2: {', 'split.', '-');
    expect(await conclusions()).toEqual(['4 = 4']);
    expect((await conclusions('background')).sort()).toEqual(['3 = 3', '5 = 5', '6 = 6']);
    expect(await conclusions('shelved')).toEqual(['1 = 1']);
    expect(await conclusions('abandoned')).toEqual(['2 = 2']);
  });

  it('names only the goals that the author named', async () => {
    await run('Goal True /\\ 0 = 0.', 'refine (conj ?[first] _).');
    expect((await goalsOf(session)).focused.map(({ name }) => name)).toEqual(['first', undefined]);
    expect(printed(await run('Test Printing Goal Names.'))).toMatch(/off/);
  });

  it('goes back into a closed proof, and out of one', async () => {
    const before = session.state;
    await run('Lemma l : True /\\ 0 = 0.', 'split.');
    const inside = session.state;
    await run('exact I.', 'reflexivity.', 'Qed.', 'Definition later := 0.');
    await session.backTo(inside);
    expect(session.state).toBe(inside);
    expect(await conclusions()).toEqual(['True', '0 = 0']);
    expect([await knows('l'), await knows('later')]).toEqual([false, false]);
    await run('all: auto.', 'Qed.');
    await session.backTo(before);
    expect(await goalsOf(session)).toBeUndefined();
    await run('Definition l := 0.');
  });

  it('forgets a notation when it goes back', async () => {
    await run('Notation "x <+> y" := (x + y) (at level 50).', 'Check 1 <+> 2.');
    await session.backTo(start);
    expect(await knows('1 <+> 2')).toBe(false);
  });

  it('obeys the commands that move about in a proof', async () => {
    await run('Goal True /\\ 0 = 0.', 'split.', 'exact I.');
    const beforeUndo = session.state;
    expect((await run('Undo.')).messages.filter(({ level }) => level === 'warning')).toEqual([]);
    expect(await conclusions()).toEqual(['True', '0 = 0']);
    await run('Restart.');
    expect(await conclusions()).toEqual(['True /\\ 0 = 0']);
    await session.backTo(beforeUndo);
    expect(printed(await run('Show.'))).toMatch(/====\n +0 = 0/);
    expect(printed(await run('Fail exact I.'))).toMatch(/^The command has indeed failed/);
    expect((await session.run('Fail reflexivity.')).error.text).toMatch(/has not failed/);
    await run('Abort.');
    expect(await goalsOf(session)).toBeUndefined();
    await run('Goal True.', 'Abort All.');
    expect(await goalsOf(session)).toBeUndefined();
  });

  it('obeys Reset and Back', async () => {
    await run('Definition a := 0.', 'Definition b := 0.', 'Definition c := 0.', 'Definition d := 0.', 'Back.');
    expect([await knows('d'), await knows('c')]).toEqual([false, true]);
    await run('Reset b.');
    expect([await knows('b'), await knows('a')]).toEqual([false, true]);
  });

  it('breaks lines at 78 columns, or as Set Printing Width says until that is undone', async () => {
    const widths = async () => [widest(printed(await run(`Check ${longTerm}.`))), widest((await conclusions())[0])];
    await run(`Goal ${longTerm} = ${longTerm}.`);
    const { state } = session;
    const usual = await widths();
    for (const width of usual) expect(width > 60 && width <= 78).toBe(true);
    await run('Set Printing Width 30.');
    for (const width of await widths()) expect(width).toBeLessThanOrEqual(30);
    await run('Set Printing Width 200.');
    for (const width of await widths()) expect(width).toBeGreaterThan(100);
    await session.backTo(state);
    expect(await widths()).toEqual(usual);
  });

  it('breaks lines at the width that it was opened with', async () => {
    const narrow = await openSession(checker(), { width: 40 });
    const answer = await accept(narrow, `Goal ${longTerm} = ${longTerm}.`, `Check ${longTerm}.`);
    expect(widest(printed(answer))).toBeLessThanOrEqual(40);
    expect(widest((await goalsOf(narrow)).focused[0].conclusion)).toBeLessThanOrEqual(40);
  });
}
