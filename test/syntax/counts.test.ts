import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { sourceOfText } from '../../src/source/source.js';
import { countLines } from '../../src/syntax/counts.js';
import { parseFile } from '../../src/syntax/outline.js';
import { tsqdoc } from '../support/cli.js';
import { temporaryFolder } from '../support/folder.js';
import { lacksProgram } from '../support/tools.js';

const sample = `(* Licence,
   of two lines. *)

(** A comment
*)
(*****)
Definition s := "two
lines".
Lemma a : True. Proof. (* easy *)
  exact I.
Qed.
Program Definition n : nat := _.
Next Obligation.
  exact 0.
Defined.
`;

describe('line counts', () => {
  it.each([
    [sample, [5, 5, 2]],
    ['Corollary c : True.\nProof. auto.\nQed.', [1, 2, 0]],
    ['Definition myLemma := 1.\nCheck 2.\n', [2, 0, 0]],
    ['Definition d : let x := 1 in x = x.\nreflexivity.\nDefined.\n', [1, 2, 0]],
    ['(* header *) Check 1.\n', [1, 0, 0]],
    ['\n(* no header *)\n', [0, 0, 1]],
    ['', [0, 0, 0]],
  ])('are right for text %#', (text, expected) => {
    expect(Object.values(countLines(parseFile(sourceOfText('A.v', text))))).toEqual(expected);
  });
});

describe('tsqdoc wc', () => {
  it.skipIf(lacksProgram('coqwc')).each([[[]], [['-e', '-p']], [['-s']], [['-s', '-r']]])(
    "prints coqwc's table with %j",
    async (flags) => {
      const cwd = temporaryFolder({ 'A.v': sample, 'B.v': '' });
      const args = [...flags, 'A.v', 'B.v'];
      expect((await tsqdoc(cwd, ['wc', ...args])).stdout).toBe(execFileSync('coqwc', args, { cwd, encoding: 'utf8' }));
    },
  );

  it('reads standard input', async () => {
    expect((await tsqdoc(temporaryFolder(), ['wc', '-r'], { input: sample })).stdout).toBe('        5\n');
  });

  it('counts the other files when one is missing', async () => {
    const { code, stdout, stderr } = await tsqdoc(temporaryFolder({ 'A.v': sample }), ['wc', '--json', 'No.v', 'A.v']);
    expect([code, stderr]).toEqual([1, expect.stringContaining('Cannot read No.v')]);
    const counts = { spec: 5, proof: 5, comments: 2 };
    expect(JSON.parse(stdout)).toEqual({ files: [{ path: 'A.v', ...counts }], total: counts });
  });
});
