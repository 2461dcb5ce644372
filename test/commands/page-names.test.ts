import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'cheerio';
import { expect, test } from 'vitest';
import { movedLibraries } from '../../src/document/page-names.js';
import { coqdoc, weave } from '../../src/index.js';
import { temporaryFolder } from '../support/folder.js';
import { brokenLinks } from '../support/html.js';
import { readTree, temporaryProject } from '../support/project.js';

const noPrefix = { _CoqProject: '-Q . ""\n' };

/** Dead links, and the files that a file system which ignores case would lose. */
function faultsOf(folder) {
  const tree = readTree(folder);
  const paths = Object.keys(tree);
  const twins = paths.filter((path, at) => paths.findIndex((other) => other.toLowerCase() === path.toLowerCase()) < at);
  return [...twins, ...brokenLinks({ paths, page: (path) => load(tree[path]) })];
}

test.for([
  [['index', 'A'], 'guide', { index: 'index-library' }],
  [['index', 'A'], 'list', {}],
  [['Index', 'A'], 'list', { Index: 'Index-library' }],
  [['Index', 'A'], 'none', {}],
  [['Index', 'index'], 'list', { Index: 'Index-library' }],
  [['L.MAP', 'L.map', 'L.Map'], 'list', { 'L.Map': 'L.Map-library', 'L.MAP': 'L.MAP-library-2' }],
  [['Été', 'été', 'Lib.index', 'toc', 'interface'], 'guide', { Été: 'Été-library' }],
  [['A', 'a', 'a-library'], 'none', { A: 'A-library-2' }],
])('of %j, where the home page is %s, these move in either order: %j', ([libraries, home, moved]) => {
  expect(Object.fromEntries(movedLibraries(libraries, home))).toEqual(moved);
  expect(Object.fromEntries(movedLibraries(libraries.toReversed(), home))).toEqual(moved);
});

test('a library called index leaves the front page to the README, and all that names it follows', async () => {
  const source = '(** Old words. *)\nLemma moved : True.\nProof. exact I. Qed.\n';
  const project = temporaryProject({
    ...noPrefix,
    'README.md': '# Front\n\n[source](index.v#moved), [home](index.html) and `moved`.\n',
    'index.v': source,
    'Toc.v': 'Require Import index.\nDefinition user := moved.\n',
    'interface.v': 'Definition offered := 0.\n',
    'paper.md': '```coq\nRequire Import index.\nCheck moved.\n```\n',
  });
  const { errors, warnings } = await project.build();
  expect(errors).toEqual([]);
  expect(warnings).toEqual([expect.stringContaining('index-library.html'), expect.stringContaining('tsqdoc-toc.html')]);
  expect(faultsOf(project.outDir)).toEqual([]);
  const tree = readTree(project.outDir);
  for (const view of ['', 'interface/']) {
    expect(project.text(`${view}index.html`)).toContain('Front');
    expect(project.text(`${view}interface.html`)).toContain('offered');
    expect(project.links(`${view}index.html`, 'source')).toEqual(['index-library.html#moved']);
    expect(project.links(`${view}index.html`, 'home')).toEqual(['index.html']);
    expect(project.links(`${view}index.html`, 'moved')).toEqual(['index-library.html#moved']);
    expect(tree[`${view}tsqdoc-assets/cards/index-library.js`]).toContain('moved');
    for (const data of ['tree', 'search'])
      expect(tree[`${view}tsqdoc-assets/${data}.js`]).toContain('index-library.html');
  }
  expect(project.links('Toc.html', 'moved')).toEqual(['index-library.html#moved']);
  expect(tree['index-library.states.js']).toContain('True');

  const { cacheDir, path } = project;
  const paper = await weave(join(path, 'paper.md'), { cacheDir, site: '/doc', output: join(project.folder, 'p.html') });
  expect(Buffer.from(paper.content).toString()).toContain('/doc/index-library.html#moved');

  await project.build({ format: 'latex' });
  const [latex] = Object.values(readTree(project.outDir)).filter((text) => text.includes('Old words'));
  expect(latex).toMatch(/\{index\.moved\}\{source\}|\[[^\]]*index\.moved\]\{source\}/);
  expect(latex).toMatch(/guide:index:[}\]]\{home\}/);
});

test('libraries that differ only in case each have a page, and the home page stays', async () => {
  const project = temporaryProject(
    {
      _CoqProject: '-Q one ""\n-Q two ""\n',
      'one/Map.v': 'Definition upper := 0.\n',
      'two/map.v': '(** {{Map.html#upper}other} *)\nDefinition lower := 0.\n',
      'one/Index.v': 'Definition indexed := 0.\n',
    },
    { check: false },
  );
  await project.build();
  expect(faultsOf(project.outDir)).toEqual([]);
  expect(project.text('Map-library.html')).toContain('Definition upper');
  expect(project.text('Index-library.html')).toContain('Definition indexed');
  expect(project.links('map.html', 'other')).toEqual(['Map-library.html#upper']);
  expect(project.links('index.html', 'lower')).toEqual(['map.html#lower']);
});

test.for([
  ['html', ['Index.html', 'Map-library.html', 'index_definition_A.html', 'map.html', 'tsqdoc-index.html']],
  ['latex', ['Index.tex', 'Map-library.tex', 'map.tex']],
  ['raw', ['Index.txt', 'Map-library.txt', 'map.txt']],
])("with coqdoc's command line, only a twin loses its name in %s", async ([format, names]) => {
  const paths = ['one/Map.v', 'two/map.v', 'Index.v', 'index_definition_A.v'];
  const folder = temporaryFolder(Object.fromEntries(paths.map((path) => [path, 'Definition a := 0.\n'])));
  const directory = join(folder, 'out');
  const inputs = paths.map((path) => join(folder, path));
  const { diagnostics } = await coqdoc({ inputs, directory, format, glob: false, multiIndex: true });
  expect(diagnostics[0].message).toContain('Map-library');
  expect(Object.keys(readTree(directory))).toEqual(expect.arrayContaining(names));
  expect(faultsOf(directory)).toEqual([]);
  if (format === 'html')
    expect(readFileSync(join(directory, 'tsqdoc-index.html'), 'utf8')).toContain('"tsqdoc-index_definition_A.html"');
});
