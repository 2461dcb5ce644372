import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { diff, inventory } from '../../src/index.js';
import { tsqdoc } from '../support/cli.js';
import { readTree, temporaryProject } from '../support/project.js';
import { lacksProgram } from '../support/tools.js';

const before = {
  'A.v': `Definition gone := true.
Lemma same : forall n, n + 0 = n. Proof. auto. Qed.
Lemma old_name : 1 = 1. Proof. reflexivity. Qed.
Lemma forwarded : 2 = 2. Proof. reflexivity. Qed.
Lemma wanders : 3 = 3. Proof. reflexivity. Qed.
Definition size (l : list nat) := 0.
Definition closed : nat. Proof. exact 0. Defined.
Lemma owed : 4 = 4. Proof. reflexivity. Qed.
Module Type S. Axiom law : forall x : nat, x = x. Parameter z : nat. End S.
Notation "x +++ y" := (x + y) (at level 50).
Local Definition helper := 0.
`,
};

const after = {
  'A.v': `Theorem same (m : nat) :
  Nat.add m 0 = m. Proof. now rewrite <- plus_n_O. Qed.
Lemma new_name : 1 = 1. Proof. reflexivity. Qed.
Lemma target : 2 = 1 + 1. Proof. reflexivity. Qed.
#[deprecated(since="2", note="Use \`target\`.")] Notation forwarded := target.
Definition size (l : list bool) := 0.
Definition closed : nat. Proof. exact 0. Qed.
Lemma owed : 4 = 4. Admitted.
Module Type S. Axiom law : forall y : nat,  y = y. Parameter z : bool. End S.
Notation "a +++ b" := (a + b) (at level 50).
`,
  'B.v': 'Lemma wanders : 3 = 3. Proof. reflexivity. Qed.\nDefinition fresh := tt.\n',
};

const lines = ({ changes }) =>
  changes.map(({ change, name, to = '', breaks }) =>
    `${change} ${name} ${to} ${breaks ? '!' : ''}`.replace(/Lib\./g, '').replace(/ +/g, ' ').trim(),
  );

test.skipIf(lacksProgram('git'))(
  'diff lists what has changed for a client since a revision, and leaves the checkout alone',
  async () => {
    const project = temporaryProject(before);
    const { path, cacheDir } = project;
    const git = (...args) =>
      execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.org', ...args], { cwd: project.folder });
    git('init', '-q');
    git('add', '.');
    git('commit', '-qm', 'First');
    project.write(after);
    const tree = () => ({ ...readTree(path), git: readTree(join(project.folder, '.git')) });
    const untouched = tree();

    const result = await diff('HEAD', path, { path, cacheDir });
    expect(lines(result)).toEqual([
      'removed A.gone !',
      'renamed A.old_name A.new_name !',
      'renamed A.forwarded A.target',
      'deprecated A.forwarded',
      'moved A.wanders B.wanders !',
      'retyped A.size !',
      'opaque A.closed !',
      'assumed A.owed',
      'retyped A.S.z !',
      'added B',
      'added B.fresh',
    ]);
    expect(result.markdown).toContain('- `Lib.A.size`\n  - was `list nat -> nat`\n  - is `list bool -> nat`\n');
    expect(result.markdown).toContain('`Lib.A.forwarded`, since `2`: `` Use `target`. ``');
    expect(tree()).toEqual(untouched);

    const run = (...args) => tsqdoc(path, ['diff', ...args, '--cache-dir', cacheDir, '--fail-on-break']);
    expect(await run('HEAD', '.')).toMatchObject({ code: 1, stdout: result.markdown, stderr: '' });
    await project.build({ goals: false });
    expect(await run(project.outDir, '.')).toMatchObject({ code: 0, stdout: 'The interface is the same.\n' });
    expect(await run('nowhere', '.')).toMatchObject({ code: 1, stderr: expect.stringContaining('no git revision') });

    const { inventory: whole } = await inventory({ path, cacheDir });
    project.write({ 'B.v': 'Definition fresh := missing.\n' });
    const broken = await diff(whole, path, { cacheDir });
    expect([broken.changes, broken.diagnostics.at(-1).message]).toEqual([
      [],
      expect.stringMatching(/not compared: Lib.B/),
    ]);
  },
);
