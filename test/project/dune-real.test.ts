// Holds tsqdoc to the dune on PATH. The layouts that need dune 3 are compared only under it.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadProject } from '../../src/project/load.js';
import { tsqdoc } from '../support/cli.js';
import { temporaryFolder, writeFiles } from '../support/folder.js';
import { findProgram, lacksNativeCoq, lacksProgram } from '../support/tools.js';

const lacksDune = lacksProgram('dune') || lacksNativeCoq();
const [major, minor] = lacksDune ? [] : execFileSync('dune', ['--version']).toString().split('.').map(Number);
const isRocq = major === 3 && minor >= 21 && findProgram('rocq') !== undefined;
const hasStdlibField = major === 3 && minor >= 8;
const header = isRocq
  ? '(lang dune 3.21) (using rocq 0.11)'
  : hasStdlibField
    ? '(lang dune 3.8) (using coq 0.8)'
    : '(lang dune 2.9) (using coq 0.3)';

function workspace(files) {
  const inDialect = ([path, text]) => [
    path,
    path.endsWith('dune-project')
      ? `${header.replace(') ', ')\n')}\n${text}`
      : isRocq
        ? text.replaceAll('(coq', '(rocq')
        : text,
  ];
  return temporaryFolder(Object.fromEntries(Object.entries({ 'dune-project': '', ...files }).map(inDialect)));
}

const duneBuild = (root) =>
  spawnSync('dune', ['build', '--root', '.', '-j', '1', '--verbose'], {
    cwd: root,
    encoding: 'utf8',
    env: { ...process.env, DUNE_CACHE: 'disabled' },
  });

/** For each file that dune compiled: where, under which of the project's load paths, and with which telling flags. */
function duneCalls(root, log) {
  const inSource = (path) => relative(join(root, '_build/default'), path) || '.';
  const calls = log.matchAll(/^Running.*\(cd (\S+) && .*(?:coqc|rocq compile) (.*) (\S+\.v)\)$/gm);
  return [...calls].map(([, at, line, file]) => {
    const from = (path) => inSource(resolve(root, at, path));
    const mapped = [...line.matchAll(/(-[QR]) ([^/ ]\S*) (\S+)/g)].map(([, flag, to, name]) => [flag, from(to), name]);
    return [from(file), from('.'), ...mapped.flat(), ...line.split(' ').filter(isTelling)].join(' ');
  });
}

function tsqdocCalls(root) {
  const from = (path) => relative(root, path) || '.';
  return loadProject(root).files.map(({ path, workingFolder, loadPaths, flags }) => {
    const mapped = loadPaths.flatMap(({ flag, directory, prefix }) => [`-${flag}`, from(directory), prefix]);
    return [path, from(workingFolder), ...mapped, ...flags.filter(isTelling)].join(' ');
  });
}

const isTelling = (flag) => /^-(?:noinit|impredicative-set|indices-matter|type-in-type|allow-sprop)$/.test(flag);

