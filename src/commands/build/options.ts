import type { CheckOptions } from '../../checking/check.js';
import type { External } from '../../project/types.js';
import type { Diagnostic } from '../../source/diagnostic.js';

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
  /** Adds the interface pages of the installed libraries that the project needs. It takes HTML, and a checker. */
  withDependencies?: boolean;
  /** Shows raw HTML and LaTeX in comments as text. */
  safe?: boolean;
}

export const buildChoices = {
  view: ['both', 'full', 'interface'],
  abridge: ['gallina', 'light'],
  format: ['html', 'latex', 'pdf'],
};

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
