import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { weave } from '../../src/index.js';
import { makePage } from '../../src/pipeline/make-page.js';
import { summarise } from '../../src/summary/summary.js';
import { commentEdit, withGaps } from '../support/comment-edits.js';
import { readTree, temporaryProject } from '../support/project.js';
import { lacksNativeCoq, lacksProgram } from '../support/tools.js';

// These run as they are, and their calls are counted.
vi.mock('../../src/pipeline/make-page.js', { spy: true });
vi.mock('../../src/summary/summary.js', { spy: true });

const files = {
  'README.md': '# Lib\n\nStart with `base`.\n',
  'one.png': 'one',
  'two.png': 'two',
  'Base.v': `(** * The base *)
(** printing <+> #&oplus;# *)
(** What [base] is, with $x^2$. *)
Definition base := 1.
Infix "<+>" := plus (at level 50).
#[private] Definition secret := 2.
Definition shown := secret.
Module Inner.
  Section Part.
    Variable n : nat.
    (** Adds to [n]. *)
    Definition base := n <+> 1.
  End Part.
End Inner.
Record pair := { left : nat; (** the first *) right : nat }.
(* begin hide *)
Definition unseen := 0.
(* end hide *)
Lemma base_is : base = 1.
Proof. unfold base. - reflexivity. Qed.
#[export] Hint Resolve base_is : core.
#[deprecated(since="1", note="Use base.")] Notation old := base.
Definition warned := old.
`,
  'Counter.vi': '(** * Counters *)\nParameter t : Type.\n(** The first [t]. *)\nParameter zero : t.\n',
  'Counter.v': '(** * How they work *)\nDefinition t := nat.\nDefinition zero : t := 0.\n',
  'Top.v': `Require Import Lib.Base Lib.Counter.
(** * The top *)
(*| ![One](one.png)

\`\`\`coq
Check base.
\`\`\`
|*)
Definition top := base <+> Inner.base 2.
Import Inner.
Lemma top_is : top = 4.
Proof. simpl. (* .unfold *) reflexivity. Qed.
Compute top.
Check zero.
`,
};

async function builtProject(options = {}, texts = files) {
  const project = temporaryProject(texts, options);
  expect((await project.build()).errors).toEqual([]);
  const cold = { outDir: join(project.folder, 'cold'), cacheDir: join(project.folder, 'cold-cache') };

  /** A text of undefined removes its file. Gives the report, with the summaries and the pages that were made. */
  async function rebuild(changed = {}, more = {}) {
    for (const [path, text] of Object.entries(changed)) {
      if (text === undefined) rmSync(join(project.path, path), { force: true });
      else project.write({ [path]: text });
    }
    vi.clearAllMocks();
    const report = await project.build(more);
    const summarised = summarise.mock.calls.map(([{ path }]) => path).sort();
    return { ...report, summarised, made: [...new Set(makePage.mock.calls.map(([{ name }]) => name))].sort() };
  }

  /** Builds again from nothing, or with `keepsCache` in an empty folder, and expects the same. */
  async function expectAsCold({ diagnostics }, { keepsCache = false, ...more } = {}) {
    for (const folder of [cold.outDir, ...(keepsCache ? [] : [cold.cacheDir])])
      rmSync(folder, { recursive: true, force: true });
    const report = await project.build({ ...more, ...cold });
    expect(readTree(project.outDir)).toEqual(readTree(cold.outDir));
    expect(diagnostics).toEqual(report.diagnostics);
  }
  return { ...project, rebuild, expectAsCold };
}

const replaced = (path, from, to) => ({ [path]: files[path].replace(from, to) });

/** Each makes a change in a record of texts, or takes it back. */
const toggle = (path, from, to) => (texts) => {
  texts[path] = texts[path]?.includes(to) ? texts[path].replace(to, () => from) : texts[path]?.replace(from, () => to);
};
const toggleFile = (path, text) => (texts) => void (texts[path] = texts[path] === undefined ? text : undefined);
const toggleSetting = (name, value) => (texts) => {
  const settings = JSON.parse(texts['tsqdoc.json'] ?? '{}');
  texts['tsqdoc.json'] = JSON.stringify({ ...settings, [name]: name in settings ? undefined : value });
};
const inComments = (path, change) => (texts) => void (texts[path] &&= change(texts[path]));

