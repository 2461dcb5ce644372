import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { checkProject } from '../../src/checking/check.js';
import { mainScript } from '../support/cli.js';
import { coqc as runCoqc } from '../support/coqc.js';
import { readTree, temporaryProject } from '../support/project.js';
import { lacksNativeCoq, lacksProgram } from '../support/tools.js';

const files = {
  'Base.v':
    '(** The base. *)\nDefinition base := 1.\nLemma base_is : base = 1.\nProof. unfold base. reflexivity. Qed.\n',
  'Top.v':
    'Require Import Lib.Base.\nDefinition top := base + 1.\nLemma top_is : top = 2.\nProof. simpl. reflexivity. Qed.\nCompute top.\n',
  'Apart.v': 'Definition apart := 0.\n',
};

async function coldSite(project, options) {
  const outDir = join(project.folder, 'cold-site');
  const cacheDir = join(project.folder, 'cold-cache');
  for (const folder of [outDir, cacheDir]) rmSync(folder, { recursive: true, force: true });
  await project.build({ ...options, outDir, cacheDir });
  return readTree(outDir);
}

test('only what changed is checked again, and unchanged pages are not rewritten', async () => {
  const project = temporaryProject(files);
  expect((await project.build()).checked).toEqual(['Apart.v', 'Base.v', 'Top.v']);
  const writtenAt = (name) => statSync(join(project.outDir, name)).mtimeMs;
  const first = ['Lib.Apart.html', 'Lib.Top.html'].map(writtenAt);
  expect(await project.build()).toMatchObject({ checked: [], reused: ['Apart.v', 'Base.v', 'Top.v'] });

  project.write({
    'Base.v': `(* é *)\n\n${files['Base.v'].replace(':= 1', ':= (* one *)\n  1').replace('The base', 'A new text')}`,
  });
  expect((await project.build()).checked).toEqual([]);
  expect(project.text('Lib.Base.html')).toContain('A new text');
  expect(project.links('Lib.Base.html', 'base')).toEqual(['#base', '#base']);
  expect(['Lib.Apart.html', 'Lib.Top.html'].map(writtenAt)).toEqual(first);

  project.write({ 'Base.v': `${files['Base.v']}Definition more := 2.\n` });
  expect((await project.build()).checked).toEqual(['Base.v', 'Top.v']);
  project.write({ _CoqProject: '-Q . Lib\n-arg -w -arg -deprecated\n' });
  expect((await project.build()).reused).toEqual([]);
});

test('the cache names no folder, so it serves a project that has moved', async () => {
  const project = temporaryProject(files);
  await project.build();
  for (const text of Object.values(readTree(project.cacheDir))) expect(text).not.toContain(project.folder);
  const [path, cacheDir] = ['moved', 'restored'].map((name) => join(project.folder, name));
  renameSync(project.path, path);
  renameSync(project.cacheDir, cacheDir);
  expect(await project.build({ path, cacheDir })).toMatchObject({ checked: [], errors: [] });
});

test('shards recorded apart merge by copying, and the build then starts no checker', async () => {
  const project = temporaryProject({ ...files, 'README.md': '```coq\nRequire Import Lib.Top.\nCheck top.\n```\n' });
  await project.check();
  const shares = [];
  for (const index of [1, 2]) {
    const cacheDir = join(project.folder, `cache-${index}`);
    cpSync(project.cacheDir, cacheDir, { recursive: true });
    shares.push((await project.check({ cacheDir, shard: { index, count: 2 } })).checked);
  }
  expect(shares).toEqual([['Apart.v', 'Top.v'], ['Base.v']]);
  for (const index of [1, 2]) cpSync(join(project.folder, `cache-${index}`), project.cacheDir, { recursive: true });
  expect((await project.build()).checked).toEqual([]);
  expect(readTree(project.outDir)).toEqual(await coldSite(project));
});

