import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { OutputFolder, writeOutput } from '../../src/store/output.js';
import { temporaryFolder } from '../support/folder.js';
import { readTree, temporaryProject } from '../support/project.js';

const manifest = '.tsqdoc-manifest.json';
const page = (path, content = path) => ({ path, content });

describe('the output folder', () => {
  test("loses an earlier build's files, and keeps other people's", () => {
    const folder = temporaryFolder({ CNAME: 'mine', 'sub/notes.txt': 'mine' });
    writeOutput(folder, [page('a.html'), page('old/b.html'), page('sub/c.html')]);
    writeOutput(folder, [page('a.html', 'new')]);
    expect(readTree(folder)).toEqual({
      [manifest]: expect.any(String),
      CNAME: 'mine',
      'a.html': 'new',
      'sub/notes.txt': 'mine',
    });
    expect(existsSync(join(folder, 'old'))).toBe(false);
  });

  test("is refused whole if someone else's file is in the way", () => {
    const folder = temporaryFolder({ 'index.html': 'mine' });
    expect(() => writeOutput(folder, [page('a.html'), page('index.html')])).toThrow(/index.html is in the way/);
    expect(readTree(folder)).toEqual({ 'index.html': 'mine' });
  });

  test("does not come to own someone else's file that happens to be right", () => {
    const folder = temporaryFolder({ 'logo.png': 'same' });
    writeOutput(folder, [page('logo.png', 'same')]);
    writeOutput(folder, []);
    expect(readTree(folder)['logo.png']).toBe('same');
  });

  test.for(['the same', 'half'])('owns what a build beside this one has written: %s', (content) => {
    const folder = temporaryFolder({});
    const late = new OutputFolder(folder);
    writeOutput(folder, [page('a.html', content), page('b.html')]);
    late.finish(Object.keys(late.write([page('c.html'), page('a.html', 'the same')])));
    const { [manifest]: listed, ...files } = readTree(folder);
    expect(files).toEqual({ 'a.html': 'the same', 'c.html': 'c.html' });
    expect(JSON.parse(listed).files).toEqual(['a.html', 'c.html']);
  });

  test('is not left, whatever its manifest and its links say', () => {
    const folder = temporaryFolder({ 'outside/keep.txt': 'keep', 'site/x': '' });
    const [site, outside] = ['site', 'outside'].map((name) => join(folder, name));
    symlinkSync(outside, join(site, 'link'));
    symlinkSync(join(outside, 'keep.txt'), join(site, 'a.html'));
    writeFileSync(
      join(site, manifest),
      JSON.stringify({
        version: 1,
        files: ['../outside/keep.txt', 'link/keep.txt', join(outside, 'keep.txt'), 'a.html'],
      }),
    );
    writeOutput(site, [page('a.html')]);
    for (const path of ['link/b.html', '../b.html'])
      expect(() => writeOutput(site, [page(path)])).toThrow(/would lie outside/);
    expect(readTree(outside)).toEqual({ 'keep.txt': 'keep' });
  });

  test('gives a clear error where it cannot be made', () => {
    const folder = temporaryFolder({ file: '' });
    expect(() => writeOutput(join(folder, 'file/site'), [page('a.html')])).toThrow(
      /^Cannot write .*site: a part of its path is a file/,
    );
  });

  test('may be the source folder', async () => {
    const project = temporaryProject({ 'A.v': 'Definition a := 0.\n', 'README.md': '# Mine\n' }, { check: false });
    const before = readTree(project.path);
    for (let round = 0; round < 2; round++) expect((await project.build({ outDir: project.path })).errors).toEqual([]);
    expect(readTree(project.path)).toMatchObject({ ...before, 'Lib.A.html': expect.stringContaining('Definition') });
  });
});

test('only images inside the project are published', async () => {
  const readme =
    '![in](pictures/a%20b.png) ![up](../secret.png) ![link](pictures/link.png) ![key](key.txt) [next](guide.md#top) [code](A.v) [gone](LICENSE)';
  const files = {
    'A.v': '',
    'README.md': readme,
    'guide.md': '# Top',
    'pictures/a b.png': 'PICTURE',
    'key.txt': 'SECRET',
  };
  const project = temporaryProject({ ...files, 'tsqdoc.json': '{"guides": ["guide.md"]}' }, { check: false });
  mkdirSync(project.outDir);
  writeFileSync(join(project.folder, 'secret.png'), 'SECRET');
  symlinkSync(join(project.folder, 'secret.png'), join(project.path, 'pictures/link.png'));
  const { warnings } = await project.build();
  expect(warnings.filter((text) => text.includes('The image'))).toHaveLength(3);
  expect(warnings).toContainEqual(expect.stringMatching(/^File "README.md", line 1.*"LICENSE" leads to no page/s));
  expect(project.links('index.html', 'gone')).toEqual([]);
  const site = readTree(project.outDir);
  expect(Object.values(site).join()).not.toContain('SECRET');
  expect(
    project
      .page('index.html')('main img')
      .toArray()
      .map(({ attribs }) => site[attribs.src]),
  ).toEqual(['PICTURE']);
  expect(['next', 'code'].map((text) => project.links('index.html', text))).toEqual([
    ['guide.html#top'],
    ['Lib.A.html'],
  ]);
});

test("a link to a source keeps the name after its #, but not a forge's line", async () => {
  const readme = '[name](A.v#answer) [line](A.v#L1) [lines](A.v#L1-L2)';
  const project = temporaryProject({ 'A.v': 'Definition answer := 42.', 'README.md': readme }, { check: false });
  await project.build();
  const links = ['name', 'line', 'lines'].flatMap((text) => project.links('index.html', text));
  expect(links).toEqual(['Lib.A.html#answer', 'Lib.A.html', 'Lib.A.html']);
});
