import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { makePage } from '../../src/pipeline/make-page.js';
import { mainScript } from '../support/cli.js';
import { readTree, temporaryProject } from '../support/project.js';

// It runs as it is, and its calls in this thread are counted.
vi.mock('../../src/pipeline/make-page.js', { spy: true });

/** Files of about 100 kB, each with 260 names. */
function largeProject(count) {
  const text = (file) =>
    Array.from({ length: 260 }, (_, at) => {
      const name = `${'abc'[at % 3]}${file}_${at}`;
      return `(** Like [a${file}_0]. *)\nLemma ${name} : True.\nProof.\n${'  idtac "a step of the proof".\n'.repeat(11)}Qed.\n`;
    }).join('');
  const files = Array.from({ length: count }, (_, file) => [`F${file}.v`, text(file)]);
  return temporaryProject(Object.fromEntries(files), { check: false });
}

test('two threads share the pages, and write what one does', async () => {
  const project = largeProject(30);
  const alone = { outDir: join(project.folder, 'alone'), cacheDir: join(project.folder, 'alone-cache'), jobs: 1 };
  const { diagnostics } = await project.build(alone);
  expect(makePage).toHaveBeenCalledTimes(30);
  makePage.mockClear();
  expect((await project.build({ jobs: 2 })).diagnostics).toEqual(diagnostics);
  expect(makePage.mock.calls.length).toBeLessThan(30);
  expect(readTree(project.outDir)).toEqual(readTree(alone.outDir));
});

test('a large index is split by kind and letter, and the addresses of the whole one lead to its parts', async () => {
  const project = largeProject(40);
  await project.build({ view: 'full' });
  for (const name of ['index-names.html', 'index.html']) {
    expect(project.page(name)('ul.names')).toHaveLength(0);
    expect(project.page(name)('[id="~lemma-B"] a').attr('href')).toBe('index-names_lemma_B.html');
  }
  expect(project.links('index-names_lemma_B.html', 'b7_1')).toEqual(['Lib.F7.html#b7_1']);
});

test.skipIf(process.platform === 'win32')('Ctrl-C ends a build between two pages', async () => {
  const { path, outDir, cacheDir } = largeProject(60);
  const child = spawn(process.execPath, [
    mainScript,
    'build',
    path,
    '--no-check',
    '-d',
    outDir,
    '--cache-dir',
    cacheDir,
  ]);
  const pages = () => (existsSync(outDir) ? readdirSync(outDir).filter((name) => name.startsWith('Lib.')).length : 0);
  await vi.waitUntil(pages, { timeout: 120_000, interval: 2 });
  child.kill('SIGINT');
  expect((await once(child, 'close'))[0]).toBe(130);
  expect(pages()).toBeLessThan(60);
});
