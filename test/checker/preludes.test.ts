import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packageFile } from '../../src/source/package.js';
import { lacksEmbeddedCoq } from '../support/checker.js';
import { temporaryFolder } from '../support/folder.js';

test.skipIf(lacksEmbeddedCoq())(
  "Coq's start is kept for any project, and none that is damaged or of other code is used",
  () => {
    const copy = temporaryFolder();
    cpSync(packageFile('package.json'), join(copy, 'package.json'));
    cpSync(packageFile('dist'), join(copy, 'dist'), { recursive: true, filter: (path) => !path.includes('.snapshot') });
    symlinkSync(packageFile('node_modules'), join(copy, 'node_modules'), 'junction');
    const folder = join(copy, 'dist/checker/embedded');
    const kept = () => readdirSync(folder).flatMap((name) => (name.endsWith('.snapshot') ? join(folder, name) : []));

    /** The load paths outlast a `Reset Initial`, as those that Coq started with do. */
    function expectToCheck(name) {
      const cwd = temporaryFolder({
        _CoqProject: `-Q . ${name}\n`,
        'A.v': 'Definition a := 1.\n',
        'B.v': `Definition b := 0.\nReset Initial.\nRequire ${name}.A.\nCheck eq_refl : A.a = 1.\n`,
      });
      const args = [join(copy, 'dist/cli/main.js'), 'check', '--checker', 'embedded', '-j', '1'];
      const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
      expect(status, stderr).toBe(0);
    }

    expectToCheck('One');
    const [path] = kept();
    const { ino } = statSync(path);
    expectToCheck('Another');
    expect([kept(), statSync(path).ino]).toEqual([[path], ino]);

    writeFileSync(path, readFileSync(path).fill(1, 1 << 20, 40 << 20));
    expectToCheck('One');
    expect(statSync(path).ino).not.toBe(ino);

    appendFileSync(join(folder, 'worker.js'), '\n');
    expectToCheck('One');
    expect(kept()).toHaveLength(2);
  },
);
