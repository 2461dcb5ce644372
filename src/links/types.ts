import type { Span } from '../source/source.js';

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
  /** For a member that `Include`, a functor or an alias has made: where it is written. */
  origin?: Target;
  /** Its place among those, which are counted in the order in which they are written. */
  rank?: number;
  /** It is generated, and the project does not use it. It is no rival of a namesake. */
  isUncited?: true;
  /** It is written behind a seal, and Coq says that clients see it. */
  isOffered?: true;
  /** For what an `Ltac2` command declares. Null for an open type that it only adds to. */
  ltac2?: Ltac2Space | null;
  /** Any other definition of its name comes before it in the naming of anchors. */
  givesWay?: true;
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

/** Where a citation leads. `kind` is what it is cited as. */
export type Meaning = Pick<Reference, 'target' | 'kind' | 'through'>;

/** A file's declarations, once the project is linked. */
export interface LinkedFile {
  /** Those of its declarations, in their order and with their final names; then those that citations have added. */
  definitions: Definition[];
  /** For each of its citations. */
  meanings: (Meaning | undefined)[];
}

export type Found = Target & { kind: SymbolKind };

/** A keyword of a `Tactic Notation`, or an argument, which takes one word, any words, or at least one. */
export interface PatternItem {
  keyword?: string | undefined;
  takes: 'one' | 'any' | 'some' | 'tactic';
}

/** `ltac2` is that of values. */
export type Ltac2Space = 'ltac2' | 'ltac2-type' | 'ltac2-constructor' | 'ltac2-field';
export type TacticSpace = 'ltac' | 'tactic-notation' | Ltac2Space;

/** Coq keeps these names apart. A tactic notation goes by its first keyword. */
export type Space = 'term' | 'module' | TacticSpace;

/** Something from outside the project may hide a name. The doubt is slight if nothing suggests that it does. */
export type Doubt = 'slight' | 'serious';

/** What an example has added to the scope in which it stands. */
export interface ExampleScope {
  imports: ImportedModule[];
  /** It is a sketch, which may use what it does not require. */
  isSketch: boolean;
  /** The name is that of a library, in the last of the imports. */
  isInRequire?: true;
}

/** As it is written, and as the glob cites it. */
export interface ModuleName {
  text: string;
  cited?: { library: string; path: string };
}

export interface ImportedModule extends ModuleName {
  /** The prefix after `From`. */
  from?: string;
  required: boolean;
  /** Absent also where categories, as in `Import(notations)`, leave the names out. */
  opens?: 'Import' | 'Export';
  /** The names in `Import M(a, b)`. */
  only?: string[];
}

/** `sentence` is the index of the one that declares it, if that is in the file that asks. */
export type FoundTactic = Found & { pattern?: PatternItem[]; sentence?: number };

/**
 * What one file can ask about names that the glob does not cite. Questions and answers are plain data. A scope goes by
 * the index of the sentence that opens it.
 */
export interface NameLookup {
  /** The file's words that are tactics somewhere in the project, and whether each takes a tactic first. */
  tacticWords(): [word: string, takesTactic: boolean][];
  /** The first shadows the others. */
  tactics(scope: number, offset: number, space: TacticSpace, name: string): FoundTactic[];
  /** What a name in a command or a reduction means among the project's. */
  named(scope: number, offset: number, space: Space, name: string): (Found & { doubt?: Doubt }) | undefined;
  /** `isBound` says that the declaration beside the prose binds the name. */
  prose(scope: number, offset: number, name: string, isBound: boolean, example?: ExampleScope): Found | undefined;
}
