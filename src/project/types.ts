import type { Diagnostic, Location } from '../source/diagnostic.js';

/** `-Q directory prefix` or `-R directory prefix`. */
export interface LoadPath {
  flag: 'Q' | 'R';
  /** Absolute. */
  directory: string;
  /** The logical name of the directory; it may be empty. */
  prefix: string;
}

/** How the project's own build runs coqc on a file. */
export interface Invocation {
  /** What coqc gets besides load paths, such as `-w`, `-notation-overridden`. */
  flags: string[];
  /** In place of the project's, where files see different ones. Those that see the same share one array. */
  loadPaths?: LoadPath[];
  /** Where coqc runs, if not in the project's root. Absolute. */
  workingFolder?: string;
  /** No project file says how it is compiled, so a short name means a file in its own folder before any other. */
  prefersSiblings?: boolean;
}

export interface ProjectFile extends Invocation {
  /**
   * Relative to the project's root, with `/`. It ends in `.v`, or in `.vi` for an interface. It starts with `../` only
   * under a folder that the command line maps.
   */
  path: string;
  /** The logical name, such as `Lib.Sub.File`. A `.vi` has that of its `.v`. */
  library: string;
  /** For a source that the project's build generates, and that is not at `path`: where it is. Absolute. */
  generatedAt?: string;
}

export interface Project {
  /** Absolute. */
  root: string;
  /** A title for the site when the settings give none. */
  name: string;
  /** In the order of a command line: a later one takes precedence. */
  loadPaths: LoadPath[];
  /** The `-I` folders; absolute. */
  pluginPaths: string[];
  /** In the project file's order, or else by path. */
  files: ProjectFile[];
  /** Whether its author has put them in that order. */
  listsFiles?: boolean;
  /** Those left out of `files` because an earlier one has their logical name. Each has an error in `diagnostics`. */
  duplicates?: ProjectFile[];
  /** The command that builds its plugins and generated sources, if its files show one. */
  buildCommand?: 'make' | 'dune build';
  diagnostics: Diagnostic[];
}

/** Where another library's pages are: those whose logical names start with `prefix` are under `url`. */
export interface External {
  url: string;
  prefix: string;
  /** The path of a saved copy of that site's inventory. Links then go only to what it lists. */
  inventory?: string | undefined;
}

/** A file or a folder that a project's description asks for. */
export interface Entry extends Invocation, Pick<ProjectFile, 'generatedAt'> {
  /** Absolute. */
  path: string;
  /** Where it is asked for. */
  location?: () => Location;
}

/** What a project file, dune or a guess says, before any folder is searched or any file is named. */
export interface Description {
  loadPaths: LoadPath[];
  pluginPaths: string[];
  /** Empty means every source under the load paths. */
  entries: Entry[];
  /** For the files that no entry names. */
  flags: string[];
  /** If given, the entries speak only for these folders. Every source elsewhere is taken too, as in a bare folder. */
  onlyFor?: string[];
  /** It comes from files that nobody pointed to, so a listed source that is missing gets only a warning. */
  isInferred?: boolean;
  buildCommand?: Project['buildCommand'];
  diagnostics: Diagnostic[];
}

export interface LoadOptions {
  /** They come after the project's own, and replace the guess for a bare folder. */
  loadPaths?: readonly LoadPath[];
  pluginPaths?: readonly string[];
  /** Absolute folders that are never searched, such as the output and the cache. */
  skip?: readonly string[];
}