/** Each has whether it is accepted, and its files. */
const layouts = {
  'a short name that two theories have': [
    true,
    {
      'a/dune': '(coq.theory (name A))',
      'a/Tools.v': 'Definition x := 1.',
      'a/Main.v': 'Require Import Tools. Check x.',
      'b/dune': '(coq.theory (name B))',
      'b/Tools.v': 'Definition y := 2.',
    },
  ],
  'an error in the second theory of a folder': [
    false,
    {
      't/dune': '(coq.theory (name A) (modules One)) (coq.theory (name B) (modules Two))',
      't/One.v': 'Definition x := 1.',
      't/Two.v': 'Definition y : bool := 2.',
    },
  ],
  'two theories in a folder, and a client of the first': [
    true,
    {
      't/dune': '(coq.theory (name A) (modules One More)) (coq.theory (name B) (modules Two))',
      't/One.v': 'Definition x := 1.',
      't/More.v': 'Require Export One.',
      't/Two.v': '',
      'u/dune': '(coq.theory (name U) (theories A))',
      'u/Use.v': 'From A Require Import More. Check x.',
    },
  ],
  "another theory's file by its short name": [
    false,
    {
      'a/dune': '(coq.theory (name A))',
      'a/One.v': '',
      'b/dune': '(coq.theory (name B) (theories A))',
      'b/Two.v': 'Require One.',
    },
  ],
  'a theory that is not named': [
    false,
    {
      'a/dune': '(coq.theory (name A))',
      'a/One.v': '',
      'b/dune': '(coq.theory (name B))',
      'b/Two.v': 'Require A.One.',
    },
  ],
  'flags from the workspace, an env and an included file': [
    true,
    {
      'dune-workspace': '(lang dune 2.9)\n(profile p) (env (p (coq (flags :standard -impredicative-set))))',
      dune: '(env (dev (coq (flags -type-in-type))) (_ (coq (flags :standard -indices-matter))))',
      'a/dune': '(coq.theory (name A) (flags :standard (:include f))) (rule (write-file f "(-allow-sprop)"))',
      'a/One.v': 'Definition t : Set := forall A : Set, A.',
      'p/dune-project': '',
      'p/dune': '(coq.theory (name P))',
      'p/Two.v': '',
    },
  ],
  'a vendored theory with a broken file that nothing needs': [
    true,
    {
      dune: '(vendored_dirs v*) (data_only_dirs *_old)',
      'vendor/dune': '(coq.theory (name V))',
      'vendor/Good.v': 'Definition x := 1.',
      'vendor/Bad.v': 'Check nothing.',
      'a_old/dune': '(coq.theory (name A))',
      'a/dune': '(coq.theory (name A) (theories V))',
      'a/One.v': 'Require V.Good.',
      'b/dune': '(coq.theory (name B) (theories A))',
      'b/Two.v': 'Require A.One. Check Good.x.',
    },
  ],
  'sources from copy_files and a subdir': [
    true,
    {
      'g/Copied.v': 'Definition x := 1.',
      'a/dune': `(include_subdirs qualified) (coq.theory (name A)) (copy_files ../g/*.v)
        (subdir s (rule (write-file Made.v "Definition y := 2.")))`,
      'a/s/Plain.v': '',
      'a/One.v': 'Require Import Copied s.Made. Check x + y.',
    },
  ],
  'an error in an extraction': [
    false,
    {
      'a/dune': '(coq.theory (name A))',
      'a/One.v': 'Definition x := tt.',
      'x/dune': '(coq.extraction (prelude Ex) (extracted_modules out) (theories A))',
      'x/Ex.v': 'Require A.One. Require Extraction. Extraction "out.ml" One.nothing.',
    },
  ],
  ...(hasStdlibField && {
    'no prelude': [true, { dune: '(coq.theory (name N) (stdlib no))', 'A.v': 'Fail Check nat.' }],
    'a boot theory': [
      true,
      {
        'lib/dune': `(include_subdirs qualified) (coq.theory (name ${isRocq ? 'Corelib' : 'Coq'}) (boot))`,
        'lib/Init/Prelude.v': 'Inductive own := Own.',
        'a/dune': '(coq.theory (name A))',
        'a/One.v': 'Check Own. Fail Check nat.',
      },
    ],
  }),
};

describe.skipIf(lacksDune)('beside dune itself', { timeout: 120_000 }, () => {
  it.each(Object.entries(layouts))('agrees on %s', async (_, [isAccepted, files]) => {
    const root = workspace(files);
    const dune = duneBuild(root);
    expect(dune.status === 0, dune.stderr).toBe(isAccepted);
    // dune 2 runs coqc with other paths.
    if (major >= 3 && isAccepted) expect(tsqdocCalls(root).sort()).toEqual(duneCalls(root, dune.stderr).sort());
    const { code, stderr } = await tsqdoc(root, ['check', '-j', '1']);
    expect(code, stderr).toBe(isAccepted ? 0 : 1);
  });

  it('says to build, publishes a generated source once it is built, and notices when it is stale', async () => {
    const root = workspace({
      't/dune': '(coq.theory (name Oven)) (rule (copy Limits.v.in Limits.v))',
      't/Limits.v.in': 'Definition most := 250.',
      't/Dial.v': 'From Oven Require Import Limits. Lemma cold : 0 <= most. Proof. apply le_0_n. Qed.',
    });
    const build = () => tsqdoc(root, ['build', '-j', '1']);
    expect(await build()).toMatchObject({ code: 1, stderr: expect.stringContaining('Run "dune build" first') });
    expect(duneBuild(root).status).toBe(0);
    expect(await build()).toMatchObject({ code: 0 });
    for (const name of ['Oven.Limits.html', 'Oven.Dial.states.js']) {
      expect(existsSync(join(root, '_site', name)), name).toBe(true);
    }
    writeFiles(root, { 't/Limits.v.in': 'Definition most := 300.' });
    expect(await build()).toMatchObject({ code: 1, stderr: expect.stringContaining('out of date') });
  });
});

describe.skipIf(lacksNativeCoq())('a theory with no standard library', () => {
  it('is checked without the prelude', { timeout: 60_000 }, async () => {
    const root = workspace({ dune: '(coq.theory (name N) (stdlib no))', 'A.v': 'Fail Check nat.' });
    expect(await tsqdoc(root, ['build', '-j', '1'])).toMatchObject({ code: 0 });
  });
});

it.skipIf(lacksDune)(
  'finds a generated file that is loaded, or is an extra dependency, once dune has built it',
  async () => {
    const root = workspace({
      't/dune': '(coq.theory (name T) (modules A))\n(rule (copy part.in Part.v))\n(rule (copy part.in data.txt))',
      't/part.in': 'Definition part := 1.\n',
      't/A.v': 'From T Extra Dependency "data.txt".\nLoad Part.\nCheck part.\n',
    });
    duneBuild(root);
    const { code, stderr } = await tsqdoc(root, ['check']);
    expect(code, stderr).toBe(0);
  },
);
