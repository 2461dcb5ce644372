import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { isInside } from '../project/folders.js';
import type { OutputFile } from '../render/types.js';
import { describeFailure, InputError } from '../source/diagnostic.js';
import { packageFile } from '../source/package.js';
import { writing } from '../source/write.js';
import { explainTexLog } from './tex-log.js';

export type TexFormat = 'pdf' | 'dvi' | 'ps';

export interface TexOptions {
  format: TexFormat;
  /** Where TeX also looks for what the document names: the author's packages, inputs and images. They are only read. */
  searchFolders?: readonly string[];
  /** How long one run of TeX may take: an hour unless given. */
  timeoutSeconds?: number;
}

/** The text of tsqdoc's style, for `renderLatex`. */
export function loadLatexStyle(): string {
  return readFileSync(packageFile('themes', 'tsqdoc.sty'), 'utf8');
}

/** Our own name for the run, so that no stale .aux or .toc file in a search folder is taken for its own. */
const job = 'tsqdoc-job';
const mostPasses = 5;

/**
 * TeX reads these settings from the environment. It may start no program, and open no file that has an absolute path,
 * `..` or a leading dot in its name. The rest give a large library room, and keep the log's lines whole.
 */
const settings = {
  shell_escape: 'f',
  openin_any: 'p',
  openout_any: 'p',
  TEXMFOUTPUT: '',
  extra_mem_top: '20000000',
  extra_mem_bot: '20000000',
  max_strings: '2000000',
  pool_size: '40000000',
  hash_extra: '2000000',
  max_print_line: '1000',
};

/**
 * Typesets the first .tex file among `files` in a temporary folder, where the others lie beside it, and gives the
 * result. TeX runs again until the contents and the page numbers are settled.
 */
export async function runTex(files: readonly OutputFile[], options: TexOptions): Promise<Uint8Array> {
  const { format } = options;
  const main = files.find(({ path }) => path.endsWith('.tex')) ?? files[0]!;
  const folder = mkdtempSync(join(tmpdir(), 'tsqdoc-tex-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  const read = (extension: string): string => {
    const path = join(folder, `${job}.${extension}`);
    return existsSync(path) ? readFileSync(path, 'utf8') : '';
  };
  process.on('exit', remove);
  try {
    for (const file of files) place(folder, file === main ? { ...file, path: `${job}.tex` } : file);
    const program = format === 'pdf' ? 'pdflatex' : 'latex';
    const args = ['-no-shell-escape', '-interaction=nonstopmode', '-halt-on-error', `${job}.tex`];
    const references = (): string => ['aux', 'toc', 'out'].map(read).join('\n');
    for (let pass = 1, before = ''; pass <= mostPasses && before !== references(); pass++) {
      before = references();
      // The first run is never the last, so it need not write a PDF.
      const draft = pass === 1 && format === 'pdf' ? ['-draftmode'] : [];
      const { failed, complaint } = await run(program, [...draft, ...args], folder, options);
      if (failed) throw new InputError(explainTexLog(program, read('log') || complaint, read('tex')));
    }
    if (!existsSync(join(folder, `${job}.${format === 'pdf' ? 'pdf' : 'dvi'}`))) {
      throw new InputError(`${program} made no pages: the document is empty.`);
    }
    if (format === 'ps') {
      const { failed, complaint } = await run('dvips', ['-q', '-R2', '-o', `${job}.ps`, `${job}.dvi`], folder, options);
      if (failed) throw new InputError(`dvips failed:\n${complaint.trim()}`);
    }
    return readFileSync(join(folder, `${job}.${format}`));
  } finally {
    process.off('exit', remove);
    remove();
  }
}

function place(folder: string, { path, content }: OutputFile): void {
  const target = resolve(folder, path);
  // TeX could not read such a file anyway.
  if (!isInside(resolve(folder), target)) return;
  writing(`${target} for TeX`, () => {
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, content);
  });
}

function notInstalled(program: string): InputError {
  return new InputError(
    `${program} is not on PATH. Install TeX Live, MacTeX or MiKTeX (on Debian and Ubuntu: apt install ` +
      'texlive-latex-recommended texlive-fonts-recommended lmodern), or ask for LaTeX and typeset it elsewhere.',
  );
}

/** `complaint` is the end of what the program wrote to standard error. */
function run(
  program: string,
  args: string[],
  cwd: string,
  { searchFolders = [], timeoutSeconds = 3600 }: TexOptions,
): Promise<{ failed: boolean; complaint: string }> {
  // An empty entry stands for TeX's own folders.
  const TEXINPUTS = ['.', ...searchFolders.map((folder) => resolve(folder)), process.env['TEXINPUTS'] ?? ''];
  const env = { ...process.env, ...settings, TEXINPUTS: TEXINPUTS.join(delimiter) };
  const child = spawn(program, args, { cwd, env, stdio: ['ignore', 'ignore', 'pipe'], windowsHide: true });
  const kill = (): boolean => child.kill('SIGKILL');
  process.prependListener('exit', kill);
  let complaint = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => (complaint = (complaint + text).slice(-2000)));
  const timer = setTimeout(kill, timeoutSeconds * 1000);
  return new Promise<{ failed: boolean; complaint: string }>((done, fail) => {
    child.on('error', (error: NodeJS.ErrnoException) =>
      fail(
        error.code === 'ENOENT'
          ? notInstalled(program)
          : new InputError(`Cannot start ${program}: ${describeFailure(error)}.`),
      ),
    );
    child.on('close', (code) => {
      if (!child.killed) return done({ failed: code !== 0, complaint });
      fail(
        new InputError(
          `${program} was stopped after ${timeoutSeconds} s. Look for a macro that calls itself in the sources' LaTeX.`,
        ),
      );
    });
  }).finally(() => {
    clearTimeout(timer);
    process.off('exit', kill);
  });
}
