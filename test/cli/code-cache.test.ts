import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, statSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packageFile } from '../../src/source/package.js';
import { temporaryFolder } from '../support/folder.js';

test('the command line keeps its bytecode, and uses none that is damaged or of other code', () => {
  const copy = temporaryFolder();
  const folder = join(copy, 'dist', 'cli');
  for (const path of ['package.json', 'dist/cli/main.js', 'dist/cli/run.cjs'])
    cpSync(packageFile(path), join(copy, path));
  symlinkSync(packageFile('node_modules'), join(copy, 'node_modules'), 'junction');
  const complaint = () => spawnSync(process.execPath, [join(folder, 'main.js'), 'nonsense'], { cwd: copy }).stderr;

  expect(`${complaint()}`).toContain('There is no command');
  const kept = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.bytecode')),
  );
  const { size, mtimeMs } = statSync(kept);
  expect(`${complaint()}`).toContain('There is no command');
  expect(statSync(kept).mtimeMs).toBe(mtimeMs);

  truncateSync(kept, size >> 1);
  expect(`${complaint()}`).toContain('There is no command');
  expect(statSync(kept).size).toBeGreaterThan(size >> 1);

  const bundle = join(folder, 'run.cjs');
  writeFileSync(bundle, readFileSync(bundle, 'utf8').replace('There is no command', 'There is NO command'));
  expect(`${complaint()}`).toContain('There is NO command');
});
