import { resolve } from 'node:path';
import { describeChecker, selectChecker, type Selection } from '../../checker/select.js';
import { createResolver } from '../../project/resolve.js';
import type { External } from '../../project/types.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import type { CheckOptions } from '../checking/check.js';
import { defaultOutDir, readSources, type Sources } from '../sources.js';
import { findStamp, type Made } from './stamp.js';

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
  const selection =
    options.check === false ? undefined : await selectChecker(options.checker ?? 'auto', sources.settings);
  try {
    const { report } = await (selection ? doWhatIsNeeded(options, sources, selection) : make(options, sources));
    return {
      ...report,
      prover: selection && describeChecker(selection.checker),
      entry: report.entry && resolve(options.outDir ?? defaultOutDir, report.entry),
    };
  } finally {
    await selection?.checker.close();
  }
}

/** Nothing, a retouch, or a full build. Each loads only its own code. */
async function doWhatIsNeeded(options: BuildOptions, sources: Sources, selection: Selection): Promise<Made> {
  const { checker } = selection;
  const resolver = createResolver(sources.project, checker.installed);
  const { last, save } = findStamp(options, sources, selection, resolver);
  if (last?.edited.length === 0) return last;
  const retouched =
    last && (await (await import('./retouch.js')).retouch(options, sources, { last, checker, resolver }));
  const made = retouched ?? (await make(options, sources, selection));
  save(made, retouched ? 'retouch' : 'full build');
  return made;
}

async function make(options: BuildOptions, sources: Sources, selection?: Selection): Promise<Made> {
  return (await import('./make.js')).make(options, sources, selection);
}
