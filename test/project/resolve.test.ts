import { execFileSync } from 'node:child_process';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { orderByDependencies } from '../../src/project/graph.js';
import { loadProject } from '../../src/project/load.js';
import { findRequirements, scanRequirements } from '../../src/project/requirements.js';
import { createResolver } from '../../src/project/resolve.js';
import { sourceOfText } from '../../src/source/source.js';
import { parseFile } from '../../src/syntax/outline.js';
import { temporaryFolder } from '../support/folder.js';
import { lacksProgram } from '../support/tools.js';

const brief = ({ kind, from, name, exports }) => [kind, from, name, exports].filter(Boolean).join(' ');

describe('requirements', () => {
  it.each([
    ['Require A B.C.', ['require A', 'require B.C']],
    ['From L.M Require Export (* X. *) A.', ['require L.M A Export']],
    ['Time Timeout 5 Require Import -(notations) A(x, y(..)) B.', ['require A Import', 'require B Import']],
    ['#[local] Require Import(hints)A.', ['require A Import']],
    ['Fail Require A. Succeed Require B. Import C. Check "Require D.".', ['require B']],
    ['Load A. Load Verbose "b/c.v". Load Verbose.', ['load A', 'load b/c.v', 'load Verbose']],
    ['Local Declare ML Module "a" "b:p.q".', ['plugin a', 'plugin b:p.q']],
    ['From L Extra Dependency "x.elpi" as x.', ['extra L x.elpi']],
  ])('are found in %s', (text, expected) => {
    expect(findRequirements(parseFile(sourceOfText('A.v', text))).map(brief)).toEqual(expected);
  });

  it('are the same from the quick scan as from the whole file', () => {
    const unit = fc.constantFrom('Require A', 'Load B', ' C', '. ', '(*', '*)', '"', ' Fail ', ' x'.repeat(150));
    const property = fc.property(fc.string({ unit }), (text) => {
      const source = sourceOfText('A.v', text);
      expect(scanRequirements(source).map(brief)).toEqual(findRequirements(parseFile(source)).map(brief));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

function setUp(projectFile, paths, installed = []) {
  const top = temporaryFolder({ 'p/_CoqProject': projectFile, ...Object.fromEntries(paths.map((path) => [path, ''])) });
  const project = loadProject(join(top, 'p'));
  const loadPaths = installed.map(([flag, folder, prefix]) => ({ flag, directory: join(top, folder), prefix }));
  const resolver = createResolver(project, loadPaths);
  const find = (text) => {
    const [name, from] = text.split(' ').reverse();
    return resolver.require({ from, name });
  };
  return { top, project, resolver, find };
}

describe('a required name', () => {
  const files = ['p/q/Map.v', 'p/q/deep/Map.v', 'p/q/deep/Set1.v', 'p/r/x/Tree.v', 'p/r/x/Dup.v', 'p/s/Dup.v'];
  const projectFile = '-Q q Q -R r R -R s S';
  const answers = [
    ['Q.Map', 'Q.Map'],
    ['Map', undefined],
    ['deep.Map', undefined],
    ['Q Map', 'Q.Map'],
    ['Q deep.Map', 'Q.deep.Map'],
    ['Q Set1', 'Q.deep.Set1'],
    ['Q.Set1', undefined],
    ['Tree', 'R.x.Tree'],
    ['x.Tree', 'R.x.Tree'],
    ['x Tree', undefined],
    ['Dup', 'S.Dup'],
    ['R Dup', 'R.x.Dup'],
  ];

  it.each(answers)('%s is %s', (name, library) => expect(setUp(projectFile, files).find(name)?.library).toBe(library));

  it.skipIf(lacksProgram('coqtop'))('is the same for Coq', () => {
    const cwd = join(setUp(projectFile, files).top, 'p');
    const flags = projectFile.split(' ');
    for (const file of files) execFileSync('coqc', ['-noinit', ...flags, file.slice(2)], { cwd });
    const ask = ([name]) => `${name.replace(/^(\S+ )?/, (from) => `${from && 'From '}${from}Require `)}.`;
    const input = answers.map((answer) => `${ask(answer)}\nPrint Libraries.\nReset Initial.\n`).join('');
    const output = execFileSync('coqtop', ['-noinit', ...flags], { cwd, input, encoding: 'utf8', stdio: 'pipe' });
    const loaded = output.split('Loaded library files:').slice(1);
    expect(loaded.map((text) => text.trim())).toEqual(answers.map(([, library]) => library ?? 'none'));
  });

  it('has rivals where one load path offers several', () => {
    const { find } = setUp('-R . L', ['p/a/X.v', 'p/b/X.v']);
    expect(find('X')).toEqual({ kind: 'project', library: 'L.a.X', rivals: ['L.b.X'] });
  });

  it('is a source of the project even where a compiled file lies beside it', () => {
    const { find } = setUp('-R . L -Q ../dep D', ['p/A.v', 'p/A.vo', 'dep/x/B.vo']);
    expect(find('A')).toEqual({ kind: 'project', library: 'L.A' });
    expect(find('D B')).toMatchObject({ kind: 'compiled', library: 'D.x.B', voPath: expect.stringMatching(/B\.vo$/) });
  });

  it("is the project's before it is an installed library's, unless that matches exactly", () => {
    const installed = [
      ['R', 'std', 'Coq'],
      ['Q', 'contrib', ''],
    ];
    const paths = ['p/List.v', 'p/ext/X.v', 'std/Lists/List.vo', 'contrib/ext/X.vo'];
    const { find } = setUp('-R . L', paths, installed);
    expect(
      ['List', 'Coq List', 'Stdlib List', 'Corelib.Lists.List', 'ext.X'].map((name) => find(name).library),
    ).toEqual(['L.List', ...Array(3).fill('Coq.Lists.List'), 'ext.X']);
  });

  it('reaches Stdlib and Corelib by the old spellings', () => {
    const installed = [
      ['R', 'core', 'Corelib'],
      ['Q', 'contrib', ''],
    ];
    const { find } = setUp('-Q . L', ['p/A.v', 'core/Init/Nat.vo', 'contrib/Stdlib/Lists/List.vo'], installed);
    expect(['List', 'Coq List', 'Coq.Init.Nat'].map((name) => find(name).library)).toEqual([
      'Stdlib.Lists.List',
      'Stdlib.Lists.List',
      'Corelib.Init.Nat',
    ]);
  });
});

it.each([
  ['Part', 'p/t/deep/Part.v'],
  ['deep/Part.v', 'p/t/deep/Part.v'],
  ['eep/Part', undefined],
  ['./Root', 'p/Root.v'],
  ['./A', undefined],
  ['./Part', undefined],
])('Load finds %s', (name, expected) => {
  const { top, project, resolver } = setUp('-Q t L t/A.v', ['p/t/A.v', 'p/t/deep/Part.v', 'p/Root.v']);
  const found = resolver.load(name, project.files[0]);
  expect(found && relative(top, found).replaceAll('\\', '/')).toBe(expected);
});

describe('the order of dependencies', () => {
  const sort = (edges) => orderByDependencies([...edges.keys()], (node) => edges[node]);

  it('moves only what must move', () =>
    expect(sort([[], [3, 9], [], []])).toEqual({ order: [0, 3, 1, 2], cycles: [] }));

  it('reports each cycle once', () => expect(sort([[1], [2, 0], [0], [3]]).cycles).toEqual([[0, 1, 2], [3]]));

  it('follows a chain of any length', () => {
    expect(sort(Array.from({ length: 100_000 }, (_, at) => [at + 1])).order[0]).toBe(99_999);
  });

  it('holds for every edge, or else there is a real cycle', () => {
    const property = fc.property(
      fc.array(fc.array(fc.nat(7), { maxLength: 2 }), { minLength: 8, maxLength: 8 }),
      (edges) => {
        const { order, cycles } = sort(edges);
        expect(order.toSorted()).toEqual([...edges.keys()]);
        for (const cycle of cycles)
          cycle.forEach((node, at) => expect(edges[node]).toContain(cycle[(at + 1) % cycle.length]));
        const isOrdered = edges.every((needs, node) =>
          needs.every((need) => order.indexOf(need) < order.indexOf(node)),
        );
        expect(isOrdered).toBe(cycles.length === 0);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