test.for(['.json', '.vo', '.glob'])('truncated %s files in the cache are made again', async (extension) => {
  const project = temporaryProject(files);
  await project.build();
  const damaged = readdirSync(project.cacheDir, { recursive: true }).filter((path) => path.endsWith(extension));
  expect(damaged.length).toBeGreaterThan(2);
  for (const path of damaged) truncateSync(join(project.cacheDir, path), 20);
  project.write({ 'Top.v': `${files['Top.v']}Check base.\n` });
  expect((await project.build()).errors).toEqual([]);
  expect(readTree(project.outDir)).toEqual(await coldSite(project));
});

test('a killed build, and two builds at once, are followed by a correct one', async () => {
  const project = temporaryProject(files);
  const start = () =>
    spawn(process.execPath, [mainScript, 'build', project.path, '-d', project.outDir, '--cache-dir', project.cacheDir]);
  const killed = start();
  const ended = once(killed, 'close');
  await vi.waitUntil(() => existsSync(join(project.cacheDir, 'v4/files')), { timeout: 120_000, interval: 2 });
  killed.kill('SIGKILL');
  await ended;
  expect(await Promise.all([start(), start()].map(async (child) => (await once(child, 'close'))[0]))).toEqual([0, 0]);
  expect((await project.build()).errors).toEqual([]);
  expect(readTree(project.outDir)).toEqual(await coldSite(project));
});

describe.skipIf(lacksNativeCoq() || lacksProgram('coqc'))('with native Coq', () => {
  const coqc = (project, ...paths) =>
    paths.forEach((path) => execFileSync('coqc', ['-Q', '.', 'Lib', path], { cwd: project.path }));

  test("the user's own .vo and .glob files are taken while they are up to date", async () => {
    const project = temporaryProject(files, { checker: 'native' });
    const withoutBuild = await coldSite(project);
    coqc(project, 'Base.v', 'Top.v', 'Apart.v');
    expect(await project.build({ goals: false })).toMatchObject({ checked: [], errors: [] });
    expect(project.links('Lib.Top.html', 'base')).toEqual(['Lib.Base.html#base']);
    await project.build();
    const trust = /, against libraries that were taken on trust[^.]*/g;
    expect(JSON.stringify(readTree(project.outDir)).replace(trust, '')).toEqual(JSON.stringify(withoutBuild));

    project.write({ 'Base.v': `(* moved *)\n${files['Base.v']}` });
    expect((await project.build()).checked).toEqual([]);
    project.write({ 'Base.v': files['Base.v'].replace(':= 1', ':= 5') });
    expect((await project.build()).errors).toEqual([expect.stringMatching(/^File "Base.v", line 4/)]);
  });

  test('they are taken even if they cannot be loaded together, but not if one cannot be loaded at all', async () => {
    const texts = {
      'Base.v': 'Universes u v.\n',
      'A.v': 'Require Import Lib.Base.\nConstraint u < v.\n',
      'B.v': 'Require Import Lib.Base.\nConstraint v < u.\n',
    };
    const project = temporaryProject(texts, { checker: 'native', goals: false });
    coqc(project, ...Object.keys(texts));
    expect((await project.build()).checked).toEqual([]);
    truncateSync(join(project.path, 'B.vo'), 50);
    expect(
      await project.build({ cacheDir: join(project.folder, 'other'), outDir: join(project.folder, 'new') }),
    ).toMatchObject({
      checked: ['A.v', 'B.v', 'Base.v'],
      errors: [],
    });
  });

  test('a change in an installed library checks its users again', async () => {
    const installed = temporaryProject({ 'Dep.v': 'Definition dep := 1.\n' });
    const project = temporaryProject(
      { _CoqProject: '-Q . App\n', 'A.v': 'Require Import Lib.Dep.\nCheck (eq_refl : dep = 1).\n' },
      { checker: 'native', loadPaths: [{ flag: 'Q', directory: join(installed.folder, 'built'), prefix: 'Lib' }] },
    );
    const install = () => {
      coqc(installed, 'Dep.v');
      cpSync(join(installed.path, 'Dep.vo'), join(installed.folder, 'built/Dep.vo'));
    };
    install();
    expect((await project.build()).errors).toEqual([]);
    installed.write({ 'Dep.v': 'Definition dep := 2.\n' });
    install();
    expect((await project.build()).errors).toEqual([expect.stringMatching(/^File "A.v", line 2/)]);
  });

  test('Coq lists only the installed packages that are needed, however indirectly, unless a file looks for others', async () => {
    const installed = temporaryProject({
      'Deep/D.v': 'Definition d := 1.\n',
      'Near/N.v': 'Require Deep.D.\n',
      'Apart/A.v': '',
    });
    vi.stubEnv('COQPATH', installed.path);
    onTestFinished(() => vi.unstubAllEnvs());
    for (const file of ['Deep/D.v', 'Near/N.v', 'Apart/A.v']) runCoqc(installed.path, '-Q', '.', '', file);
    const files = { 'A.v': 'Require Near.N.\nCheck Deep.D.d.\n', 'B.v': 'Locate Library Apart.A.\n' };
    const project = temporaryProject(files, { checker: 'native' });
    expect((await project.build()).errors).toEqual([]);
    expect(project.text('Lib.B.html')).toContain('Apart.A is bound to file');

    const { compiler, outcomes, close } = await checkProject({ ...project, checker: 'native' });
    onTestFinished(close);
    const skipped = compiler.plan.units.map(
      (unit) => compiler.environment({ ...outcomes.setting([], unit.library), unit }).skippedFolders,
    );
    expect(skipped.map((names) => ['Apart', 'Deep', 'Near'].filter((name) => names.includes(name)))).toEqual([
      ['Apart'],
      [],
    ]);
  });

  test('--no-check links from the saved glob, and warns of one that no longer fits', async () => {
    const project = temporaryProject(files, { check: false });
    coqc(project, 'Base.v', 'Top.v', 'Apart.v');
    expect((await project.build()).warnings).toEqual([]);
    expect(project.links('Lib.Top.html', 'base')).toEqual(['Lib.Base.html#base']);
    expect(project.page('Lib.Top.html').text()).toContain('Not checked by tsqdoc');
    project.write({ 'Top.v': `(* moved *) ${readFileSync(join(project.path, 'Top.v'))}` });
    expect((await project.build()).warnings).toEqual([expect.stringMatching(/^File "Top.v".*digest does not match/s)]);
    expect(project.links('Lib.Top.html', 'base')).toEqual([]);
  });
});

