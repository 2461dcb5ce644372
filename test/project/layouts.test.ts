import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadProject } from '../../src/project/load.js';
import { createResolver } from '../../src/project/resolve.js';
import { temporaryFolder } from '../support/folder.js';
import { empty, libraries, load, mappings, messages, paths } from '../support/load.js';

/** Sources with the `.glob` files that compiling them under these names leaves. */
const compiled = (names) =>
  Object.fromEntries(
    Object.entries(names).flatMap(([stem, library]) => [
      [`${stem}.v`, ''],
      [`${stem}.glob`, `DIGEST 00\nF${library}\n`],
    ]),
  );

describe('a bundled library', () => {
  const user = { 'core/Plank.v': 'From Ruler Require Import Inch.' };

  it.each([
    [{ ...user, 'vendor/ruler/Inch.v': '' }, 'vendor/ruler'],
    [{ ...user, 'libs/coq-ruler-1.2/theories/Inch.v': '' }, 'libs/coq-ruler-1.2/theories'],
    [{ ...user, ...empty('ruler/_CoqProject', 'ruler/Inch.v') }, 'ruler'],
    [{ ...user, 'third_party/units/Inch.v': '' }, 'third_party/units'],
    [{ ...user, 'ruler/Core/Inch.v': '', 'ruler/Foot.v': 'From Ruler Require Inch.' }, 'ruler'],
    [{ ...user, 'units/Inch.v': '', 'core/Bench.v': 'Require Plank.' }, 'units'],
    [{ 'core/Plank.v': 'Require Ruler.Inch.', 'a/b/Inch.v': '' }, 'a/b'],
  ])('names only its own folder: %j', (files, folder) => {
    const project = load(files);
    expect(mappings(project)).toEqual(['-R .', `-Q ${folder} Ruler`]);
    expect(libraries(project)).toContain('core.Plank');
    expect(project.name).not.toBe('Ruler');
  });

  it("leaves room for the project's own name, and for other libraries", () => {
    const project = load({
      'A.v': 'From Ruler Require Inch Foot. From Scale Require Gram.',
      'B.v': 'From Shop Require A.',
      ...empty('vendor/ruler/Inch.v', 'vendor/ruler/Foot.v', 'vendor/scale/Gram.v'),
    });
    expect(libraries(project)).toEqual(['Shop.A', 'Shop.B', 'Ruler.Foot', 'Ruler.Inch', 'Scale.Gram']);
  });

  it('is read as its own project file says', () => {
    const project = load({ ...user, 'x/_CoqProject': '-R src Ruler -arg -bt', 'x/src/Inch.v': '' });
    expect(project.files).toMatchObject([
      { library: 'core.Plank', flags: [] },
      { library: 'Ruler.Inch', flags: ['-bt'], workingFolder: join(project.root, 'x') },
    ]);
    expect(project.name).not.toBe('Ruler');
  });

  it('is read as a plain folder if its project file is malformed', () => {
    const project = load({ 'x/_CoqProject': '-Q .', ...empty('A.v', 'x/B.v') });
    expect([libraries(project), messages(project)]).toEqual([
      ['A', 'x.B'],
      [expect.stringMatching(/^warning x\/_Coq/)],
    ]);
  });
});

describe('.glob files', () => {
  it.each([
    [{ 'lib/A': 'cc.lib.A', 'back/B': 'cc.back.B', 'fl/Core/C': 'Flocq.Core.C', 'Menhir/D': 'Menhir.D' }],
    [{ 'a/A': 'One.A', 'b/B': 'Two.B', 'b/c/C': 'Three.C' }],
    [{ Main: 'Main', 'lib/A': 'Lib.lib.A', 'vendor/r/I': 'Ruler.I' }],
    [{ Main: 'App.Main', 'Lib/A': 'Lib.A', 'x/y/B': 'Other.x.y.B' }],
    [{ 'src/B': 'B', 'src/Lib/A': 'Lib.A' }],
    [{ 'One/A': 'One.A', 'Two/B': 'Two.B' }],
    [{ 'x/A': 'One.x.A', 'y/B': 'Two.y.B', 'z/C': 'Two.z.C' }],
  ])('give every source its name again: %j', (names) => {
    expect(libraries(load(compiled(names))).sort()).toEqual(Object.values(names).sort());
  });

  it('give a short name to the compiled one of two namesakes', () => {
    const project = load({ ...compiled({ 'x86/Asm': 'cc.x86.Asm', 'lib/A': 'cc.lib.A' }), 'arm/Asm.v': '' });
    expect(createResolver(project, []).require({ name: 'Asm' })).toEqual({ kind: 'project', library: 'cc.x86.Asm' });
  });

  it('of a bundled library do not name the rest', () => {
    const files = { ...compiled({ 'a/Inch': 'Ruler.Inch' }), 'theories/A.v': '', 'theories/B.v': 'Require Shop.A.' };
    expect(libraries(load(files))).toEqual(['Ruler.Inch', 'Shop.A', 'Shop.B']);
  });
});

