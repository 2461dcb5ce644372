import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { loadProject } from '../../src/project/load.js';
import { temporaryFolder } from '../support/folder.js';
import { empty, libraries, load, mappings, messages } from '../support/load.js';
import { findProgram, lacksNativeCoq, lacksProgram } from '../support/tools.js';

const project = (more, others) => ({ _CoqProject: `-Q . L -arg -noinit\n${more}\nA.v`, 'A.v': '', ...others });
const local = (text) => project('', { 'Makefile.coq.local': text });
const flagsOf = ({ files }) => files[0].flags;

/** Projects, and the flags that make gives coqc for them. */
const cases = [
  [project('COQEXTRAFLAGS = "-impredicative-set"'), ['-noinit', '-impredicative-set']],
  [project(`COQEXTRAFLAGS = "-set 'Printing All' -native-compiler no"`), ['-noinit', '-set', 'Printing All']],
  [project('COQEXTRAFLAGS = -bt COQEXTRAFLAGS = -type-in-type'), ['-noinit', '-type-in-type']],
  [project('COQEXTRAFLAGS = "$(A) ${B}" A = -bt B = -type-in-type'), ['-noinit', '-bt', '-type-in-type']],
  [project('COQFLAGS = -bt COQEXTRAFLAGS = -type-in-type'), ['-bt']],
  [project('COQFLAGS = "-q -bt $(OTHERFLAGS)"'), ['-bt', '-noinit']],
  [project('COQDEBUG = -bt COQDOCFLAGS = -g COQCHKEXTRAFLAGS = -m'), ['-bt', '-noinit']],
  [project('COQC = "$(COQBIN)coqc -type-in-type"'), ['-type-in-type', '-noinit']],
  [local('OTHERFLAGS += -bt \\\n  -type-in-type # -indices-matter\n'), ['-noinit', '-bt', '-type-in-type']],
  [local('COQFLAGS += -bt\n'), ['-bt']],
  [local('A = -bt\nCOQEXTRAFLAGS := $(A)\nA = -time\nCOQEXTRAFLAGS ?= -time\n'), ['-noinit', '-bt']],
  [local('ifdef NOT_SET\nOTHERFLAGS += -time\nelse ifeq (a,a)\nOTHERFLAGS += -bt\nendif\n'), ['-noinit', '-bt']],
  [local('other:\n\tCOQFLAGS=-bt true\ndefine X\nCOQFLAGS = -bt\nendef\n'), ['-noinit']],
  [project('', { 'Makefile.coq.local': 'include more.mk', 'more.mk': 'COQEXTRAFLAGS=-bt' }), ['-noinit', '-bt']],
  [project('', { 'Makefile.coq.local-late': 'COQFLAGS += -bt\nCOQEXTRAFLAGS = -time' }), ['-noinit', '-bt']],
  [project('', { 'Makefile.tests.local': 'COQEXTRAFLAGS = -bt' }), ['-noinit']],
];

describe("a Makefile's variables", () => {
  it.each(cases)('reach Coq from %j', (files, flags) => {
    const loaded = load(files);
    expect([flagsOf(loaded), loaded.diagnostics]).toEqual([flags, []]);
  });

  it('may map folders', () => {
    const files = { ...local('COQLIBS += -R $(CURDIR)/more More'), ...empty('more/B.v') };
    expect(mappings(load(files))).toEqual(['-Q . L', '-R more More']);
  });

  it('are read from the file that is named after the generated Makefile', () => {
    const Makefile = 'rocq.mk:\n\trocq makefile -f _CoqProject -o rocq.mk';
    const files = project('', { Makefile, 'rocq.mk.local': 'OTHERFLAGS = -bt', 'Makefile.local': 'OTHERFLAGS = -m' });
    expect(flagsOf(load(files))).toEqual(['-bt']);
  });

  it.each([
    [project('OTHERFLAGS = -bt'), /_CoqProject:2 OTHERFLAGS has no effect/],
    [project('COQLIBS = "-R . M"'), /_CoqProject:2 COQLIBS has no effect/],
    [project('COQEXTRAFLAGS = "-w $(shell cat warnings)"'), /_CoqProject:2 COQEXTRAFLAGS .* is left out/],
    [project('COQEXTRAFLAGS = "-Q $(ELSEWHERE)/lib M"'), /COQEXTRAFLAGS .* is left out/],
    [project('COQEXTRAFLAGS = "$(A)" A = "$(A)$(A)"'), /is left out/],
    [project('COQEXTRAFLAGS = "-o x.vo"'), /_CoqProject:2 The flag -o is not passed on/],
    [local('\nA.vo: COQFLAGS += -type-in-type'), /local:2 COQFLAGS .* for some files only/],
    [local('ifeq ($(COQ_VERSION),8.8)\nCOQEXTRAFLAGS = -bt\nendif'), /local:2 COQEXTRAFLAGS .* not followed/],
    [project('', { Makefile: 'export COQEXTRAFLAGS = -type-in-type' }), /Makefile:1 .* without -type-in-type/],
  ])('get a warning where they are not followed: %j', (files, message) => {
    const loaded = load(files);
    expect([flagsOf(loaded), mappings(loaded)]).toEqual([['-noinit'], ['-Q . L']]);
    expect(messages(loaded)).toEqual([expect.stringMatching(message)]);
  });
});

