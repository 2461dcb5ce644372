import type { Diagnostic } from '../../source/diagnostic.js';
import type { HostName } from './hosts.js';
import type { CoqOptions } from './surroundings.js';

export interface WeaveOptions extends CoqOptions {
  /**
   * The file to write, or for several inputs the folder. Markdown becomes a web page if this ends in `.html`. Without
   * it or `beside`, nothing is written.
   */
  output?: string;
  /** With no `output`, writes `paper.v.tex` beside `paper.tex`, as the command does. */
  beside?: boolean;
  /** The kind of document, if its extension does not say. */
  host?: HostName | 'tex' | 'md' | 'rst' | 'typ';
  /** The text of the one input, whose path then only says where it counts as lying. */
  content?: string | Uint8Array;
  /** The address of the project's site. Names in the examples then link to it. */
  site?: string;
  /** Checks the Coq in `lstlisting` and `minted` too. */
  listings?: boolean;
  /** Shows goals and remarks in the toplevel's words. */
  toplevel?: boolean;
  /** Applies printing rules in every example. */
  printing?: boolean;
  /** In Markdown and reST, writes the examples as HTML. */
  html?: boolean;
  /** Weaves each file by itself: none continues the state of another, or takes another in. */
  separate?: boolean;
}

export interface WeaveResult {
  /**
   * The woven document, in the input's encoding; for several, one after another. Absent if there is an error. If
   * nothing is written, it holds the woven text of the files that it takes in.
   */
  content?: Buffer;
  diagnostics: Diagnostic[];
  /** The files that were read, and those that were written. `coqTex` gives neither. */
  read?: string[];
  written?: string[];
}