describe('subfolders that repeat file names', () => {
  const weeks = { 'w1/Main.v': 'Require Util.', ...empty('w1/Util.v', 'w-2/Util.v', 'other/A.v') };
  const preferring = ({ files }) => files.filter(({ prefersSiblings }) => prefersSiblings).map(({ path }) => path);

  it('prefer siblings in a bare folder', () => {
    expect(preferring(load(weeks))).toEqual(['w-2/Util.v', 'w1/Main.v', 'w1/Util.v']);
  });

  it('follow Coq under a project file', () => {
    expect(preferring(load({ ...weeks, _CoqProject: '-R . L' }))).toEqual([]);
  });

  it('are plain folders if their own project files would give them the same names', () => {
    const project = load({ 'a/_CoqProject': '-Q . ""', 'b/_CoqProject': 'U.v', ...empty('a/U.v', 'b/U.v') });
    expect([libraries(project), preferring(project).length]).toEqual([['a.U', 'b.U'], 2]);
    expect(messages(project)).toEqual(['a', 'b'].map((name) => expect.stringMatching(`^warning .* in ${name} uses`)));
  });
});

describe('a handwritten Makefile', () => {
  it.each([
    ['NAME := L\n_CoqProject:\n\t(echo "-Q t $(NAME)"; \\\n ls t/*.v) > $@', ['-Q t L'], []],
    ["all:\n\tprintf -- '-R t L\\n-arg -impredicative-set\\n' > _CoqProject", ['-R t L'], ['-impredicative-set']],
    ['all:\n\tcoq_makefile -Q t "" t/*.v -o Makefile.coq', ['-Q t'], []],
    ['C = coqc $(foreach d, t no, -R $(d) L.$(d)) -w -all\n%.vo: %.v\n\t$(C) $<', ['-R t L.t'], ['-w', '-all']],
    ['t/A.vo: ; $(COQBIN)coqc -Q t L -type-in-type t/A.v', ['-Q t L'], []],
    ['dist:\n\tcp -R t copy && cp _CoqProject copy\n\tgrep -R t x', ['-R .'], []],
  ])('shows load paths, and the flags that are for all files: %j', (Makefile, loadPaths, flags) => {
    const project = load({ Makefile, 't/A.v': '' });
    expect([mappings(project), project.files[0].flags, project.buildCommand]).toEqual([loadPaths, flags, 'make']);
  });

  it("gives way to the command line's load paths", () => {
    const root = temporaryFolder({ Makefile: 'all:\n\tcoqc -Q t L t/A.v', ...empty('t/A.v', 'u/B.v') });
    const loadPaths = [{ flag: 'Q', directory: join(root, 'u'), prefix: 'M' }];
    expect(libraries(loadProject(root, { loadPaths }))).toEqual(['M.B']);
  });

  it('counts in a subfolder too', () => {
    const project = load({ 'x/Makefile': 'all:\n\tcoqc -Q . L A.v', ...empty('x/A.v', 'doc/B.v') });
    expect([libraries(project), project.buildCommand]).toEqual([['doc.B', 'L.A'], 'make']);
  });
});

