import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadLatexStyle, runTex } from '../../src/commands/tex.js';
import { renderLatex } from '../../src/render/latex/index.js';
import { mainScript } from '../support/cli.js';
import { temporaryFolder } from '../support/folder.js';
import { lacksProgram } from '../support/tools.js';
import { fixture, paragraph, prose, siteOf, siteWith } from './sample-site.js';

const filesOf = (site, options = {}) =>
  renderLatex(site, { style: loadLatexStyle(), fileName: 'my doc.tex', ...options }).files;
const withRaw = (latex) =>
  filesOf(siteWith([prose(paragraph({ kind: 'raw', format: 'latex', text: latex }))], { name: 'My_lib' }));
const plain = (body) => [{ path: 'a.tex', content: `\\documentclass{article}\\begin{document}${body}\\end{document}` }];
const latin1 = (bytes) => Buffer.from(bytes).toString('latin1');

afterEach(() => vi.unstubAllEnvs());

test('says what to install when TeX is missing', async () => {
  vi.stubEnv('PATH', temporaryFolder());
  await expect(runTex(plain('a'), { format: 'pdf' })).rejects.toThrow(
    /pdflatex is not on PATH.*texlive-latex-recommended/,
  );
});

describe.skipIf(lacksProgram('pdflatex') || lacksProgram('latex') || lacksProgram('dvips'))('runTex', () => {
  test.each([
    ['pdf', '%PDF'],
    ['dvi', '\xf7\x02'],
    ['ps', '%!PS'],
  ])('makes %s, and leaves no file behind', async (format, signature) => {
    const site = await siteOf({ 'guide.md': fixture('tour-guide.md'), 'Tour.v': fixture('Tour.v') });
    const scratch = temporaryFolder();
    vi.stubEnv('TMPDIR', scratch);
    const bytes = await runTex(filesOf(site, { toc: true }), { format });
    expect(latin1(bytes).slice(0, signature.length)).toBe(signature);
    expect(readdirSync(scratch)).toEqual([]);
  });

  test('runs again until references are settled', async () => {
    const bytes = await runTex(plain('\\setcounter{page}{4321}\\label{a}\\special{page=\\csname r@a\\endcsname}a'), {
      format: 'dvi',
    });
    expect(latin1(bytes)).toContain('page={}{4321}');
  });

  test("finds the author's files, and writes nothing beside them", async () => {
    const folder = temporaryFolder({ 'parts/mine.tex': '\\special{FOUND}a' });
    expect(latin1(await runTex(plain('\\input{parts/mine}'), { format: 'dvi', searchFolders: [folder] }))).toContain(
      'FOUND',
    );
    expect(readdirSync(folder)).toEqual(['parts']);
  });

  test('gives the error, its library and a remedy', async () => {
    await expect(runTex(withRaw('\\nosuchmacro'), { format: 'pdf' })).rejects.toThrow(
      /^pdflatex failed in My_lib:\n {2}! Undefined control sequence.\n {2}l\.\d+ \\nosuchmacro\n.*go to LaTeX as they are/,
    );
    await expect(runTex(plain('\\input{absent}'), { format: 'pdf' })).rejects.toThrow('TeX cannot find absent.tex');
  });

  test('lets TeX run no program, and read or write no file outside its folders', async () => {
    const folder = temporaryFolder({ 'private.tex': 'a' }).replaceAll('\\', '/');
    for (const name of ['openin_any', 'openout_any']) vi.stubEnv(name, 'a');
    const bytes = await runTex(plain('\\special{shell=\\the\\pdfshellescape}a'), { format: 'dvi' });
    expect(latin1(bytes)).toContain('shell=0');
    await expect(runTex(plain(`\\input{${folder}/private}`), { format: 'pdf' })).rejects.toThrow('may not read it');
    await expect(runTex(plain(`\\immediate\\openout5=${folder}/new.tex a`), { format: 'pdf' })).rejects.toThrow(
      "can't write",
    );
    expect(existsSync(join(folder, 'new.tex'))).toBe(false);
  });

  test('stops a run that never ends', async () => {
    await expect(runTex(plain('\\def\\a{\\a}\\a'), { format: 'pdf', timeoutSeconds: 0.5 })).rejects.toThrow(
      'was stopped after',
    );
  });

  test.skipIf(lacksProgram('pgrep'))('leaves no process and no file after Ctrl-C', async () => {
    const [cwd, scratch] = [temporaryFolder({ 'A.v': '(** %\\def\\a{\\a}\\a% *)' }), temporaryFolder()];
    const env = { ...process.env, TMPDIR: scratch };
    const child = spawn(process.execPath, [mainScript, '--pdf', '-o', 'a.pdf', 'A.v'], { cwd, env, stdio: 'ignore' });
    onTestFinished(() => void child.kill());
    const childrenOf = ({ pid }) => spawnSync('pgrep', ['-P', String(pid)], { encoding: 'utf8' }).stdout.trim();
    const tex = await vi.waitUntil(() => childrenOf(child), { timeout: 60_000, interval: 200 });
    child.kill('SIGINT');
    await once(child, 'close');
    // One that has ended but that nobody has waited for has the state Z.
    const state = () => spawnSync('ps', ['-o', 'stat=', '-p', tex], { encoding: 'utf8' }).stdout.trim();
    await expect.poll(state, { timeout: 10_000 }).toMatch(/^(?:Z|$)/);
    expect(readdirSync(scratch)).toEqual([]);
  });

  test('reports an empty document', async () => {
    await expect(runTex(plain(''), { format: 'dvi' })).rejects.toThrow('the document is empty');
  });
});
