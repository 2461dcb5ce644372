import { describe, expect, test } from 'vitest';
import { statesOf } from '../support/printed.js';
import { checkers, temporaryProject } from '../support/project.js';

const fence = (code, options = '') => `\`\`\`coq ${options}\n${code}\n\`\`\`\n`;

for (const { checker, absent } of checkers) {
  describe.skipIf(absent)(checker, () => {
    test("an example in a comment runs at that point, and leaves the file's state as it was", async () => {
      const source = `(**\n${fence('Fail Check early.')}*)
Definition early := 20.
(** Two blocks share a state.\n${fence('Definition late := early + 1.')}${fence('Compute late + 1000.')}
[[
Check never_checked.
]] *)
Definition late := 7.
Goal early = 20.
  (*|\n${fence('unfold early.')}|*)
  reflexivity.
Qed.
Compute late + 2000.
`;
      const project = temporaryProject({ 'A.v': source }, { checker });
      expect((await project.build()).errors).toEqual([]);
      expect(project.text('Lib.A.html')).toMatch(/= 1021 .*never_checked.*20 = 20.*= 2007 /);

      project.write({ 'A.v': source.replace('late + 1000', 'lat + 1000') });
      const { errors } = await project.build({ goals: false });
      expect(errors).toEqual([
        expect.stringMatching(/^File "A.v", line 12, characters 8-11:\nError: The reference lat was not found/),
      ]);
    });

    test('goals, answers and failures come from Coq, and flags pin them', async () => {
      const source = `Lemma swap (P Q : Prop) : P /\\ Q -> Q /\\ P.
Proof.
  intros [left_part right_part]. (* .unfold *)
  pose (popup_only := 0).
  split (* .unfold .no-hyps *).
  all: assumption. (* .none *)
Qed.
Check 4711. (* .fold *)
Fail Check missing. (* .fails .unfold *)
Compute 40 + 2. (* .out *)
Check I. (* .unfodl *)
`;
      const project = temporaryProject({ 'A.v': source }, { checker });
      const { warnings } = await project.build();
      expect(warnings).toEqual([expect.stringMatching(/line 11.*Did you mean "unfold"/s)]);
      const text = project.text('Lib.A.html');
      expect(text).toMatch(/left_part : P.*right_part : Q.*Q \/\\ P/);
      for (const hidden of ['popup_only := 0 :', 'assumption', '4711 : nat', 'Fail', 'indeed', 'Compute', '.unfold'])
        expect(text).not.toContain(hidden);
      expect(text).toMatch(/Check missing\..*reference missing was not found.*= 42/);
      expect(JSON.stringify(statesOf(project, 'Lib.A'))).toContain('popup_only := 0 : nat');
    });
  });
}

test("a guide's examples are checked against the project, and its names link into it", async () => {
  const readme = `# Hello\n\nSee \`answer\`.\n\n${fence('Require Import Lib.A.\nCompute answer + 1.')}\n${fence('not Coq', 'unchecked')}`;
  const project = temporaryProject({
    'A.v': 'Definition answer := 42.\n',
    'README.md': readme,
    'tsqdoc.json': '{ "guides": ["README.md"] }',
  });
  expect(await project.build()).toMatchObject({ errors: [], checked: ['A.v', 'README.md'] });
  expect(project.text('index.html')).toMatch(/= 43 : nat.*not Coq/);
  expect(new Set(project.links('index.html', 'answer'))).toEqual(new Set(['Lib.A.html#answer']));

  project.write({ 'README.md': `New words.\n\n${readme}` });
  expect((await project.build()).checked).toEqual([]);
  project.write({ 'A.v': 'Definition renamed := 42.\n' });
  expect((await project.build()).errors).toEqual([expect.stringMatching(/^File "README.md", line 9, characters 8-14/)]);
});

test("an example in a comment may require a library that its file does not, and follows that library's changes", async () => {
  const project = temporaryProject({
    'A.v': `(**\n${fence('Require Import Lib.Late.\nCompute late + 1000.')}*)\n`,
    'Early.v': 'Definition early := 1.\n',
    'Late.v': 'Require Import Lib.Early.\nDefinition late := early.\n',
  });
  expect((await project.build()).errors).toEqual([]);
  expect(project.text('Lib.A.html')).toContain('= 1001');
  project.write({ 'Early.v': 'Definition early := 2.\n' });
  await project.build();
  expect(project.text('Lib.A.html')).toContain('= 1002');
  project.write({ 'Early.v': 'Check oops.\n' });
  expect((await project.build()).errors).toEqual([expect.stringMatching(/^File "Early.v"/)]);
});

test('an example inside the proof of a Prove sees its goal', async () => {
  const project = temporaryProject({
    'A.vi': 'Axiom fact : 1 + 1 = 2.\n',
    'A.v': `Prove fact.\nProof.\n(**\n${fence('simpl.')}*)\nreflexivity.\nQed.\n`,
  });
  expect((await project.build()).errors).toEqual([]);
  expect(project.text('Lib.A.html')).toContain('2 = 2');
});

test('an example above the definition that it uses is told to move', async () => {
  const source = `(**\n${fence('Check below.')}*)\nDefinition below := 0.\n(**\n${fence('Check nowhere.')}*)\n`;
  const { errors } = await temporaryProject({ 'A.v': source }).build();
  expect(errors).toEqual([
    expect.stringMatching(/below is declared further down. Move the example/),
    expect.stringMatching(/nowhere.*write "unchecked"/s),
  ]);
});