describe('a stand-in for the project file', () => {
  it.each(['_CoqProject.in', 'Make', '_CoqProject.make'])('may be %s', (name) => {
    expect(load({ [name]: '-Q t L -arg -bt', 't/A.v': '' }).files).toEqual([
      { path: 't/A.v', library: 'L.A', flags: ['-bt'] },
    ]);
  });

  it('gets warnings for what is yet to be filled in, missing or left out', () => {
    const project = load({ '_CoqProject.in': '@META@\n-Q . L\nA.v Made.v', ...empty('A.v', 'B.v') });
    expect(messages(project)).toEqual([
      expect.stringMatching(/^warning _CoqProject.in:1 .*@META@/),
      expect.stringMatching(/^warning .* leaves out B.v/),
      expect.stringMatching(/^warning _CoqProject.in:3 Made.v does not exist/),
    ]);
  });

  it('stops nothing if it is something else', () => {
    const project = load({ Make: '#!/bin/sh\ncoqc \\\n -Q . L *.v > log.txt', 'A.v': '' });
    expect([libraries(project), messages(project)]).toEqual([['A'], [expect.stringContaining('is passed over')]]);
  });
});

describe('a folder of projects', () => {
  const files = { 'a/_CoqProject': '-R . A', 'b/_CoqProject': '-R . B', ...empty('a/U.v', 'b/U.v', 'b/x-y/V.v') };
  const views = ({ root, files }) => files.map(({ loadPaths }) => loadPaths && mappings({ root, loadPaths }).join(' '));

  it('lets each see the others by their full names only', () => {
    const project = load(files);
    expect(views(project)).toEqual(['-Q b B -R a A', ...Array(2).fill('-Q a A -R b B -R b/x-y B.x_y')]);
    expect(project.files[1].loadPaths).toBe(project.files[2].loadPaths);
  });

  it("adds the command line's load paths to each", () => {
    const top = temporaryFolder({
      'p/a/_CoqProject': '-R . A',
      'p/b/_CoqProject': '-Q . ""',
      ...empty('p/a/U.v', 'c/C.vo'),
    });
    const loadPaths = [{ flag: 'Q', directory: join(top, 'c'), prefix: 'C' }];
    expect(views(loadProject(join(top, 'p'), { loadPaths }))).toEqual(['-R a A -Q ../c C']);
  });

  it('names a folder as the project that holds it does', () => {
    expect(libraries(load({ ...files, 'b/_CoqProject': '-Q ../a Other -Q . B U.v' }))).toEqual(['A.U', 'B.U']);
  });
});

describe('a source that is not there', () => {
  it.each([
    [{ Makefile: '' }, 'If the build generates it, run "make" first'],
    [{ 'dune-project': '' }, 'run "dune build" first'],
    [{ 'B.vy': '' }, 'The build makes it from B.vy, so run "make" first'],
    [{ 'B.V': '' }, 'but B.V does, and letter case counts. Rename it to B.v'],
  ])('gets advice from the files around it: %j', (others, advice) => {
    const project = load({ _CoqProject: '-Q . L A.v B.v', 'A.v': '', ...others });
    expect(messages(project)).toEqual([expect.stringContaining(advice)]);
  });

  it('is noticed without a list, by its template', () => {
    expect(messages(load(empty('Makefile', 'A.v', 'A.v.in', 'B.v.in')))).toEqual([
      expect.stringMatching(/^warning B.v.in:1 B.v does not exist yet.*"make" first/),
    ]);
  });

  it('may be a plugin, which make builds', () => {
    expect(load({ _CoqProject: '-Q . L p.mlpack', 'A.v': '' }).buildCommand).toBe('make');
  });
});

describe('a source with the extension .V', () => {
  const cause = /B\.V is not read, because its extension is \.V .* Rename it to B\.v/;

  it.each([
    ['error', { _CoqProject: '-Q . L A.v B.V' }],
    ['warning', { _CoqProject: '-Q . L' }],
    ['warning', {}],
  ])('gets one %s among others: %j', (severity, files) => {
    const project = load({ ...files, ...empty('A.v', 'B.V') });
    expect(paths(project)).toEqual(['A.v']);
    expect(project.diagnostics).toMatchObject([{ severity, message: expect.stringMatching(cause) }]);
  });

  it.each(['.', 'B.V'])('is named as the cause when it is all that %s holds', (path) => {
    expect(() => load(empty('B.V'), path)).toThrow(cause);
  });
});
