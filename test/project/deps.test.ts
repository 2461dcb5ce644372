import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { tsqdoc } from '../support/cli.js';
import { temporaryFolder } from '../support/folder.js';
import { lacksProgram } from '../support/tools.js';

const library = {
  _CoqProject: '-R t L -I src t/C.v t/A.v t/sub/B.v',
  't/A.v': 'From Coq Require Import List.',
  't/sub/B.v': 'Require Import A. Load "t/Part.v". From L Extra Dependency "data.txt".',
  't/Part.v': 'Require L.Extra.',
  't/Extra.v': '',
  't/data.txt': '',
  't/C.v': 'From L Require B A. Declare ML Module "mine:pkg.plugin".',
  'src/mine.mlpack': '',
};

/** Without Coq on PATH, so that the output does not depend on what is installed. */
const deps = (folder, ...args) => tsqdoc(folder, ['deps', ...args], { env: { PATH: '', COQBIN: '' } });
const needs = ({ stdout }) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((rule) => rule.replace(/^.*?[^\\]: /, '').trim());

describe('tsqdoc deps', () => {
  it("prints make rules for the project's files, with no Coq installed", async () => {
    const result = await deps(temporaryFolder(library));
    expect(result).toMatchObject({ code: 0, stderr: '' });
    expect(result.stdout).toMatch(/^t\/C.vo t\/C.glob t\/C.v.beautified t\/C.required_vo: /);
    expect(needs(result)).toEqual([
      't/C.v t/sub/B.vo t/A.vo src/mine.cmo src/mine.cmxs',
      't/A.v',
      't/sub/B.v t/A.vo t/Part.v t/Extra.vo t/data.txt',
    ]);
  });

  it.skipIf(lacksProgram('coqdep'))("prints coqdep's rules", async () => {
    const cwd = temporaryFolder(library);
    for (const files of [['t/A.v', 't/C.v'], [join(cwd, 't/C.v')]]) {
      const args = [
        '-vos',
        '-dyndep',
        'var',
        '-I',
        'src',
        '-R',
        files.length > 1 ? 't' : join(cwd, 't'),
        'L',
        ...files,
      ];
      const expected = execFileSync('coqdep', args, { cwd, encoding: 'utf8' });
      // Rocq 9 adds its own worker program to each rule.
      const words = (text) => text.split(/\s+/).filter((word) => !word.includes('rocqworker'));
      expect(words((await tsqdoc(cwd, ['deps', ...args])).stdout)).toEqual(words(expected));
    }
  });

  it('sorts the files with all that they require, and draws them', async () => {
    const folder = temporaryFolder(library);
    const { stdout } = await deps(folder, '-sort', '-dumpgraph', 'g.dot', '-R', 't', 'L', 't/C.v');
    expect(stdout).toBe('t/A.v t/Extra.v t/sub/B.v t/C.v\n');
    expect(readFileSync(join(folder, 'g.dot'), 'utf8')).toContain('"t/sub/B" -> "t/C";');
  });

  it('makes clients depend on an interface', async () => {
    const folder = temporaryFolder({ 'A.v': '', 'A.vi': 'Require Z.', 'B.v': 'Require A.', 'Z.vi': '' });
    expect(needs(await deps(folder, '.'))).toEqual(['A.v A.vi Z.vo Z.vi', 'B.v A.vo A.vi', 'Z.vi']);
    expect(JSON.parse((await deps(folder, '--json', 'B.v')).stdout).files).toEqual([
      {
        library: 'B',
        sources: ['B.v'],
        requires: [{ library: 'A', vo: 'A.vo', interface: 'A.vi' }],
        reads: [],
        plugins: [],
      },
    ]);
  });

  it('finds a plugin through its META file', async () => {
    const meta = 'directory = "."\npackage "plugin" (\n directory = "ml"\n plugin(native) = "p.cmxs"\n)';
    const folder = temporaryFolder({ 'A.v': 'Declare ML Module "x.plugin".', 'META.x': meta, 'ml/p.mllib': '' });
    expect(needs(await deps(folder, '-m', 'META.x', '-dyndep', 'byte', 'A.v'))).toEqual(['A.v META.x ml/p.cma']);
  });

  it('escapes paths for make', async () => {
    const folder = temporaryFolder({ 'a b$#/A.v': '', 'B.v': 'Require L.A.' });
    expect(needs(await deps(folder, '-Q', 'a b$#', 'L', 'B.v'))).toEqual(['B.v a\\ b$$\\#/A.vo']);
  });

  it('warns of missing and ambiguous names and of cycles, as -w says', async () => {
    const files = { 'A.v': 'Require X Coq.Lists.List L.A.', 'a/X.v': '', 'b/X.v': '', 'old/X.v': '' };
    const folder = temporaryFolder(files);
    const args = ['-boot', '-exclude-dir', 'old', '-R', '.', 'L', 'A.v'];
    const result = await deps(folder, ...args);
    expect([result.code, needs(result)]).toEqual([0, ['A.v a/X.vo b/X.vo A.vo']]);
    expect(result.stderr).toMatch(
      /circle[^]*characters 8-9:\nWarning: X may be any of L.a.X, L.b.X,[^]*Coq.Lists.List is not/,
    );
    expect((await deps(folder, '-w', 'none', ...args)).stderr).toBe('');
    expect((await deps(folder, '-w', '+module-not-found', ...args)).code).toBe(1);
  });

  it('rejects a missing file and an unknown option', async () => {
    const folder = temporaryFolder();
    expect(await deps(folder, 'A.v')).toMatchObject({ code: 1, stderr: expect.stringContaining('Cannot read A.v') });
    expect((await deps(folder, '-zzz')).code).toBe(2);
  });
});
