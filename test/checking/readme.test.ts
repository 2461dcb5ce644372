import { describe, expect, test } from 'vitest';
import { endlessTactic } from '../support/checker.js';
import { checkers, temporaryProject } from '../support/project.js';

const fence = (code, options = '') => `\`\`\`coq ${options}\n${code}\n\`\`\`\n\n`;
const statusOf = (project) => project.page('index.html')('.status').text();

for (const { checker, absent } of checkers) {
  describe.skipIf(absent)(checker, () => {
    const withReadme = (...blocks) =>
      temporaryProject({ 'A.v': 'Definition answer := 42.\n', 'README.md': blocks.join('') }, { checker, jobs: 1 });

    test('sketches are plain code with one warning, and leave no trace for the blocks after them', async () => {
      const project = withReadme(
        fence('Require Import Lib.A.'),
        fence('answer : nat'),
        fence('Definition half := 1.\nCompute half + 500.\nCheck missing.'),
        fence('From Nowhere Require Import Nothing.'),
        fence('Definition f := (* ...', 'title="A.v" {1}'),
        fence('Reset Initial.\nCheck answer.'),
        fence('Definition half := 21.\nCompute answer + half.'),
      );
      const { errors, warnings } = await project.build();
      expect(errors).toEqual([]);
      expect(warnings).toEqual([expect.stringMatching(/^File "README.md", line 6.*5 blocks.*6, 12, 16, 20, 25/s)]);
      expect(project.text('index.html')).toMatch(/answer : nat.*Check missing.*Nothing.*= 63 : nat/);
      expect(project.text('index.html')).not.toMatch(/Error|501/);
      expect(statusOf(project)).toMatch(/^Partly checked: .* accepts 2 of the 7 blocks tried\.$/);
      expect(await project.check()).toMatchObject({ errors, warnings, reused: expect.arrayContaining(['README.md']) });
    });

    test('a proof may span blocks, and one that is left out harms nothing but the claim to be checked', async () => {
      const proved = [fence('Lemma one : 1 = 1.'), fence('some_tactic.'), fence('reflexivity. Qed.')];
      const project = withReadme(proved[0], proved[2]);
      expect((await project.build()).diagnostics).toEqual([]);
      expect(statusOf(project)).toMatch(/^Checked by/);

      const unproved = [fence('Lemma wrong : 1 = 2.'), fence('Definition kept := 700.')];
      project.write({ 'README.md': [...unproved, ...proved, fence('Check one. Compute kept + 1.', 'all')].join('') });
      expect(await project.build()).toMatchObject({ errors: [], warnings: [expect.stringContaining('some_tactic')] });
      expect(project.text('index.html')).toMatch(/one : 1 = 1.*= 701/);

      project.write({ 'README.md': unproved[0] + fence('Lemma wrong : 1 = 2. Proof. simpl.') });
      expect((await project.build()).diagnostics).toEqual([]);
      expect(statusOf(project)).toMatch(/^Partly checked: .* a proof is left unfinished\.$/);
    });

    test('the blocks around a sketch that times out are evaluated, and the timeout is not remembered', async () => {
      const project = withReadme(
        fence('Definition n := 8.'),
        fence(`Goal True. ${endlessTactic}`),
        fence('Compute n * n.'),
      );
      const options = { timeoutSeconds: 3 };
      expect(await project.build(options)).toMatchObject({
        errors: [],
        warnings: [expect.stringContaining('stopped')],
      });
      expect(project.text('index.html')).toContain('= 64 : nat');
      expect((await project.build(options)).checked).toEqual(['README.md']);
    });

    test('a block with an option is strict, and so is a README that "guides" names', async () => {
      const project = withReadme(fence('Check missing.', 'in'), fence('Check 0.', 'unchekced'));
      expect((await project.build()).errors).toEqual([
        expect.stringContaining('missing was not found'),
        expect.stringContaining('Unknown option'),
      ]);

      project.write({ 'README.md': fence('Check missing.') });
      expect((await project.build()).errors).toEqual([]);
      expect(statusOf(project)).toBe('');
      project.write({ 'tsqdoc.json': '{ "guides": ["README.md"] }' });
      expect((await project.build()).errors).toEqual([expect.stringContaining('missing was not found')]);
    });
  });
}
