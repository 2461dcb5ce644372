import { execFileSync } from 'node:child_process';
import { symlinkSync, truncateSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { limits } from '../../src/source/limits.js';
import { writeFiles } from '../support/folder.js';
import { readTree, temporaryProject } from '../support/project.js';
import { lacksNativeCoq, lacksProgram } from '../support/tools.js';

const source = '(** Été. *)\nDefinition é := (* 𝒙 ∀ *) 0.\nCheck fun 𝒙 : nat => é.\n';

test('a byte-order mark, UTF-16 and CRLF make no difference to the site', async () => {
  const project = temporaryProject({});
  const savings = [
    (text) => text,
    (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  ];
  const sites = [];
  for (const save of savings) {
    project.write({ 'A.v': save(source), 'README.md': save('# Été\n\nSee `é`.\n') });
    expect((await project.build()).diagnostics).toEqual([]);
    sites.push(readTree(project.outDir));
  }
  expect(sites.slice(1)).toEqual([sites[0], sites[0]]);
});

test('the settings cannot name a theme outside the project, by a path or through a link', async () => {
  const project = temporaryProject({ 'A.v': '' });
  writeFiles(project.folder, { 'outside/extra.css': '', 'outside/private.png': '' });
  symlinkSync(join(project.folder, 'outside'), join(project.path, 'linked'), 'junction');
  for (const theme of ['../outside', 'linked']) {
    project.write({ 'tsqdoc.json': JSON.stringify({ theme }) });
    await expect(project.build()).rejects.toThrow('lies outside the project');
  }
  project.write({ 'tsqdoc.json': '{\n"theme": "bok"}' });
  await expect(project.build()).rejects.toMatchObject({ diagnostic: { location: { line: 2 } } });
  await project.build({ check: false, theme: join(project.folder, 'outside') });
  expect(readTree(project.outDir)).toHaveProperty(['tsqdoc-assets/private.png']);
});

test("guides leave the site's own pages their addresses, and one that cannot be read stops no other", async () => {
  const project = temporaryProject({
    'A.v': '',
    'README.md': '',
    'index-names.md': '# Mine',
    'dependency-graph.md': '# Mine too',
    'tsqdoc.json': '{"guides": ["*.md"]}',
  });
  truncateSync(join(project.path, 'README.md'), limits.fileBytes + 1);
  expect((await project.build({ check: false })).errors).toEqual([expect.stringContaining('README.md')]);
  expect(project.text('index-names-guide.html')).toContain('Mine');
  expect(project.text('dependency-graph-guide.html')).toContain('Mine too');
});

test.skipIf(lacksNativeCoq() || lacksProgram('coqc'))(
  'what dune has built is taken even if a source was touched since, and not if it was changed',
  async () => {
    const project = temporaryProject({ 'dune-project': '', 'A.v': source, '_build/default/A.v': source });
    execFileSync('coqc', ['-Q', '.', 'Lib', 'A.v'], { cwd: join(project.path, '_build/default') });
    utimesSync(join(project.path, '_build/default/A.vo'), 1, 1);
    const options = { checker: 'native', goals: false };
    expect(await project.build(options)).toMatchObject({ checked: [], errors: [] });
    expect(project.links('Lib.A.html', 'é')).toHaveLength(1);
    project.write({ 'A.v': `${source}Check 0.\n` });
    expect((await project.build(options)).checked).toEqual(['A.v']);
  },
);

test('an image of the project in raw HTML is copied for both views, and any other is left as written', async () => {
  const readme = '<p><img width="9" src="art/a.png"></p>\n\nAnd <img src="../private.png"> <img src="later.png">.\n';
  const project = temporaryProject({ 'A.v': '', 'README.md': readme, 'art/a.png': 'picture', '../private.png': '' });
  await project.build({ check: false });
  const site = readTree(project.outDir);
  expect(Object.keys(site).filter((path) => path.endsWith('.png'))).toEqual([
    'images/art/a.png',
    'interface/images/art/a.png',
  ]);
  const urls = [...project.page('index.html')('main img')].map(({ attribs }) => attribs.src);
  expect(urls).toEqual(['images/art/a.png', '../private.png', 'later.png']);
});