describe.skipIf(lacksNativeCoq() || lacksProgram('make'))('beside coq_makefile', () => {
  function generate(cwd, ...args) {
    const [program, ...first] = findProgram('coq_makefile') ? ['coq_makefile'] : ['rocq', 'makefile'];
    execFileSync(program, [...first, ...args, '-o', 'Makefile.coq'], { cwd, stdio: 'pipe' });
  }

  it.each(cases)('make gives coqc the same flags for %j', (files, flags) => {
    const cwd = temporaryFolder(files);
    generate(cwd, '-f', '_CoqProject');
    const commands = execFileSync('make', ['-n', '-f', 'Makefile.coq', 'A.vo'], { cwd, encoding: 'utf8' });
    const command = commands.split('\n').find((line) => /-Q \. L +A\.v/.test(line));
    const words = execFileSync('sh', ['-c', `printf '%s|' ${command}`], { encoding: 'utf8' });
    const given = words
      .replace(/^[^|]*\|(?:c\||compile\|)?|-q\||-w\|-deprecated-native[^|]*\||-native-compiler\|\w+\|/g, '')
      .replace(/-Q\|.*/, '');
    // Newer versions name the compiler in another variable.
    const isHonoured = !files._CoqProject.includes('COQC =') || command.includes('coqc');
    expect(given).toBe((isHonoured ? flags : ['-noinit']).map((flag) => `${flag}|`).join(''));
  });

  it('the .conf is enough once the project file is gone', () => {
    const _CoqProject = `-R a A -Q b B.C -I a -arg "-set 'Printing All'" COQEXTRAFLAGS = -bt a/X.v b/Y.v`;
    const root = temporaryFolder({ _CoqProject, ...empty('a/X.v', 'b/Y.v') });
    generate(root, '-f', '_CoqProject');
    const { files, loadPaths, pluginPaths } = loadProject(root);
    rmSync(join(root, '_CoqProject'));
    expect(loadProject(root)).toMatchObject({ files, loadPaths, pluginPaths, buildCommand: 'make', diagnostics: [] });
  });

  it('the .conf has what was on the command line', () => {
    const root = temporaryFolder(empty('t/X.v', 'New.v'));
    generate(root, '-Q', 't', 'L', 't/X.v', 't/Made.v');
    const loaded = loadProject(root);
    expect(libraries(loaded)).toEqual(['New', 'L.X']);
    expect(messages(loaded)).toEqual([expect.stringMatching(/^warning .*t\/Made.v does not exist.*"make" first/)]);
  });

  it('the .conf has the load paths that a project file lacks', () => {
    const root = temporaryFolder({ _CoqProject: 'X.v', 'X.v': '' });
    generate(root, '-f', '_CoqProject', '-Q', '.', 'L');
    expect(libraries(loadProject(root))).toEqual(['L.X']);
  });
});

describe('-package', () => {
  it.skipIf(lacksProgram('ocamlfind'))('maps the libraries of a package and of those that it requires', () => {
    const root = temporaryFolder({
      _RocqProject: '-Q . L -package upper',
      '_opam/lib/upper/META': 'rocqpath = "Up.Per"\nrequires = "lower"',
      '_opam/lib/lower/META': 'rocqpath = "Lower"',
      ...empty('A.v', '_opam/lib/upper/rocq.d/U.v', '_opam/lib/upper/rocq.d/U.vo'),
    });
    vi.stubEnv('OCAMLPATH', join(root, '_opam/lib'));
    onTestFinished(() => void vi.unstubAllEnvs());
    const loaded = loadProject(root);
    expect(mappings(loaded)).toEqual(['-Q _opam/lib/lower/rocq.d Lower', '-Q _opam/lib/upper/rocq.d Up.Per', '-Q . L']);
    expect([libraries(loaded), loaded.name]).toEqual([['L.A'], 'L']);
  });

  it('gets a warning if the package is not installed', () => {
    expect(messages(load(project('-package tsqdoc-absent')))).toEqual([
      expect.stringMatching(/^warning _CoqProject:2 .* tsqdoc-absent/),
    ]);
  });
});
