// release-1/ holds what the first release wrote for a project that then had Gone.v too, less the site's script and
// style sheet, and a copy of that release's templates. Never write it anew.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { tsqdoc } from '../support/cli.js';
import { temporaryFolder, writeFiles } from '../support/folder.js';
import { readTree } from '../support/project.js';

function released() {
  const folder = temporaryFolder();
  cpSync(fileURLToPath(new URL('release-1', import.meta.url)), folder, { recursive: true });
  return { folder, run: (...args) => tsqdoc(folder, args), tree: (name) => readTree(join(folder, name)) };
}

test("its output folder is brought up to date: its pages are replaced or removed, and the user's file stays", async () => {
  const { folder, run, tree } = released();
  writeFiles(folder, { 'site/CNAME': 'example.org' });
  expect(tree('site')).toHaveProperty(['Lib.Gone.html']);
  for (const site of ['site', 'fresh']) expect((await run('build', 'project', '--no-check', '-d', site)).code).toBe(0);
  expect(tree('site')).toEqual({ ...tree('fresh'), CNAME: 'example.org' });
});

test('its cache is neither read nor changed, and a new one is built beside it', async () => {
  const { run, tree } = released();
  const before = tree('cache/v1');
  const build = () =>
    run('build', 'project', '--checker', 'embedded', '--view', 'full', '--cache-dir', 'cache', '-d', 'site');
  expect(await build()).toMatchObject({ code: 0, stdout: expect.stringMatching(/^Checked 1 file with/) });
  expect((await build()).stdout).toMatch(/from the cache/);
  expect(tree('cache/v1')).toEqual(before);
});

test('its settings still count, with no warning', async () => {
  const { run, tree } = released();
  expect(await run('build', 'project', '-d', 'fresh')).toMatchObject({ code: 0, stderr: '' });
  const page = tree('fresh')['Lib.A.html'];
  expect(page).toContain('Kept title');
  expect(page).toContain('https://example.org/tree/A.v');
});

test('its saved timing can be compared with a new one', async () => {
  const { code, stdout } = await released().run('check', 'project', '--compare-timing', 'timing.json');
  expect(code).toBe(0);
  expect(stdout).toMatch(/1\.46\d*s.* A\.v/);
  expect(stdout).toContain('Gone.v');
});

test('a theme that copies its templates gets all the data that they name', async () => {
  const { run, tree } = released();
  const build = (theme) => run('build', 'project', '--no-check', '--theme', theme, '-d', `with-${theme}`);
  for (const theme of ['theme', 'default']) expect((await build(theme)).code).toBe(0);
  expect(tree('with-theme')).toEqual(tree('with-default'));
});
