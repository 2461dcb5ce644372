import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { weave } from '../../src/index.js';
import { formatDiagnostic } from '../../src/source/diagnostic.js';
import { statesOf } from '../support/printed.js';
import { checkers, readTree, temporaryProject } from '../support/project.js';

const squeeze = (text) => text.replace(/\s+/g, ' ').trim();
const outputsOf = (project, page) => {
  const $ = project.page(page);
  return $('.output')
    .toArray()
    .map((each) =>
      squeeze(
        $(each)
          .find('pre, p')
          .toArray()
          .map((part) => $(part).text())
          .join(' '),
      ),
    );
};

async function woven(project, name, checker) {
  const { content, diagnostics } = await weave(join(project.path, name), { checker, cacheDir: project.cacheDir });
  return { text: `${content}`, messages: diagnostics.map(formatDiagnostic) };
}

async function latexOf(project) {
  const outDir = join(project.folder, 'latex');
  await project.build({ format: 'latex', outDir });
  return readTree(outDir)['project.tex'] ?? Object.entries(readTree(outDir)).find(([path]) => path.endsWith('.tex'))[1];
}

describe.for(checkers)('what is shown, on the $checker checker', ({ checker, absent }) => {
  const build = async (files, options) => {
    const project = temporaryProject(files, { checker });
    const report = await project.build(options);
    expect(report.errors).toEqual([]);
    return Object.assign(project, { warnings: report.warnings });
  };

  test.skipIf(absent)("obeys Coq's depth, width and cut, and shows nothing that is gone", async () => {
    const project = await build({
      'A.v': `Require Import List.
Goal fold_right (fun a b => a + b) 0 (seq 0 40) = 780. cbv [seq fold_right]. (* .unfold *) reflexivity. Qed.
Set Printing Depth 500.
Compute seq 100 60.
Set Printing Width 20.
Check (1, 2, 3, 4, 5, 6, 7, 8, 9).
Goal True. exact I. Qed.
(** \`\`\`coq none
    Set Diffs "removed". Goal forall old : nat, old = 0 -> True. intros old H.
    \`\`\`
    \`\`\`coq abort
    rename old into fresh.
    \`\`\` *)
`,
    });
    const [deep, list, , renamed] = outputsOf(project, 'Lib.A.html');
    expect(deep).toContain('(21 + ...)');
    expect(list).toContain('159 :: nil');
    expect(renamed).toBe('fresh : nat H : fresh = 0 True');
    const narrow = project.page('Lib.A.html')('.output').eq(2).text().trimEnd().split('\n');
    expect(Math.max(...narrow.map(({ length }) => length))).toBeLessThanOrEqual(20);
  });

  test.skipIf(absent).for([true, false])('has every answer, and no chatter, with goals: %s', async (goals) => {
    const project = await build(
      {
        'A.v': `Require Extraction Program.Tactics.
Definition seven := 7.
Extraction seven.
Program Definition small : { n | n < 1 } := _.
Obligations.
Next Obligation. exists 0; auto. Qed.
Goal True. idtac "remark". 1: Check (seven, tt). Abort.
From Ltac2 Require Import Ltac2.
Ltac2 Eval Int.add 20 22.
`,
        'README.md': '# Lib\n\n```coq\nRecord crate := { eggs : nat }.\nCompute eggs {| eggs := 10 |}.\n```\n',
      },
      { goals },
    );
    expect(outputsOf(project, 'Lib.A.html')).toEqual([
      expect.stringContaining('let seven'),
      expect.stringContaining('Obligation 1 of small'),
      '(seven, tt) : nat * unit',
      '- : int = 42',
    ]);
    expect(outputsOf(project, 'index.html')).toEqual(['= 10 : nat']);
  });

  test.skipIf(absent)('keeps a warning whole and apart from the answer, however their lines end', async () => {
    const note = 'See [one]\nand [a,b]\nfor more.';
    const source = `#[deprecated(since="1", note="${note}")] Notation old := 0.
Notation "[ x , y ]" := (x + y) (format "[ x , y ]").
Check old + 1.
`;
    const project = await build({ 'A.v': source }, { goals: false });
    expect(project.warnings).toEqual([expect.stringMatching(/See \[one\]\s+and \[a,b\]\s+for more\.\s+\[deprecated/)]);
    expect(squeeze(project.page('Lib.A.html')('.message-notice').text())).toMatch(/^\[(old|0),1\] : nat$/);
  });

  const flagged = `Definition quiet := 0.
Definition loud := 1. (* .unfold *)
Lemma turn (spare : bool) (a b : nat) (H : a = b) : b = a /\\ True /\\ exists n, n = a. (* .no-out *)
Proof. (* .no-out *)
  idtac "scaffolding". (* .none *)
  split; [| split]. (* .unfold -.h#spare -.g#2 -.g{exists*}.h(nat) -.h .bogus *)
  symmetry. (* .unfold -.h#* .h#H -.g#* .g#1 *)
  exact H. (* .no-out *)
  exact I. (* .no-out *)
  Fail Check nothing. (* .fails .no-goals *)
  eexists. (* .unfold .no-hyps *)
  reflexivity. (* .no-out *)
Time Qed.`;

  test.skipIf(absent)('is the same in a file, a guide, a quotation and a block, whatever the flags', async () => {
    const project = await build({
      'A.v': `(* begin snippet all *)\n${flagged}\n(* end snippet all *)\n`,
      'README.md': `# Lib\n\n\`\`\`coq all\n${flagged}\n\`\`\`\n`,
      'quoted.md': '```coq snippet=all\n```\n',
      'own.md': `\`\`\`coq\n${flagged}\n\`\`\`\n`,
    });
    const outputs = outputsOf(project, 'Lib.A.html');
    expect(outputs).toEqual([
      'loud is defined',
      '3 goals 1/3 a, b : nat H : a = b b = a 3/3 H : a = b exists n : nat, n = a',
      '3 goals 1/3 H : a = b a = b',
      'The reference nothing was not found in the current environment.',
      '1 goal, 1 shelved ?n = a',
    ]);
    expect(outputsOf(project, 'index.html')).toEqual(outputs);
    for (const page of ['Lib.A.html', 'index.html']) expect(project.text(page)).not.toMatch(/scaffolding|Fail|\(\* /);
    const places = (warnings) => warnings.map((each) => /line \d+, characters [\d-]+/.exec(each)[0]);
    expect(places(project.warnings).sort()).toEqual(
      [7, 9].flatMap((line) => [`line ${line}, characters 67-70`, `line ${line}, characters 71-77`]),
    );

    const [quoted, own] = [await woven(project, 'quoted.md', checker), await woven(project, 'own.md', checker)];
    const lasting = ({ text }) => text.replace(/\n\n```text\nFinished.*\n```/, '');
    expect(lasting(quoted)).toBe(lasting(own));
    expect(own.text).not.toMatch(/scaffolding|Fail|\(\* |spare : bool\n|quiet is/);
    const replies = [...own.text.matchAll(/```text\n([^]*?)\n```/g)].map(([, text]) => text);
    expect(replies.slice(2, 5).map(squeeze)).toEqual([
      `3 goals H : a = b ${'='.repeat(28)} 1/3 a = b`,
      outputs[3],
      `1 goal, 1 shelved ${'='.repeat(28)} ?n = a`,
    ]);
    expect(own.messages).toHaveLength(2);
    expect(await latexOf(project)).toContain('1 goal, 1 shelved');
  });

  test.skipIf(absent)("obeys a block's own flags, and Coq's word on where a proof ends", async () => {
    const project = temporaryProject({
      'paper.md': `\`\`\`coq no-in messages -.msg(two)
Definition one := 1. Definition two := 2.
\`\`\`
\`\`\`coq -.h#n -.h{bool} -.g#1.x
Goal forall (n m : nat) (b : bool), True. intros n m b; pose (k := 1).
\`\`\`
\`\`\`coq
exact I. Time Save done.
\`\`\`
`,
    });
    const { text, messages } = await woven(project, 'paper.md', checker);
    const replies = [...text.matchAll(/```text\n([^]*?)\n```/g)].map(([, reply]) => squeeze(reply));
    expect(replies.slice(0, 2)).toEqual(['one is defined', `k := 1 : nat ${'='.repeat(28)} True`]);
    expect(text).not.toMatch(/Definition|No more goals/);
    expect(messages).toEqual([expect.stringMatching(/line 4[^]*"-\.g#1\.x" cannot be read/)]);
  });

  test.skipIf(absent)('scrolls on a page if it is long, and is cut with a mark on paper', async () => {
    const project = await build({
      'A.v': 'Search nat.\nCheck 1.\n',
      'paper.tex': '\\begin{coq_example}\nSearch nat.\n\\end{coq_example}\n',
      'whole.tex': '\\begin{coq_example}\nSearch nat. (* .unfold *)\n\\end{coq_example}\n',
    });
    expect(
      project
        .page('Lib.A.html')('.output')
        .toArray()
        .map(({ attribs }) => attribs.class),
    ).toEqual(['output long', 'output']);
    expect(await latexOf(project)).toMatch(/\d+ more lines/);
    expect((await woven(project, 'paper.tex', checker)).text).toMatch(/\d+\\ more\\ lines/);
    expect((await woven(project, 'whole.tex', checker)).text).not.toMatch(/more\\ lines/);
  });

  test.skipIf(absent)('has the goals that wait, and those that a step closed, for the panel', async () => {
    const project = await build({
      'A.v': `Goal (exists n, n = 1) /\\ 2 = 2 /\\ 3 = 3 /\\ 4 = 4.
split; [| split; [| split]].
eexists.
admit.
reflexivity.
{ trivial. }
Abort.
`,
    });
    const states = statesOf(project, 'Lib.A');
    expect(states['admit.']).toMatchObject({
      summary: '3 goals, 1 shelved, 1 given up',
      shelved: ['nat'],
      'given up': ['?n = 1'],
    });
    expect(states['admit.'].closed).toBeUndefined();
    expect(states['reflexivity.']).toMatchObject({ goals: ['3 = 3', '4 = 4'], closed: ['2 = 2'] });
    expect(states['trivial.']).toMatchObject({ goals: [], closed: ['3 = 3'], unfocused: ['4 = 4'] });
    expect(readFileSync(join(project.outDir, 'Lib.A.html'), 'utf8')).not.toContain('class="output');
  });
});
