// tsqdoc accepts a file exactly when coqc does. Each expectation here is held to coqc too, where that is installed.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tsqdoc } from '../support/cli.js';
import { coqc } from '../support/coqc.js';
import { temporaryFolder } from '../support/folder.js';
import { checkers, readTree, temporaryProject } from '../support/project.js';
import { lacks, lacksProgram } from '../support/tools.js';

const latin1 = (text) => Buffer.from(text, 'latin1');
const lengthIs = (literal, length) =>
  `Require Import Coq.Strings.String.\nExample e : length "${literal}" = ${length}.\nProof. reflexivity. Qed.\n`;
const extracting = (...sentences) => ['Require Extraction.', 'Definition a := 1.', ...sentences].join('\n');

/** `A.v` is the file that is judged. */
const accepted = {
  'a comment that touches a name': { 'A.v': 'Check nat(* c *).\nCheck S(* c *)0.\n' },
  'a symbol that ends in (': { 'A.v': 'Notation "\'twice(\' * x *)" := (x + x).\nCheck twice(* 1 *).\n' },
  'a symbol that holds (*': { 'A.v': 'Notation "[(*)]" := Nat.mul.\nCheck [(*)] 2 3.\n' },
  'CRLF in a string': { 'A.v': lengthIs('a\r\nb', 4) },
  'a lone CR in a string': {
    'A.v': 'Require Import Coq.Strings.String Coq.Strings.Ascii.\nCheck eq_refl : "\r"%string = String "013" "".\n',
  },
  'a Latin-1 byte in a string': { 'A.v': latin1(lengthIs('é', 1)) },
  'a Latin-1 comment in a UTF-8 file': {
    'A.v': Buffer.concat([latin1('(* é *)\n'), Buffer.from(`Definition α := 1.\n${lengthIs('é', 2)}`)]),
  },
  'Fail Load of a bad file': { 'A.v': 'Fail Load Part.\n', 'Part.v': 'Check oops.\n' },
  'Succeed Load': { 'A.v': 'Succeed Load "sub/Part".\nFail Check p.\n', 'sub/Part.v': 'Definition p := 1.\n' },
  'Load after Cd': { 'A.v': 'Cd "sub".\nLoad "./Part".\nCheck p.\n', 'sub/Part.v': 'Definition p := 1.\n' },
  'Extraction into a sibling folder': { 'A.v': extracting('Extraction "../ml/a.ml" a.'), '../ml/keep': '' },
  'Extraction after Cd': {
    'A.v': extracting('Cd "../ml".', 'Extraction "deep/a.ml" a.', 'Cd "..".', 'Redirect "ml/out" Check a.'),
    '../ml/deep/keep': '',
  },
};

const refused = {
  'a period that touches a comment': { 'A.v': 'Goal True.\nProof. exact I. Qed.(* c *)\nCheck 0.\n' },
  'the same at the end of the file': { 'A.v': 'Check 0.(* c *)\n' },
  'a form feed': { 'A.v': 'Check 0.\n\f\nCheck 1.\n' },
  'a vertical tab after a period': { 'A.v': 'Check 0.\v' },
  'a quotation that nothing reads': { 'A.v': 'Goal True /\\ True.\nsplit.\n1:{{ exact I. }}\nexact I.\nQed.\n' },
  'CRLF taken for one byte': { 'A.v': lengthIs('a\r\nb', 3) },
  'a Latin-1 byte taken for two': { 'A.v': latin1(lengthIs('é', 2)) },
  'Fail Load of a good file': { 'A.v': 'Fail Load Part.\n', 'Part.v': 'Check 0.\n' },
  'Load in a proof': { 'A.v': 'Goal True.\nLoad Part.\nQed.\n', 'Part.v': 'exact I.\n' },
  'a loaded file that leaves a proof open': { 'A.v': 'Load Part.\nexact I.\nQed.\n', 'Part.v': 'Goal True.\n' },
  'a loaded file that goes back': { 'A.v': 'Load Part.\n', 'Part.v': 'Goal True.\nidtac.\nUndo.\nexact I.\nQed.\n' },
  'a loaded file that leaves a sentence open': { 'A.v': 'Load Part.\n0.\n', 'Part.v': 'Check\n' },
  'Extraction into a folder that does not exist': { 'A.v': extracting('Extraction "nowhere/a.ml" a.') },
};

/** What coqc says of a copy, since it writes beside the sources. */
function coqcAccepts(project, ...args) {
  const copy = temporaryFolder();
  cpSync(project.folder, copy, { recursive: true });
  return coqc(join(copy, 'project'), ...args);
}

