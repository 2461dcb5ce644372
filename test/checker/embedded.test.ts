import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createEmbeddedChecker } from '../../src/checker/embedded/index.js';
import { findInstallation } from '../../src/checker/embedded/installation.js';
import { describeBreakdown } from '../../src/checker/embedded/failures.js';
import { selectChecker } from '../../src/checker/select.js';
import { InputError } from '../../src/source/diagnostic.js';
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
import { temporaryFolder } from '../support/folder.js';
import { lacksNativeCoq } from '../support/tools.js';

const library = [
  'Require Import Coq.Bool.Bool.',
  'Section Pairs.',
  'Context {A : Type} (é : A).',
  'Definition twice (x : A) := (x, é).',
  'End Pairs.',
  'Notation "x <+> y" := (orb x y) (at level 50).',
  'Module Type Carrier.',
  'Parameter t : Type.',
  'End Carrier.',
  'Module Lift (C : Carrier).',
  'Inductive tree := leaf | node (l r : tree) (x : C.t).',
  'End Lift.',
  'Lemma commutes : forall a b, a <+> b = b <+> a.',
  'Proof.',
  'intros a b.',
  'assert (H : forall T : Type, T -> T) by auto.',
  'apply orb_comm.',
  'Qed.',
];

/** The text that each reference covers, with the library that it names. */
function references(glob, sentences) {
  const bytes = Buffer.from(scriptText(sentences));
  const found = [...glob.matchAll(/^R(\d+):(\d+) (\S+)/gm)];
  return found.map(([, start, end, target]) => [bytes.toString('utf8', +start, +end + 1), target]);
}

it('says what to install where jscoq is missing or of another version', () => {
  expect(() => findInstallation(temporaryFolder())).toThrow(InputError);
  expect(() => findInstallation(temporaryFolder())).toThrow(/jscoq is not installed.*npm install jscoq@0\.17\.1/);
  const other = temporaryFolder({ 'node_modules/jscoq/package.json': '{"version": "0.16.0"}' });
  expect(() => findInstallation(other)).toThrow(/version 0\.16\.0/);
});

it.each([
  ['Fatal error: out of memory', /out of memory.*--checker native/],
  ['RuntimeError: unreachable', /has died.*--checker native.*unreachable/s],
])('names the cause and the remedy after "%s"', (words, expected) => {
  expect(describeBreakdown({ cause: 'crash', words }).message).toMatch(expected);
});

