import type { Diagnostic } from '../../source/diagnostic.js';
import type { Argument } from '../flags.js';
import type { Sexp } from './sexp.js';
import type { Workspace } from './workspace.js';

/** A folder that dune builds. It may exist only in a `subdir` stanza. */
export interface Folder {
  /** Absolute, as all paths here are. */
  path: string;
  /** With `include` and `subdir` worked out. */
  stanzas: Sexp[];
  /** The folder above, unless this is the root of a dune project: nothing is inherited across that. */
  parent: Folder | undefined;
  /** The folder of the nearest `dune-project`. Private theories are visible only within it. */
  scope: string;
  vendored: boolean;
}

/** A `coq.theory` or `coq.extraction` stanza, or Rocq's: files that coqc compiles under one logical name. */
export interface Theory {
  name: Argument;
  language: 'coq' | 'rocq';
  isExtraction: boolean;
  folder: Folder;
  fields: Sexp[];
}

/** A file of a theory. */
export interface Module {
  theory: Theory;
  /** In the source tree, even if it is generated. */
  path: string;
  /** Its name within the theory, such as `Sub.File`, at the place that asks for it. */
  name: Argument;
}

/** What every step of reading dune's files needs. */
export interface Reading {
  /** The root of what tsqdoc documents. The workspace's may lie above it. */
  root: string;
  workspace: Workspace;
  diagnostics: Diagnostic[];
}