describe.for(checkers)('the $checker checker', ({ checker, absent }) => {
  const hasCoqc = checker === 'native' && !absent;
  const cases = [...Object.entries(accepted), ...Object.entries(refused)];

  test.skipIf(absent).for(cases)('judges %s as coqc does', async ([name, files]) => {
    const project = temporaryProject({ _CoqProject: '-Q . Lib\nA.v\n', ...files }, { checker });
    const isAccepted = name in accepted;
    if (hasCoqc) expect(coqcAccepts(project, 'A.v')).toBe(isAccepted);
    const before = readTree(project.folder);
    const { errors, warnings } = await project.build({ outDir: temporaryFolder(), cacheDir: temporaryFolder() });
    expect(errors).toHaveLength(isAccepted ? 0 : 1);
    expect(warnings.join()).not.toContain('states end here');
    expect(readTree(project.folder)).toEqual(before);
  });

  test.skipIf(absent)('writes nothing at an absolute path', async () => {
    const project = temporaryProject({}, { checker });
    project.write({
      'A.v': extracting(`Extraction "${project.path}/a.ml" a.`, `Cd "${project.path}".`, 'Extraction "b.ml" a.'),
    });
    expect((await project.build()).errors).toEqual([]);
    expect(readdirSync(project.path).sort()).toEqual(['A.v', '_CoqProject']);
  });

  test.skipIf(absent)('lets a file require the standard library of its own name', async () => {
    const project = temporaryProject(
      {
        _CoqProject: '-R . Lib\n',
        'Bool.v':
          'Require Import Bool.\nLemma own : forall b, eqb b b = true.\nProof. Fail exact I. exact eqb_reflx. Qed.\n',
        'User.v': 'Require Import Bool.\nCheck own.\n',
      },
      { checker },
    );
    const { errors, warnings } = await project.build();
    expect(errors).toEqual([]);
    expect(warnings.join()).not.toContain('states end here');
  });

  test.skipIf(absent)('compiles a library that a flag requires first, and without that flag', async () => {
    const project = temporaryProject(
      {
        _CoqProject: '-Q . Lib\n-arg "-ri Lib.Prelude"\n',
        'A.v': 'Check eq_refl : p = 1.\n',
        'Base.v': 'Definition one := 1.\n',
        'Prelude.v': 'Require Lib.Base.\nDefinition p := Base.one.\n',
      },
      { checker },
    );
    expect((await project.build()).errors).toEqual([]);
    project.write({ 'Base.v': 'Definition one := 2.\n' });
    expect((await project.build()).errors).toEqual([expect.stringMatching(/^File "A.v"/)]);
  });
});

describe.skipIf(checkers[1].absent)('native Coq', () => {
  test('runs par:', async () => {
    const project = temporaryProject({ 'A.v': 'Goal True /\\ True.\nProof.\nsplit.\npar: exact I.\nQed.\n' });
    expect(await project.build({ checker: 'native' })).toMatchObject({ errors: [], warnings: [] });
  });

  test('finds libraries through a relative COQPATH', async () => {
    const folder = temporaryFolder({
      'lib/L/P.v': 'Definition p := 1.\n',
      'own/A.v': 'Require L.P.\nGoal True.\nexact I.\nQed.\n',
    });
    expect(coqc(join(folder, 'lib/L'), '-Q', '.', 'L', 'P.v')).toBe(true);
    const { code, stderr } = await tsqdoc(folder, ['build', 'own', '--checker', 'native'], { env: { COQPATH: 'lib' } });
    expect({ code, endsEarly: stderr.includes('states end here') }).toEqual({ code: 0, endsEarly: false });
  });

  const hasElpi = () => {
    const where = spawnSync('coqc', ['-where'], { encoding: 'utf8' }).stdout ?? '';
    return existsSync(join(where.trim(), 'user-contrib/elpi'));
  };
  test.skipIf(lacksProgram('coqc') || lacks('Elpi', hasElpi()))(
    "gives Elpi the project's files, and notices an edit to one",
    async () => {
      const project = temporaryProject({
        'A.v':
          'From elpi Require Import elpi.\nFrom Lib Extra Dependency "main.elpi" as main.\nElpi Command Hello.\nElpi Accumulate File main.\nElpi Hello.\n',
        'main.elpi': 'accumulate other.\nmain _ :- greet.\n',
        'other.elpi': 'pred greet.\ngreet :- coq.say "hello".\n',
      });
      expect(coqcAccepts(project, 'A.v')).toBe(true);
      expect((await project.build()).errors).toEqual([]);
      project.write({ 'other.elpi': 'pred greet.\ngreet :- coq.error "no".\n' });
      expect((await project.build()).errors).toHaveLength(1);
    },
  );

  test('agrees with coqc whatever stands between the tokens', async () => {
    const samples = [
      'Definition f ( x : nat ) := S x . Check f 1 .',
      'Goal True /\\ True . Proof . split . - exact I . - { exact I . } Qed .',
      'Goal True /\\ True . split . 2 : { exact I . } exact I . Qed .',
      'Record r := { n : nat } . Check fun x : r => x .( n ) .',
      'Notation "x +( y )" := ( x + y ) ( at level 50 ) . Check 1 + ( 2 ) . Comments "a" "b" .',
    ].map((text) => text.match(/"[^"]*"|\S+/g));
    const fillers = [
      ...['', '\t', '\n', '\r\n', '\r', '\f', '\v', '\u00a0', '\u2003', '\ufeff'],
      ...[
        '(* c *)',
        ' (* c *)',
        '(* c *) ',
        '(**)',
        '(*)*)',
        ' (* (* . *) *) ',
        ' (* "*)" *) ',
        ' (* " *) ',
        '(*',
        '*)',
      ],
      ...[' "s" ', '""', ' " (* " ', ' q:{{ (* . }} ', ' (* q:{{ *) '],
    ];
    const changes = fc.array(fc.tuple(fc.nat(99), fc.constantFrom(...fillers)), { minLength: 1, maxLength: 2 });
    const texts = fc
      .sample(fc.tuple(fc.constantFrom(...samples), changes), { seed: 12, numRuns: 60 })
      .map(([words, changed]) => {
        const gaps = new Map(changed.map(([at, filler]) => [at % words.length, filler]));
        return words.map((word, at) => word + (gaps.get(at) ?? ' ')).join('');
      });
    const files = Object.fromEntries(texts.map((text, at) => [`F${at}.v`, text]));
    const { errors } = await temporaryProject(files).check({ checker: 'native' });
    const plain = temporaryFolder(files);
    const verdicts = (accepts) => Object.entries(files).map(([path, text]) => [text, accepts(path)]);
    const theirs = verdicts((path) => coqc(plain, path));
    expect(verdicts((path) => !errors.some((error) => error.startsWith(`File "${path}"`)))).toEqual(theirs);
    expect(new Set(theirs.map(([, verdict]) => verdict)).size).toBe(2);
  });
});