const edits = {
  code: fc.constantFrom(
    toggle('Base.v', 'Definition shown', 'Definition added := 3.\nDefinition  shown'),
    toggle('Base.v', 'Definition base := 1', 'Local Definition  base := 1'),
    toggle('Base.v', 'Lemma base_is', '#[private] Lemma  base_is'),
    toggle('Base.v', 'Record pair', 'Ltac finish := reflexivity.\nRecord  pair'),
    toggle('Top.v', 'reflexivity', 'try finish; reflexivity '),
    toggle('Top.v', 'Compute top', 'Definition user := (unseen, shown).\nCompute  top'),
    toggle('Top.v', 'Check zero', 'Check oops.\nCheck  zero'),
    toggle('Counter.vi', 'Parameter t', 'Definition one := 1.\nParameter  t'),
  ),
  comments: fc.oneof(
    fc.tuple(fc.constantFrom('Base.v', 'Top.v', 'Counter.vi'), commentEdit).map((args) => inComments(...args)),
    fc.constantFrom(
      toggle('Base.v', '&oplus;', '&otimes;'),
      toggle('Base.v', '$x^2$', 'no formula at all'),
      toggle('Base.v', '(* begin hide *)\nDefinition unseen := 0.', 'Definition unseen := 0. (* begin hide *)'),
      toggle('Top.v', 'Check base', 'Print shown'),
      toggle('Top.v', 'one.png', 'two.png'),
      toggle('Top.v', '(** * The top *)', '(** * The top, with [added] and [extra] *)'),
    ),
  ),
  guides: fc.constantFrom(
    toggle('README.md', '# Lib', '# Another title'),
    toggle('README.md', 'Start with', 'See `added`, [more](more.md) and [this](Lib.Base.html#the-base), or start with'),
    toggleFile('README.md', files['README.md']),
    toggleFile('more.md', '# More\n\n```coq\nRequire Import Lib.Base.\nPrint shown.\n```\n\n```json\n[1]\n```\n'),
    toggle('one.png', 'one', 'another'),
  ),
  settings: fc.constantFrom(
    toggleSetting('title', 'Titled'),
    toggleSetting('order', ['Top.v', 'Lib.Counter']),
    toggleSetting('prose', 'markdown'),
    toggleSetting('guides', ['*.md']),
    toggleSetting('theme', 'book'),
    toggleSetting('sourceUrl', 'https://example.org/tree'),
    toggleSetting('externals', [{ prefix: 'Coq', url: 'https://example.org/coq' }]),
    toggleSetting('exclude', ['Extra.v']),
  ),
  'the list of files': fc.constantFrom(
    toggleFile('Extra.v', 'Require Import Lib.Base.\n(** * Extra *)\nDefinition extra := shown.\n'),
    toggleFile('Base/Inner.v', 'Definition base := 0.\n'),
    toggleFile('Counter.vi', files['Counter.vi']),
    toggleFile('Top.v', files['Top.v']),
  ),
};

/** Each round has an edit of one kind in turn, and perhaps more of any. */
async function holdToColdBuilds(project, { rounds, seed, beforeBuild = () => {} }) {
  const kinds = Object.values(edits);
  let texts = { ...files };
  for (let round = 0; round < rounds; round++) {
    const edit = fc.tuple(kinds[round % kinds.length], fc.array(fc.oneof(...kinds), { maxLength: 2 }));
    const changed = { ...texts };
    for (const change of fc.sample(edit, { seed: seed + round, numRuns: 1, unbiased: true }).flat(2)) change(changed);
    const differences = Object.fromEntries(Object.entries(changed).filter(([path, text]) => text !== texts[path]));
    texts = changed;
    beforeBuild(differences);
    await project.expectAsCold(await project.rebuild(differences));
  }
}

test.for([
  ['with a checker', {}, 10],
  ['without a checker', { check: false }, 60],
  ['as LaTeX', { check: false, format: 'latex', view: 'both' }, 30],
])('a warm build gives the files and the diagnostics of a cold one, %s', async ([, options, rounds]) => {
  await holdToColdBuilds(await builtProject(options), { rounds, seed: 100 });
});

test.skipIf(lacksNativeCoq() || lacksProgram('coqc'))('so it does with the links of saved glob files', async () => {
  const project = await builtProject({ check: false });
  // Coq knows no `#[private]`, so the glob is that of a text with blanks in its place.
  const compile = (texts) => {
    for (const path of ['Base.v', 'Counter.v', 'Top.v', 'Extra.v'].filter((each) => texts[each])) {
      project.write({ [path]: texts[path].replaceAll('#[private]', ' '.repeat(10)) });
      spawnSync('coqc', ['-Q', '.', 'Lib', path], { cwd: project.path });
      const glob = readFileSync(join(project.path, path.replace(/v$/, 'glob')), 'utf8');
      project.write({ [path]: texts[path], [path.replace(/v$/, 'glob')]: glob.replace(/^DIGEST .*/, 'DIGEST NO') });
    }
  };
  compile(files);
  await project.rebuild();
  expect(project.links('Lib.Top.html', 'base')).toContain('Lib.Base.html#base');
  await holdToColdBuilds(project, { rounds: 25, seed: 200, beforeBuild: compile });
});

