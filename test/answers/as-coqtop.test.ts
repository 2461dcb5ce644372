import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { loadPathArguments } from '../../src/checker/arguments.js';
import { plainGoals } from '../../src/checker/printed.js';
import { checkProject } from '../../src/checking/check.js';
import { packageFile } from '../../src/source/package.js';
import { temporaryFolder } from '../support/folder.js';
import { lacksNativeCoq, lacksProgram } from '../support/tools.js';

const tricky = `Require Import List String.
Import ListNotations.
Notation "H '---' P" := (H -> P) (at level 99, format "'[v' H '//' '---' '//' P ']'", only printing).
Goal forall (α β : Type) (f : α -> β) (long_name_of_a_list : list α), map f long_name_of_a_list = [] -> "a  <b> &#1;"%string = ""%string.
  intros α β f l.
  set (body := fix go n := match n with O => l | S m => go m ++ go m end).
  destruct l as [| x rest] eqn:E.
Abort.
Goal fold_right (fun a b => a + b) 0 (seq 0 40) = 780 -> fold_right (fun a b => a * b) 1 (seq 0 40) = 0.
  intros H.
  cbv [seq fold_right] in *.
  Set Printing Depth 9.
  Set Printing Depth 10.
  Set Printing Depth 11.
  Set Printing Depth 12.
  Set Printing Depth 1000.
  Set Printing Width 30.
  Set Printing All.
  Unset Printing All.
Abort.
Goal exists n m : nat, n = m /\\ (True /\\ True).
  eexists ?[first]; eexists.
  split; [| split].
  2: { exact I. }
  admit.
  Unshelve.
  - exact I.
  - exact 0.
Abort.
`;

const squeeze = (text) => text.replace(/\s+/g, '');

/** What coqtop's \`Show\` prints after each step of a unit, less the lines that only count and number the goals. */
function shownByCoqtop(project, unit) {
  const { loadPaths, flags, scratch } = project.environment(unit.library);
  const input = unit.script.steps.map(({ text }) => `${text}\nLocate before_show. Show. Locate after_show.\n`).join('');
  const args = ['-q', '-quiet', '-top', unit.library, ...loadPathArguments(loadPaths), ...flags];
  const { stdout } = spawnSync('coqtop', args, { input: `Set Silent.\n${input}`, cwd: scratch, encoding: 'utf8' });
  return [...stdout.matchAll(/before_show([^]*?)No\s+object\s+of\s+basename\s+after_show/g)].map(([, text]) =>
    text.trim(),
  );
}

describe.skipIf(lacksNativeCoq() || lacksProgram('coqtop'))("recorded states are coqtop's", () => {
  test.for([
    ['the sample', 'native', 150],
    ['tricky proofs', 'native', 20],
    ['tricky proofs', 'embedded', 20],
  ])('%s, on the %s checker', async ([what, checker, least]) => {
    const path =
      what === 'the sample'
        ? packageFile('sample-project')
        : temporaryFolder({ _CoqProject: '-Q . Lib', 'A.v': tricky });
    const project = await checkProject({ path, checker, cacheDir: temporaryFolder() }, { record: 'goals' });
    // The embedded checker's libraries are not for coqtop, but this file requires none of the project.
    let compared = 0;
    for (const unit of project.compiler.plan.units.filter(({ path }) => path.endsWith('.v'))) {
      const shown = shownByCoqtop(project, unit);
      const { outputs } = project.files.find((file) => file.path === unit.path).results.findings();
      unit.script.steps.forEach(({ host, role, text }, at) => {
        if (role !== 'written' && role !== 'expansion') return;
        const goals = plainGoals(outputs.get(host.index)?.goals);
        // Rocq 9 puts a goal's name after its number.
        const expected = shown[at].replaceAll(/\w+_impl\w*\.|(?<=^.*goal.*) \(\?\w+\)/gm, '');
        expect(goals !== undefined, text).toBe(expected !== '');
        if (!goals) return;
        compared++;
        const [first, ...others] = goals.focused;
        if (!first)
          return expect(expected, text).toMatch(/^(No more goals|This subproof is complete|All the remaining goals)/);
        const [header, count] = /^(\d+) (?:focused )?goals?(?: \(shelved: \d+\))?/.exec(expected);
        expect(goals.focused, text).toHaveLength(Number(count));
        expect(goals.shelved, text).toHaveLength(Number(/shelved: (\d+)/.exec(header)?.[1] ?? 0));
        const own = [
          ...first.hypotheses,
          '='.repeat(28),
          first.conclusion,
          ...others.map((goal, index) => `goal ${index + 2} is: ${goal.conclusion}`),
        ];
        expect(squeeze(own.join('')), text).toBe(squeeze(expected.slice(header.length)));
      });
    }
    await project.close();
    expect(compared).toBeGreaterThan(least);
  });
});
