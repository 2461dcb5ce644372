import { symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { loadProject } from '../../src/project/load.js';
import { librariesOf, loadDune, messagesOf } from '../support/dune.js';
import { temporaryFolder } from '../support/folder.js';

const load = (rules, files = {}) => loadDune({ 't/dune': `(coq.theory (name L))\n${rules}`, 't/A.v': '', ...files });
const built = (files) => Object.fromEntries(Object.entries(files).map(([at, text]) => [`_build/default/${at}`, text]));
const only = (pattern) => [expect.stringMatching(pattern)];

afterEach(() => vi.unstubAllEnvs());

describe('sources that dune generates', () => {
  const inputs = { 't/G.in': 'old', 'g/G.v': 'old', 'g/gen.ml': 'old' };
  const ways = [
    ['(rule (copy G.in G.v))', 't/G.in'],
    ['(rule (target G.v) (deps (:x G.in)) (action (run cppo %{x} -o %{target})))', 't/G.in'],
    ['(rule (action (progn (with-stdout-to G.v (run sed s/a/b/ %{dep:G.in})))))', 't/G.in'],
    ['(rule (targets G.v G.ml) (deps (glob_files *.in)) (action (system x)))', 't/G.in'],
    ['(rule (with-stdout-to G.v (run ../g/gen.exe)))', 'g/gen.ml'],
    ['(rule (with-stdout-to G.v (cat mid))) (rule (copy G.in mid))', 't/G.in'],
    ['(copy_files ../g/*.v)', 'g/G.v'],
    ['(copy_files (files %{project_root}/g/{G,H}.v))', 'g/G.v'],
  ];
  const afterBuild = built({ ...inputs, 't/G.v': 'old' });

  it.each(ways)('takes the target of %s from _build', (rule) => {
    const { root, files, diagnostics } = load(rule, { ...inputs, ...afterBuild });
    expect(files[1]).toMatchObject({ path: 't/G.v', library: 'L.G', generatedAt: join(root, '_build/default/t/G.v') });
    expect(diagnostics).toEqual([]);
  });

  it.each(ways)('says to build before %s has run', (rule) => {
    expect(messagesOf(load(rule, inputs))).toEqual(only(/^error t\/dune:2 t\/G.v .*not built yet. Run "dune build"/));
  });

  it.each(ways)('does not take the target of %s after %s has changed', (rule, input) => {
    const project = load(rule, { ...inputs, ...afterBuild, [input]: 'new' });
    expect(librariesOf(project)).toEqual(['L.A']);
    expect(messagesOf(project)).toEqual(only(`^error .* out of date: ${input} has changed.*dune build`));
  });

  it('warns if the rule itself may have changed', () => {
    const { root } = load(ways[0][0], { ...inputs, ...afterBuild });
    utimesSync(join(root, 't/dune'), new Date(), new Date(Date.now() + 60_000));
    expect(messagesOf(loadProject(root))).toEqual(only(/^warning .*may be out of date/));
  });

  it('takes a target in a folder that only a subdir stanza makes', () => {
    const rules = '(include_subdirs qualified) (subdir x/y (rule (write-file G.v "")))';
    expect(librariesOf(load(rules, built({ 't/x/y/G.v': '' })))).toEqual(['L.A', 'L.x.y.G']);
  });

  it.each(['promote', 'fallback'])("takes the source tree's file for a rule in %s mode", (mode) => {
    const { files, diagnostics } = load(`(rule (mode ${mode}) (action (copy G.in G.v)))`, { ...inputs, 't/G.v': '' });
    expect([files[1].path, files[1].generatedAt, diagnostics]).toEqual(['t/G.v', undefined, []]);
  });

  it('warns of a promoted file that is out of date', () => {
    const files = { ...afterBuild, 't/G.in': 'new', 't/G.v': 'old' };
    expect(messagesOf(load('(rule (mode promote) (action (copy G.in G.v)))', files))).toEqual(only(/^warning .*date/));
  });

  it("keeps the author's interface beside a generated file", () => {
    const { files } = load(ways[0][0], { ...inputs, ...afterBuild, 't/G.vi': '' });
    const summary = files.map(({ path, generatedAt }) => `${path} ${generatedAt !== undefined}`);
    expect(summary).toEqual(['t/A.v false', 't/G.v true', 't/G.vi false']);
  });

  it('passes over a disabled rule, and takes whichever of two doubtful ones ran', () => {
    const rule = (condition, from) => `(rule (enabled_if ${condition}) (action (copy ${from} G.v)))`;
    expect(load(rule('false', 'G.in')).diagnostics).toEqual([]);
    const rules = rule('(< %{coq:version} 9)', 'H.in') + rule('(>= %{coq:version} 9)', 'G.in');
    const project = load(rules, { ...inputs, 't/H.in': 'other', ...afterBuild });
    expect([librariesOf(project), project.diagnostics]).toEqual([['L.A', 'L.G'], []]);
  });

  it('says to build a target that no stanza lists only if a file wants it', () => {
    const dune = '(coq.theory (name L) (modules A))\n(rule (copy G.in G.v))';
    expect(load('', { 't/dune': dune }).diagnostics).toEqual([]);
    for (const text of ['Require L.G.', 'Load "G".']) {
      expect(messagesOf(load('', { 't/dune': dune, 't/A.v': text }))).toEqual(only(/^error t\/dune:2 .*dune build/));
    }
  });

  it('publishes nothing from behind a link that leaves the workspace', () => {
    const { root } = load(ways[0][0], { ...inputs, ...built({ 't/A.v': '' }) });
    symlinkSync(join(temporaryFolder({ secret: '' }), 'secret'), join(root, '_build/default/t/G.v'));
    expect(messagesOf(loadProject(root))).toEqual(only(/^error .*leaves the workspace/));
  });

  it('follows DUNE_BUILD_DIR', () => {
    vi.stubEnv('DUNE_BUILD_DIR', temporaryFolder({ 'default/t/G.v': 'old' }));
    expect(librariesOf(load(ways[0][0], inputs))).toEqual(['L.A', 'L.G']);
  });

  it('ends when folders copy from one another', () => {
    const project = load('(copy_files ../u/*.txt)', { 'u/dune': '(copy_files ../t/*.txt)' });
    expect(librariesOf(project)).toEqual(['L.A']);
  });
});