describe.skipIf(lacksEmbeddedCoq())('the embedded checker', () => {
  let checker;
  beforeAll(async () => (checker = await createEmbeddedChecker()));
  afterAll(() => checker.close());

  const compileInto = (folder, name, sentences) =>
    compile(checker, sentences, { library: `Lib.${name}`, voPath: join(folder, ...name.split('.')) + '.vo' });

  it.skipIf(lacksNativeCoq())("gives coqc's glob data", async () => {
    const { checker: native } = await selectChecker('native');
    const [own, theirs] = await Promise.all([compile(checker, library), compile(native, library)]);
    await native.close();
    const entries = ({ glob }) =>
      glob
        .replace(/ (Stdlib|Corelib)\./g, ' Coq.')
        .split('\n')
        .slice(1);
    expect(entries(own).length).toBeGreaterThan(40);
    expect(entries(own)).toEqual(entries(theirs));
  });

  it('gives the same glob data and .vo whatever was observed, and whatever it checked before', async () => {
    const fresh = await createEmbeddedChecker();
    const plain = await compile(fresh, library);
    await fresh.close();
    await compile(checker, library.slice(0, 5), { library: 'Another' });
    const voPath = join(temporaryFolder(), 'File.vo');
    const observe = async (_, session) => {
      const { state } = session;
      await goalsOf(session);
      await accept(session, 'Check fun (T : Type) (x : T) => x.', 'Definition observed := Type.');
      await session.run('Check fun x : Type => missing.');
      await session.backTo(state);
    };
    const observed = await checker.compile({ environment: environment(), sentences: library, voPath, observe });
    expect(observed.glob).toBe(plain.glob);
    expect(readFileSync(voPath).equals(readFileSync(plain.voPath))).toBe(true);
  });

  it('sees a library that was rebuilt or added since it last loaded one', async () => {
    const folder = temporaryFolder();
    const changes = { library: 'Client', loadPaths: [{ flag: 'R', directory: folder, prefix: 'Lib' }] };
    const valueIn = async (name) => {
      const { answers } = await compile(checker, [`Require Import Setoid Morphisms ${name}.`, 'Compute n.'], changes);
      return printed(answers[1]).match(/\d/)[0];
    };
    await compileInto(folder, 'Base', ['Definition n := 1.']);
    expect([await valueIn('Base'), await valueIn('Base')]).toEqual(['1', '1']);
    await compileInto(folder, 'Base', ['Definition n := 2.']);
    expect(await valueIn('Base')).toBe('2');
    await compileInto(folder, 'New.Inner', ['Definition n := 3.']);
    expect(await valueIn('Inner')).toBe('3');
  });

  it('tells -Q from -R, follows no loop of links, and lets no library require itself', async () => {
    const directory = temporaryFolder();
    await compileInto(directory, 'Base', ['Definition n := 1.']);
    symlinkSync(directory, join(directory, 'loop'), 'junction');
    const loadPaths = [{ flag: 'Q', directory, prefix: 'Lib' }];
    const session = await openSession(checker, { loadPaths });
    expect((await session.run('Require Base.')).error.text).toMatch(/Base.*--checker native/s);
    expect(printed(await accept(session, 'Require Lib.Base.', 'Locate Library Lib.Base.'))).toContain(directory);
    const { rejection } = await compile(checker, ['Require Lib.Base.'], { library: 'Lib.Base', loadPaths });
    expect(rejection.text).toMatch(/same name as the\s+current one/);
  });

  it("keeps the checked code from the host's files", async () => {
    const [directory, scratch] = [temporaryFolder(), temporaryFolder({ 'Secret.v': 'Definition secret := 0.' })];
    const session = await openSession(checker, { scratch, loadPaths: [{ flag: 'Q', directory, prefix: 'Lib' }] });
    await accept(session, 'Redirect "note" Check 0.');
    for (const sentence of [
      `Load "${scratch}/Secret.v".`,
      `Redirect "${directory}/note" Check 0.`,
      `Redirect "/embedded-host/${directory}/note" Check 0.`,
    ]) {
      expect((await session.run(sentence)).error).toBeDefined();
    }
    expect([readdirSync(directory), readdirSync(scratch)]).toEqual([[], ['Secret.v']]);
  });

  it('finds an extra dependency, and the folders that were made for it to write in', async () => {
    const [directory, scratch] = [temporaryFolder({ 'data.txt': 'text' }), temporaryFolder({ 'out/.keep': '' })];
    const session = await openSession(checker, { scratch, loadPaths: [{ flag: 'Q', directory, prefix: 'Lib' }] });
    await accept(session, 'From Lib Extra Dependency "data.txt".', 'Redirect "out/note" Check 0.');
    expect((await session.run('From Lib Extra Dependency "absent.txt".')).error).toBeDefined();
  });

  it('takes Stdlib and Corelib for Coq, with places in the text as written', async () => {
    const sentences = [
      'From Stdlib Require Import Bool.',
      'Require Import Stdlib.Bool.Sumbool.',
      'Check (fun é : Set => é, Corelib.Init.Datatypes.O).',
      'Check Stdlib.Bool.missing.',
    ];
    const { glob, rejection } = await compile(checker, sentences);
    expect(references(glob, sentences)).toEqual(
      expect.arrayContaining([
        ['Bool', 'Coq.Bool.Bool'],
        ['Stdlib.Bool.Sumbool', 'Coq.Bool.Sumbool'],
        ['Corelib.Init.Datatypes.O', 'Coq.Init.Datatypes'],
      ]),
    );
    expect(marked(sentences[3], rejection)).toBe('Stdlib.Bool.missing');
  });

  it("leaves Stdlib alone where it is the project's own name", async () => {
    const { answers } = await compile(checker, ['Definition n := 0.', 'Check Stdlib.Own.n.'], {
      library: 'Stdlib.Own',
    });
    expect(printed(answers[1])).toBe('n\n     : nat');
  });

  it('joins a sentence that was cut at a token ending in a period, and runs all of one that was not cut', async () => {
    const notation = 'Notation "x +. y" := (x + y) (at level 50).';
    const sentences = [notation, 'Definition a := 1 +.', '2 +.', '3.', 'Check a. Check 0.', 'Check missing +.', '1.'];
    const { answers, glob, rejection } = await compile(checker, sentences);
    expect(answers.map(({ error }) => Boolean(error))).toEqual([false, false, false, false, false, true]);
    expect(answers[4].messages).toHaveLength(2);
    expect(marked(sentences[5], rejection)).toBe('missing');
    expect(references(glob, sentences)).toContainEqual(['a', 'Lib.Sub.File']);
    expect((await compile(checker, [notation, 'Check 1 +.'])).rejection.text).toMatch(/^Syntax error/);
  });

  it.each([
    ['a module', ['Module Open.'], /module Open needs to be closed/],
    ['an obligation', ['Require Coq.Program.Tactics.', 'Program Definition open : nat := _.'], /Unsolved obligations/],
  ])("rejects %s that is left open, in Coq's words", async (_, sentences, expected) => {
    const { error, voPath } = await compile(checker, sentences);
    expect([error.text, existsSync(voPath)]).toEqual([expect.stringMatching(expected), false]);
  });

  it('honours flags', async () => {
    const flags = '-noinit -type-in-type -rifrom Stdlib Notations -q -w +deprecated -native-compiler yes'.split(' ');
    const session = await openSession(checker, { flags: [...flags, '-set', 'Printing Depth=7'] });
    await accept(session, 'Definition U := Type.', 'Definition u : U := U.', 'Print Scope type_scope.');
    expect(printed(await accept(session, 'Test Printing Depth.'))).toMatch(/7/);
    expect((await session.run('Check nat.')).error).toBeDefined();
    await accept(session, '#[deprecated(since="1")] Notation old := U.');
    expect((await session.run('Check old.')).error.text).toMatch(/deprecated/);
  });

  it.each([
    [['-allow-rewrite-rules'], /-allow-rewrite-rules.*--checker native/],
    [['-w'], /-w lacks a value/],
    [['-compat', '8.4'], /8\.4 not supported/],
    [['-ri', 'Nowhere'], /Nowhere/],
  ])('refuses the flags %j', async (flags, expected) => {
    expect((await compile(checker, ['Check 0.'], { flags })).error.text).toMatch(expected);
    await expect(checker.open(environment({ flags }))).rejects.toThrow(InputError);
  });

  it('computes with all 63 bits of primitive integers, and with floats', async () => {
    const session = await openSession(checker);
    await accept(session, 'From Coq Require Import PrimInt63 PrimFloat.');
    const values = {
      'PrimInt63.add 4611686018427387904 4294967297': '0x4000000100000001%uint63',
      'PrimInt63.eqb 4294967296 0': 'false',
      'PrimInt63.mul 9223372036854775807 3': '0x7ffffffffffffffd%uint63',
      'PrimFloat.sub (PrimFloat.mul 1.5 3) (PrimFloat.div 1 4)': '4.25%float',
      'PrimFloat.sqrt 2': '1.4142135623730951%float',
      'next_up 1': '1.0000000000000002%float',
      'next_down 0': '(-4.9406564584124654e-324)%float',
    };
    for (const [term, value] of Object.entries(values)) {
      const result = /= (\S+)/.exec(printed(await accept(session, `Compute ${term}.`)))[1];
      const normal = (text) => text.replace(/^(0x[\da-f]+|\d+)%uint63/, (_, digits) => BigInt(digits));
      expect(normal(result)).toBe(normal(value));
    }
  });

  it('reasons about integers of any size', async () => {
    const session = await openSession(checker);
    await accept(session, 'From Coq Require Import BinInt Lia.', 'Open Scope Z_scope.');
    await accept(session, 'Goal forall x, 18446744073709551629 * x > 36893488147419103258 -> x > 2.', 'lia.', 'Qed.');
  });

  it('warns of the missing virtual machine only where it is asked for, and ignores Opaque as that does', async () => {
    const session = await openSession(checker);
    const { messages } = await accept(session, 'Definition n := 2.', 'Opaque n.', 'Compute n.');
    expect(messages).toMatchObject([{ level: 'notice', text: expect.stringContaining('= 2') }]);
    const asked = await accept(session, 'Goal n + n = 4.', 'native_compute.');
    expect(asked.messages).toMatchObject([{ level: 'warning', text: expect.stringContaining('--checker native') }]);
    await accept(session, 'Require Import Bool.', 'exact (eq_refl 4 <: 4 = 4).', 'Qed.');
  });

  it('runs par: in one thread, and obeys Timeout', async () => {
    const session = await openSession(checker);
    await accept(session, 'Goal True /\\ True.', 'split.');
    expect((await session.run(`Timeout 1 ${endlessTactic}`)).error.text).toBe('Timeout!');
    await accept(session, 'par: exact I.', 'Qed.');
  });

  it('points to native Coq for a plugin that it lacks', async () => {
    const session = await openSession(checker);
    for (const name of ['coq-elpi.elpi', 'paramcoq:coq-paramcoq.plugin']) {
      expect((await session.run(`Declare ML Module "${name}".`)).error.text).toMatch(/standard plugins.*native/);
    }
  });

  it.skipIf(lacksNativeCoq())('points to native Coq for a .vo that a native Coq made', async () => {
    const { checker: native } = await selectChecker('native');
    const directory = temporaryFolder();
    await compile(native, [], { library: 'Lib.Base', voPath: join(directory, 'Base.vo') });
    await native.close();
    const loadPaths = [{ flag: 'Q', directory, prefix: 'Lib' }];
    expect((await compile(checker, ['Require Lib.Base.'], { loadPaths })).rejection.text).toMatch(/--checker native/);
  });

  it('ends a file at a stack overflow, and goes on with the next', async () => {
    const { answers } = await compile(checker, ['Eval cbv in Nat.pow 2 22.']);
    expect(answers).toMatchObject([{ fatal: true, error: { text: expect.stringMatching(/^Stack overflow.*native/) } }]);
    expect((await compile(checker, ['Check 0.'])).rejection).toBeUndefined();
  });
});
