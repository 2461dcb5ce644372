import type { Span } from '../source/source.js';
import type { ProjectScopes } from './moved.js';

/** One line of glob data. Its span counts bytes as read, and offsets in a text once it is placed. */
export interface GlobEntry extends Span {
  role: 'definition' | 'reference';
  /** The glob's own word: `def`, `prf`, `thm`, `not`, `binder`, … */
  kind: string;
  /** Of a reference's target. Empty for a definition. */
  library: string;
  /** Sections and modules; empty for `<>`. */
  path: string;
  /** Empty for `<>`. */
  name: string;
}

export interface Glob {
  /** The MD5 of the source, in hex. */
  digest: string | undefined;
  library: string | undefined;
  entries: GlobEntry[];
}

export type SymbolKind =
  | 'library'
  | 'module'
  | 'module-type'
  | 'section'
  | 'definition'
  | 'lemma'
  | 'axiom'
  | 'inductive'
  | 'constructor'
  | 'record'
  | 'projection'
  | 'class'
  | 'method'
  | 'instance'
  | 'variable'
  | 'binder'
  | 'notation'
  | 'abbreviation'
  | 'tactic';

/** What a link points to. `name` is coqdoc's anchor name (`Stack.push`, `x:3`), or empty for the library itself. */
export interface Target {
  library: string;
  name: string;
}

export interface Definition extends Target, Span {
  kind: SymbolKind;
  /** How a reader calls it: `push`, or a notation's pattern, `_ ++ _`. */
  label: string;
  /** The index of the sentence that makes it. */
  sentence: number;
  /** Its name is not written in the source. Its span is then empty, at the start of that sentence. */
  generated: boolean;
  /** Further anchor names for the same place, such as the one that coqdoc gives it. */
  aliases?: string[];
  /** For a member of a module sealed with `:`, its declaration in the signature, if it has one. */
  signature?: Target;
}

export interface Reference extends Span {
  target: Target;
  kind: SymbolKind;
  /** For `R.x`, where `R` has `x` from a functor or another module and `target` lies there: what made `R.x`. */
  through?: Target;
}

export interface FileSymbols {
  /** In order of position. Names are unique in the file. */
  definitions: Definition[];
  /** In order of position, without overlap. */
  references: Reference[];
}

export interface SymbolTable {
  /** By the path that the file was given with. */
  files: ReadonlyMap<string, FileSymbols>;
  /** What a name in prose at `offset` of that file means, if exactly one definition in scope has it. */
  resolveProse(path: string, offset: number, name: string): Definition | undefined;
  /** The same for a name in a guide, for which the whole project is in scope. */
  resolveGlobal(name: string): Definition | undefined;
  /** What a later run needs to resolve names in prose without making the table again. */
  scopes(): ProjectScopes;
}