test('no edit to comments or layout has Coq run again', async () => {
  const project = await builtProject();
  const texts = Object.fromEntries(Object.entries(files).filter(([path]) => /\.vi?$/.test(path)));
  const edit = fc.tuple(fc.constantFrom(...Object.keys(texts)), commentEdit);
  for (const round of fc.sample(fc.array(edit, { minLength: 1, maxLength: 3 }), { seed: 11, numRuns: 25 })) {
    for (const [path, change] of round) texts[path] = change(texts[path]);
    const report = await project.rebuild(texts);
    expect(report.checked, round.map(([path]) => texts[path]).join('\n')).toEqual([]);
    await project.expectAsCold(report, { keepsCache: true });
  }
});

test('no link of the sample project depends on its layout', async () => {
  const sample = readTree(fileURLToPath(new URL('../../sample-project', import.meta.url)));
  const sources = Object.entries(sample).filter(([path]) => /\.vi?$/.test(path));
  const project = await builtProject({ goals: false }, sample);
  const links = () =>
    readdirSync(project.outDir)
      .filter((name) => name.endsWith('.html'))
      .map((name) => [...project.page(name)('main pre a[href]:not(.listed a)')].map(({ attribs }) => attribs.href));
  const before = links();
  for (const gap of [' ', `\n(* a *)${' '.repeat(300)}`]) {
    const texts = Object.fromEntries(sources.map(([path, text]) => [path, withGaps(text, gap)]));
    expect((await project.rebuild(texts)).checked).toEqual([]);
    expect(links()).toEqual(before);
  }
});

test.for([
  ['a site', {}],
  ['no checker', { check: false }],
  ['LaTeX', { format: 'latex' }],
])('with %s, an edit redoes only what depends on it', async ([, options]) => {
  const project = await builtProject(options);
  expect(await project.rebuild()).toMatchObject({ summarised: [], made: [] });
  expect(await project.rebuild(replaced('Base.v', 'What', 'All that'))).toMatchObject({
    summarised: ['Base.v'],
    made: ['Lib.Base'],
  });
  expect(await project.rebuild(replaced('Top.v', /$/, 'Definition more := 0.\n'))).toMatchObject({
    summarised: ['Top.v'],
    made: ['Lib.Top'],
  });
  expect(await project.rebuild(replaced('README.md', 'Start', 'Begin'))).toMatchObject({
    summarised: [],
    made: ['index'],
  });
});

test('an error elsewhere costs an edit nothing, and is reported again', async () => {
  const project = await builtProject();
  await project.rebuild({ 'Broken.v': 'Check oops.\n' });
  expect(await project.rebuild(replaced('Base.v', 'What', 'All that'))).toMatchObject({
    checked: [],
    made: ['Lib.Base'],
    errors: [expect.stringMatching(/^File "Broken.v", line 1/)],
  });
});

test('a new heading renumbers those of later pages, and its names link by the scope in which they stand', async () => {
  const project = await builtProject({ abridge: 'gallina' });
  const { made, warnings } = await project.rebuild(
    replaced('Base.v', '  End Part.', '(** ** More on [base] and [n] *)\n  End Part.'),
  );
  expect(made).toEqual(['Lib.Base', 'Lib.Counter', 'Lib.Top']);
  expect(project.links('Lib.Base.html', 'n')).toContain('#Inner.Part.n');
  expect(project.page('Lib.Top.html')('#lab5')).toHaveLength(1);
  expect(warnings).toContainEqual(expect.stringMatching(/^File "Base.v", line 24.*old/s));
  expect(project.text('toc.html')).toContain('More on base and n');
});

test("a name in a guide links as soon as a library defines it, though the guide's text is the same", async () => {
  const project = await builtProject({ check: false }, { 'README.md': 'See `later`.', 'A.v': '', 'B.v': '' });
  expect((await project.rebuild({ 'A.v': 'Definition later := 0.' })).made).toEqual(['Lib.A', 'index']);
  expect(project.links('index.html', 'later')).toEqual(['Lib.A.html#later']);
});

test('what the pages have left in the cache is made again if it is damaged', async () => {
  const project = await builtProject();
  const folder = join(project.cacheDir, 'v4/files');
  const parts = readdirSync(folder).filter((name) => name.endsWith('.bin'));
  expect(parts).toHaveLength(4);
  for (const name of parts) truncateSync(join(folder, name), 20);
  await project.expectAsCold(await project.rebuild(replaced('Base.v', 'What', 'All that')));
});

test("weave --site and quotations take a build's summaries", async () => {
  const project = await builtProject();
  const paper = join(project.folder, 'paper.md');
  writeFileSync(paper, '```coq\nRequire Import Lib.Base.\nCheck base.\n```\n\n```coq quote=top\n```\n');
  vi.clearAllMocks();
  const { path, cacheDir } = project;
  const { content } = await weave(paper, { project: path, cacheDir, site: 'site', output: `${paper}.html` });
  expect(content.toString()).toContain('href="site/Lib.Base.html#base"');
  expect(summarise).not.toHaveBeenCalled();
});
