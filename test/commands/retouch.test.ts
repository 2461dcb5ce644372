import { readdirSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commentEdit, withGaps } from '../support/comment-edits.js';
import { readTree, temporaryProject } from '../support/project.js';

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
  const whole = { outDir: join(project.folder, 'whole'), cacheDir: join(project.folder, 'whole-cache') };
  return {
    ...project,
    /** Holds a rebuild to a full build. True if it was a retouch, which alone can do without the compiled files. */
    async rebuild(texts) {
      project.write(texts);
      rmSync(join(project.cacheDir, 'v2/files'), { recursive: true, force: true });
      rmSync(whole.outDir, { recursive: true, force: true });
      const [rebuilt, full] = [await project.build(), await project.build(whole)];
      expect(readTree(project.outDir)).toEqual(readTree(whole.outDir));
      expect(rebuilt.diagnostics).toEqual(full.diagnostics);
      return rebuilt.checked.length === 0;
    },
  };
}

const replaced = (path, from, to) => ({ [path]: files[path].replace(from, to) });

test('any edit to comments or layout is a retouch, and gives the site and the warnings of a full build', async () => {
  const project = await builtProject();
  const texts = Object.fromEntries(Object.entries(files).filter(([path]) => /\.vi?$/.test(path)));
  const edit = fc.tuple(fc.constantFrom(...Object.keys(texts)), commentEdit);
  for (const round of fc.sample(fc.array(edit, { minLength: 1, maxLength: 3 }), { seed: 11, numRuns: 25 })) {
    for (const [path, change] of round) texts[path] = change(texts[path]);
    expect(await project.rebuild(texts), round.map(([path]) => texts[path]).join('\n')).toBe(true);
  }
});

test('no link of the sample project depends on its layout', async () => {
  const sample = readTree(fileURLToPath(new URL('../../sample-project', import.meta.url)));
  const sources = Object.entries(sample).filter(([path]) => /\.vi?$/.test(path));
  const project = await builtProject({ goals: false }, sample);
  for (const gap of [' ', `\n(* a *)${' '.repeat(300)}`]) {
    const texts = Object.fromEntries(sources.map(([path, text]) => [path, withGaps(text, gap)]));
    expect(await project.rebuild(texts)).toBe(true);
  }
});

test('a retouch links new names by the scope in which they stand, and renumbers later headings', async () => {
  const project = await builtProject({ abridge: 'gallina' });
  const isRetouch = await project.rebuild({
    ...replaced('Top.v', 'Definition top', '(** First [base_is]. *)\nDefinition top'),
    ...replaced('Base.v', '  End Part.', '(** ** More on [base] and [n] *)\n  End Part.'),
  });
  expect(isRetouch).toBe(true);
  expect(project.page('Lib.Top.html')('p:contains("First") a').attr('href')).toBe('Lib.Base.html#base_is');
  expect(project.links('Lib.Base.html', 'n')).toContain('#Inner.Part.n');
  expect(project.page('Lib.Top.html')('#lab5')).toHaveLength(1);
  expect((await project.build()).warnings).toContainEqual(expect.stringMatching(/^File "Base.v", line 24.*old/s));
  expect(project.text('toc.html')).toContain('More on base and n');
});

test('an edit that reaches further than its own pages is a full build', async () => {
  const project = await builtProject();
  const texts = { ...files };
  const edits = [
    ['Counter.v', ':= 0', ':= 1'],
    ['Base.v', '(* begin hide *)\nDefinition unseen := 0.', 'Definition unseen := 0. (* begin hide *)'],
    ['Base.v', '&oplus;', '&otimes;'],
    ['Base.v', '$x^2$', 'no formula at all'],
    ['Top.v', 'Check base', 'Print base'],
    ['Top.v', 'one.png', 'two.png'],
    ['README.md', '# Lib', '# Another title'],
    ['Counter.v', /$/, '(* never closed'],
  ];
  for (const [path, from, to] of edits) {
    texts[path] = texts[path].replace(from, to);
    expect(await project.rebuild({ [path]: texts[path] }), to).toBe(false);
  }
});

test.for([0, 1, 2, 3])('a damaged part (%i) of what a build has kept only costs a full build', async (number) => {
  const project = await builtProject();
  const results = join(project.cacheDir, 'v2/results');
  const parts = readdirSync(results).filter((name) => name.endsWith('.bin'));
  truncateSync(join(results, parts[number]), 20);
  expect(await project.rebuild(replaced('Base.v', 'What', 'All that'))).toBe(false);
});
