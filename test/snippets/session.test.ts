import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openSession } from '../../src/index.js';
import { endlessTactic, lacksEmbeddedCoq } from '../support/checker.js';
import { tsqdoc } from '../support/cli.js';
import { describeWithCoq } from '../support/examples.js';
import { temporaryFolder } from '../support/folder.js';
import { lacksNativeCoq } from '../support/tools.js';

const project = () => temporaryFolder({ _CoqProject: '-Q . Lib\nBase.v\n', 'Base.v': 'Definition seven := 7.' });

for (const [checker, isAbsent] of Object.entries({ native: lacksNativeCoq(), embedded: lacksEmbeddedCoq() })) {
  describe.skipIf(isAbsent)(`a session on the ${checker} checker`, () => {
    test('gives messages, goals and errors, undoes, and outlives an interruption', async () => {
      const root = project();
      const session = await openSession({ checker, project: root, cacheDir: join(root, '.tsqdoc') });
      onTestFinished(() => session.close());

      const results = await session.run('Require Import Lib.Base. Compute seven.\nGoal seven = 7. exact no. Qed.');
      expect(results.map(({ sentence }) => sentence).slice(1)).toEqual([
        'Compute seven.',
        'Goal seven = 7.',
        'exact no.',
      ]);
      expect(results[1].messages[0].text).toContain('= 7');
      expect(results[2].goals.focused).toEqual([{ hypotheses: [], conclusion: 'seven = 7' }]);
      expect(results[3]).toMatchObject({ start: 56, error: { span: { start: 6, end: 8 } } });

      const [, undone] = await Promise.all([session.run('unfold seven. reflexivity.'), session.undo()]);
      expect(undone).toEqual(['reflexivity.']);

      const looping = session.run(endlessTactic);
      setTimeout(() => session.interrupt(), 200);
      expect((await looping)[0].error.text).toBe('Interrupted.');
      expect((await session.goals()).focused[0].conclusion).toBe('7 = 7');
      expect((await session.run('reflexivity'))[0].error.text).toContain('no final period');

      // The second sentence makes `0.` a symbol, which must not change where the first one ended.
      const dotted = await session.run('Check 0. Reserved Notation "x 0." (at level 1).');
      expect(dotted[0].messages[0].text).toContain('nat');

      await session.close();
      await expect(session.run('Check 1.')).rejects.toThrow('closed');
    });
  });
}

describeWithCoq('repl, from a pipe', () => {
  test('answers without prompts, undoes, and goes on after an error', async () => {
    const input = `Require Import Lib.Base. Definition x :=\r\n  seven (* a. \n *) + 1.\nCompute x.\nUndo.\nCheck x. Goal True.\nexact I.\nBack 1.\nCheck`;
    const { code, stdout, stderr } = await tsqdoc(project(), ['repl'], { input });
    expect(stdout.replace(/[\s=]+/g, ' ')).toBe('x is defined 8 : nat 1 goal True No more goals. 1 goal True ');
    expect(stderr.match(/line.*\nError: \w+ \w+/g)).toEqual([
      'line 6, characters 6-7:\nError: The reference',
      'line 9, characters 0-5:\nError: This phrase',
    ]);
    expect(code).toBe(1);
  });

  test('stops at Quit', async () => {
    const result = await tsqdoc(temporaryFolder(), ['repl'], { input: 'Check 1. Quit. Check\nnothing.\n' });
    expect(result).toEqual({ code: 0, stdout: '1\n     : nat\n', stderr: '' });
  });
});
