import { resolve } from 'node:path';
import { describeChecker, selectChecker, type Selection } from '../../checker/select.js';
import type { External } from '../../project/types.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import type { CheckOptions } from '../../checking/check.js';
import { defaultOutDir, readSources, type Sources } from '../../project/read.js';
import { Stamp, type Made } from './stamp.js';

export interface BuildOptions extends CheckOptions {
  /** False runs no checker, and links from the .glob files beside the sources. Default: true. */
  check?: boolean;
  /** False records no proof states. Default: true. */
  goals?: boolean;
  /** Default: `both` for HTML, else `full`. */
  view?: 'both' | 'full' | 'interface';
  /** Drops proofs from the full view, as coqdoc's `-g` and `-l` do. */
  abridge?: 'gallina' | 'light';
  format?: 'html' | 'latex' | 'pdf';
  /** A built-in theme's name, or a folder. */
  theme?: string;
  externals?: readonly External[];
  /** Shows raw HTML and LaTeX in comments as text. */
  safe?: boolean;
}

/** What a run did. With errors among the diagnostics, the output is still written as far as it can be. */
export interface Report {
  /** The paths, relative to the project, of the files on which a checker ran. */
  checked: string[];
  /** Those that were served from the cache. */
  reused: string[];
  /** Those among the two whose .vo is that of the project's own build, taken on trust. Absent if there are none. */
  trusted?: string[];
  /** Those that an error, in them or in what they require, kept from the checker. */
  skipped: string[];
  /** Such as "Coq 8.17.1 (embedded)". Absent if nothing was to be checked. */
  prover?: string;
  diagnostics: Diagnostic[];
}

export interface BuildReport extends Report {
  /** The absolute path of the file to open first. Absent if TeX failed to make it. */
  entry?: string;
}

/** Checks a project and writes its documentation. Throws an `InputError` only if there is nothing to write. */
export async function build(options: BuildOptions = {}): Promise<BuildReport> {
  return buildFrom(await readSources(options), options);
}

export async function buildFrom(sources: Sources, options: BuildOptions): Promise<BuildReport> {
  const { report, prover } =
    options.check === false
      ? { ...(await make(options, sources)), prover: undefined }
      : await buildChecked(options, sources);
  return { ...report, prover, entry: report.entry && resolve(options.outDir ?? defaultOutDir, report.entry) };
}

/** Does nothing, a retouch, or a full build, and loads only the code for that. */
async function buildChecked(options: BuildOptions, sources: Sources): Promise<{ report: BuildReport; prover: string }> {
  // Asking Coq for its version takes as long as the rest of a rebuild with no change, so they go side by side.
  const [selection, { stamp, retouching }] = await Promise.all([
    selectChecker(options.checker ?? 'auto', sources.settings),
    readStamp(options, sources),
  ]);
  const prover = describeChecker(selection.checker);
  try {
    const last = stamp.lastBuild(selection);
    if (last && !retouching) return { report: last.report, prover };
    const retouched = last && (await retouching!.retouch(options, sources, selection.checker, last, stamp.edited));
    const made = retouched ?? (await make(options, sources, selection));
    if (retouched) stamp.saveRetouch(made);
    else stamp.saveBuild(made, selection);
    return { report: made.report, prover };
  } finally {
    await selection.checker.close();
  }
}

async function readStamp(options: BuildOptions, sources: Sources) {
  const stamp = new Stamp(options, sources);
  return { stamp, retouching: stamp.edited.length > 0 ? await import('./retouch.js') : undefined };
}

async function make(options: BuildOptions, sources: Sources, selection?: Selection): Promise<Made> {
  return (await import('./make.js')).make(options, sources, selection);
}