test('a build with unchanged sources still notices a lost page, a new image and an edited theme', async () => {
  const project = temporaryProject({
    'A.v': '',
    'README.md': '![logo](logo.png)',
    'logo.png': 'first',
    'look/extra.css': 'p { order: 1 }',
    'tsqdoc.json': '{"theme": "look"}',
  });
  const after = async (change) => {
    await project.build();
    change();
    await project.build();
    return readTree(project.outDir);
  };
  expect(await after(() => rmSync(join(project.outDir, 'Lib.A.html')))).toHaveProperty(['Lib.A.html']);
  expect(await after(() => project.write({ 'logo.png': 'second' }))).toMatchObject({ 'images/logo.png': 'second' });
  expect(Object.values(await after(() => project.write({ 'look/extra.css': 'p { order: 22 }' }))).join()).toContain(
    'order: 22',
  );
});

test('two builds at once with other options do not vouch for each other', async () => {
  const project = temporaryProject(files);
  await project.build();
  // The other build writes the pages last, but this one's record of them is the last in the cache.
  const record = join(project.folder, 'record');
  cpSync(project.cacheDir, record, { recursive: true });
  await project.build({ abridge: 'gallina' });
  cpSync(record, project.cacheDir, { recursive: true });
  await project.build();
  expect(project.text('Lib.Base.html')).toContain('reflexivity');
});

test('a notation links whatever stands around its symbol', async () => {
  const uses = ['1 <+> 2', '1\n  <+> 2', '1 <+>\n  2', '1 (* a *) <+> (* b *) 2'].map((term) => `Check ${term}.\n`);
  const project = temporaryProject({ 'A.v': `Infix "<+>" := plus (at level 50).\n${uses.join('')}` });
  await project.build({ goals: false });
  expect(project.links('Lib.A.html', '<+>')).toHaveLength(uses.length);
});
