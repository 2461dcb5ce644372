import type { Listing } from '../answers/listing.js';
import type { Findings, GuideInput } from '../document/input.js';
import type { Status } from '../document/tree.js';
import type { GlobEntry } from '../links/types.js';
import type { Diagnostic } from '../source/diagnostic.js';
import type { SavedFile } from '../source/source.js';
import type { OutsideNames } from './outside-names.js';

/** A Coq file, with the glob data that says what its names mean. It is plain data unless it has `results`. */
export interface LibraryFile {
  path: string;
  library: string;
  saved: SavedFile;
  savedGlob?: SavedGlob;
  /** For an installed library: the full names of those that its .vo requires. */
  compiledAgainst?: string[] | undefined;
  results?: Results;
}

/** A .glob file of the user's own build. */
export interface SavedGlob {
  path: string;
  /** Changes whenever the file does. */
  mark: string | undefined;
  /** This library's part, if the file is that of several. */
  own?: string;
  /** Other names for the libraries that it cites. */
  renamed?: [string, string][];
}

/** What is known of a file beyond its text. Each key changes whenever that of the function after it would. */
export interface Results {
  globKey: string;
  /** With spans in the file's text. */
  entries(): GlobEntry[] | undefined;
  /** It goes by `globKey` too. */
  listing?(): Listing | undefined;
  findingsKey?: string;
  findings?(): Findings;
}

export interface AnalysedFile extends LibraryFile {
  status: Status;
  /** The project's libraries that it requires. */
  requires: string[];
  hasPrivate: boolean;
  /** It is an installed library that the project needs. Only its interface is shown. */
  isDependency?: boolean | undefined;
  /** Those of its flags that switch a check of the kernel off. */
  unsafeFlags?: string[] | undefined;
}

/** What is known of a project once it has been read, with or without a checker. */
export interface Analysis {
  /** In the project's order. */
  files: AnalysedFile[];
  guides: GuideInput[];
  diagnostics: Diagnostic[];
  /** The .vo of a library from outside the project. Only a checker knows where those lie. */
  findCompiled?: ((library: string) => string | undefined) | undefined;
  /** It lasts as long as the checker is open. */
  outsideNames?: OutsideNames;
}
