import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { weave } from '../../src/index.js';
import { statesOf } from '../support/printed.js';
import { checkers, readTree, temporaryProject } from '../support/project.js';

const base = `Definition twice n := n + n.
Definition size := 3.
Definition bind {A B} (m : option A) (k : A -> option B) := match m with Some a => k a | None => None end.
Notation "'do' x <- m ; k" := (bind m (fun x => k)) (at level 61, x name, m at next level, right associativity).
Notation "a +++ b" := (twice a + b) (at level 50).
Module Other. Definition twice (b : bool) := b. End Other.
`;
const standard = (name) => expect.stringMatching(`^${name} → (Coq|Corelib).Init.Datatypes.html#${name}$`);
const ofBase = (links) => links.filter((link) => link.includes('Lib.Base'));

describe.for(checkers)('names in goals and answers, on the $checker checker', ({ checker, absent }) => {
  test.skipIf(absent)('link to what they mean in their own state, and a variable to nothing', async () => {
    const project = temporaryProject(
      {
        'Base.v': base,
        'Use.v': `Require Import Lib.Base.
Goal forall b : bool, twice size = 6.
  intros twice.
  revert twice.
  Import Other.
  assert (twice true = true).
Abort.
Section Around.
  Variable size : nat.
  Definition own := size.
  Notation short := (own * own).
  Goal short = size /\\ own +++ 1 = 1. idtac "section". Abort.
End Around.
Goal size = 3. Abort.
Module Later. Lemma size : Base.size = size. reflexivity. Qed. Goal size = size. idtac "later". Abort. End Later.
Goal exists size : nat, size = 0. idtac "exists". Abort.
Goal (fun size : nat => size) 0 = 0. idtac "fun". Abort.
Goal forall n, match n with S size => size | O => 0 end = 0. idtac "match". Abort.
Goal forall p : nat * nat, (let '(size, bind) := p in size + bind) = 0. idtac "let". Abort.
Goal { size : nat | size > 0 }. idtac "sig". Abort.
Goal (do size <- Some 1; Some size) = None. idtac "do". Abort.
`,
      },
      { checker },
    );
    expect((await project.build()).errors).toEqual([]);
    const states = statesOf(project, 'Lib.Use');
    expect(states['intros twice.'].goals).toEqual(['twice : bool | Base.twice size = 6']);
    expect(ofBase(states['intros twice.'].links)).toEqual([
      'Base.twice → Lib.Base.html#twice',
      'size → Lib.Base.html#size',
    ]);
    expect(states['intros twice.'].links).toContainEqual(standard('bool'));
    expect(ofBase(states['revert twice.'].links)).toContain('twice → Lib.Base.html#twice');
    expect(ofBase(states['assert (twice true = true).'].links)).toContain('twice → Lib.Base.html#Other.twice');

    const inSection = states['idtac "section".'].links;
    expect(inSection).toEqual(expect.arrayContaining(['own → #own', 'short → #short']));
    expect(inSection.filter((link) => /^(size|\+) /.test(link))).toEqual([]);
    expect(inSection.some((link) => link.startsWith('+++ → Lib.Base.html#'))).toBe(true);
    expect(states['idtac "later".'].links).toContain('size → #Later.size');
    for (const binder of ['exists', 'fun', 'match', 'let', 'sig', 'do']) {
      const { goals, links } = states[`idtac "${binder}".`];
      expect(goals[0], binder).toMatch(/\bsize\b/);
      expect(
        links.filter((link) => /^(size|bind) /.test(link)),
        binder,
      ).toEqual([]);
    }
    expect(states['idtac "match".'].links).toContainEqual(standard('S'));
    expect(states['idtac "sig".'].links).toContainEqual(standard('nat'));
  });

  test.skipIf(absent)('are linked in answers, pinned states, types, guides, LaTeX and papers', async () => {
    const project = temporaryProject(
      {
        'Base.v': base,
        'Types.v': 'Require Import Lib.Base.\nModule In. Inductive t := T. Definition made := T. End In.\n',
        'Use.v':
          'Require Import Lib.Base.\nDefinition fact : twice 0 = 0 := eq_refl.\nCheck fact.\nGoal size = 3. (* .unfold *)\nAbort.\n',
        'README.md': '# Lib\n\n```coq\nRequire Import Lib.Use.\nCheck fact.\n```\n',
        'paper.md': '```coq\nRequire Import Lib.Base Lib.Use.\nCheck fact.\n```\n',
      },
      { checker },
    );
    expect((await project.build()).errors).toEqual([]);
    const hrefs = (page, selector) =>
      project
        .page(page)(`${selector} a`)
        .toArray()
        .map(({ attribs }) => attribs.href);
    expect(hrefs('Lib.Use.html', '.message')).toEqual(expect.arrayContaining(['#fact', 'Lib.Base.html#twice']));
    expect(hrefs('Lib.Use.html', '.conclusion')).toContain('Lib.Base.html#size');
    expect(hrefs('interface/Lib.Types.html', '.note-type')).toEqual(['#In.t']);
    expect(hrefs('index.html', '.message')).toContain('Lib.Base.html#twice');

    const outDir = join(project.folder, 'latex');
    await project.build({ format: 'latex', outDir });
    expect(Object.values(readTree(outDir)).join()).toMatch(/tsqdocanswer\{conclusion\}.*coqref\{Lib\.Base\.size\}/);

    const output = join(project.folder, 'woven.md');
    await weave(join(project.path, 'paper.md'), { checker, cacheDir: project.cacheDir, output, site: 'docs' });
    expect(readFileSync(output, 'utf8')).toMatch(/<samp[^]*<a href="docs\/Lib\.Base\.html#twice"[^]*<\/samp>/);
  });

  test.skipIf(absent)('lead to nothing that the interface view hides', async () => {
    const project = temporaryProject(
      {
        'Own.v': `#[private] Definition secret := nat.
Definition open := nat.
(** \`\`\`coq fold
    Check (0 : secret).
    \`\`\` *)
Definition shown := (0 : open).
`,
      },
      { checker },
    );
    expect((await project.build()).errors).toEqual([]);
    const files = Object.entries(readTree(join(project.outDir, 'interface')));
    expect(files.filter(([, text]) => text.includes('secret')).map(([path]) => path)).toEqual([]);
    expect(project.links('interface/Lib.Own.html', 'open')).toEqual(['#open', '#open']);
  });
});
