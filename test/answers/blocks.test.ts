// What takes Coq to tell in sources that were written for other tools.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { show, weave } from '../../src/index.js';
import { textsOf } from '../support/html.js';
import { readTree, temporaryProject } from '../support/project.js';

test('the flags of blocks and snippets are obeyed, a glossary serves show, and rules keep to their notations', async () => {
  const project = temporaryProject({
    'A.v': `(******************************************)
(*    twice n == the double of n          *)
(******************************************)
Definition twice n := n + n.
(*|
The goal is :mquote:\`.s(intros).ccl\`, given :mquote:\`.s(intros).h#H.type\`.

.. coq:: no-out
|*)
Compute 6 * 7.
(*| .. coq:: unfold no-hyps |*)
Goal forall n, n = 3 -> n < 4. (* .fold *)
  idtac. intros n H.
(*||*)
Abort.
(* begin snippet sum:: no-out *)
Compute 20 + 3.
(*| .. coq:: none |*)
Compute 20 + 4.
Notation "x 'SECRET' y" := (x + y) (at level 50).
Notation secret_too := 7.
(*||*)
Compute 20 + 5.
(* end snippet sum *)
`,
    'B.v': `Definition standard (a b : nat) := ~ a <> b.
Declare Scope own.
Delimit Scope own with own.
Notation "a <> b" := (a + b) : own.
Notation "~ a" := (S a) : own.
Definition own (a b : nat) := (~ a <> b)%own.
`,
    'paper.md': '```coq snippet=sum\n```\n',
  });
  expect(await project.build()).toMatchObject({ errors: [], warnings: [] });
  const $ = project.page('Lib.A.html');
  expect(textsOf($, 'main > p')).toEqual(['The goal is n < 4, given n = 3.']);
  expect(textsOf($, '.output').map((text) => text.trim().replace(/\s+/g, ' '))).toEqual(['n < 4', '= 25 : nat']);

  expect(
    Object.values(readTree(project.outDir))
      .join()
      .match(/SECRET|secret_too/g),
  ).toBeNull();

  const { path, cacheDir } = project;
  expect((await show('twice', { path, cacheDir })).text).toContain('twice n == the double of n');
  await weave(join(path, 'paper.md'), { project: path, cacheDir, output: join(path, 'out.md') });
  expect(readFileSync(join(path, 'out.md'), 'utf8').match(/\b2[3-5]\b|\+ \d|\(\*/g)).toEqual(['+ 3', '+ 5', '25']);

  await project.build({ format: 'latex', outDir: join(project.folder, 'tex') });
  const lines = readFileSync(join(project.folder, 'tex', 'Lib.tex'), 'utf8').split('\n');
  const symbolsIn = (name) =>
    lines.find((line) => /Definition/.test(line) && line.includes(`{${name}}`)).match(/\\lnot|\\not=/g);
  expect([symbolsIn('standard'), symbolsIn('own')]).toEqual([['\\lnot', '\\not='], null]);
});
