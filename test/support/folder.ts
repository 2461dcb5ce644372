import { randomBytes } from 'node:crypto';
import { mkdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, onTestFinished } from 'vitest';

/** Writes `files`, a record from relative path to content, under `folder`. */
export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

const newPath = () => join(realpathSync(tmpdir()), `tsqdoc-test-${randomBytes(4).toString('hex')}`);
const remove = (folder) => rmSync(folder, { recursive: true, force: true });

/** A new folder with these files, which is removed when the running test ends. */
export function temporaryFolder(files = {}) {
  const folder = newPath();
  mkdirSync(folder);
  onTestFinished(() => remove(folder));
  writeFiles(folder, files);
  return folder;
}

/** A folder that is there while the tests of this file or `describe` run. Call it before their other hooks. */
export function sharedFolder() {
  const folder = newPath();
  beforeAll(() => mkdirSync(folder));
  afterAll(() => remove(folder));
  return folder;
}
