import type { Span } from '../source/source.js';
import type { Scope } from '../syntax/outline.js';
import type { Definition, ImportedModule, ModuleName, PatternItem, Space, SymbolKind } from './types.js';

/* What one file says of names, as plain data: all that is needed to link a project without the text of any file. */

export interface Declarations {
  path: string;
  library: string;
  /** All but the binders of single sentences. Their names may still repeat. */
  definitions: Definition[];
  /** In order. */
  statements: Statement[];
  /** Each once, in the order of their first uses. */
  citations: Citation[];
  /** The names that it writes, without their qualifiers, with spaces between. Any may be a tactic of the project. */
  words: string;
  /** What Coq says that the library has besides its plain declarations. Without `isWhole`, there may be more. */
  listed?: { names: ListedName[]; isWhole: boolean };
}

export interface ListedName {
  /** With its modules. */
  name: string;
  kind: SymbolKind;
  /** The index of the sentence that made it, if that is known. */
  madeBy?: number | undefined;
}

/** A sentence that declares, imports, or opens or ends a scope. Definitions are given by their index. */
export interface Statement extends Span {
  index: number;
  keyword: string;
  /** Where it stands. A scope goes by the index of the sentence that opens it, and the file's by -1. */
  scope: number;
  isLocal?: true;
  isProgram?: true;
  /** The end of its proof. */
  provedAt?: number;
  /** The names that it declares, without constructors and fields. */
  mainNames?: string[];
  /** What it adds to its scope. */
  members?: number[];
  /** The scope that it opens, with the definition of that. */
  opens?: Pick<Scope, 'kind' | 'name'> & { definition?: number };
  ends?: number;
  module?: ModuleHeader;
  includes?: ModuleName[];
  imports?: ImportedModule[];
  /** Present if it may define names that it does not show. */
  generates?: { words?: string[]; instanceOf?: string };
  /** Of a `Tactic Notation`. */
  pattern?: PatternItem[];
}

export interface ModuleHeader {
  definition: number;
  name: string;
  opens?: 'Import' | 'Export';
  parameters: { definition: number; type?: ModuleName; imported: boolean }[];
  sealedBy?: ModuleName;
  /** What follows `:=`. */
  body: ModuleName[];
}

/**
 * A name that the glob cites. One in full is the text `kind library path name`. One of the file's own may need its
 * scope. One with `unless` counts only if none of those citations, which stand at the same place, leads anywhere.
 */
export type Citation = string | ScopedCitation | { citation: string | ScopedCitation; unless: number[] };

export interface ScopedCitation {
  kind: SymbolKind;
  /** As the glob gives it. */
  path: string;
  written: string;
  scope: number;
  offset: number;
  /** The glob does not say where it is, so the written name alone decides. */
  isByName?: true;
}

/** The rest of what a file's text and glob say. Only the file's own page needs it. */
export interface Mentions {
  binders: Definition[];
  /**
   * Four numbers for each use of a name: its start, its end, what kind of thing it leads to (0 for a citation, 1 for a
   * definition, 2 for a binder), and the index of that. Absent if the file has no glob.
   */
  uses?: number[];
  /** By the index of a sentence that has a comment before or in it: the names that it binds. */
  bound: Record<number, string[]>;
  uncited: UncitedName[];
}

/** A global name that a command or a reduction lists, and the glob does not cite. */
export interface UncitedName extends Span {
  scope: number;
  /** What it may be, the likeliest first. */
  spaces: readonly Space[];
  /** How it would be written by itself, if that differs. */
  name?: string;
  isHint?: true;
}

type PackedBinder = [name: string, label: string, start: number, end: number, sentence: number];

/** As they are stored. A library has several times as many binders as other definitions. */
export type PackedMentions = Omit<Mentions, 'binders'> & { binders: (PackedBinder | Definition)[] };

export function packMentions({ binders, ...rest }: Mentions): PackedMentions {
  const pack = (binder: Definition): PackedBinder | Definition =>
    binder.generated || binder.aliases
      ? binder
      : [binder.name, binder.label, binder.start, binder.end, binder.sentence];
  return { ...rest, binders: binders.map(pack) };
}

export function unpackMentions({ binders, ...rest }: PackedMentions, library: string): Mentions {
  const unpack = (binder: PackedBinder | Definition): Definition => {
    if (!Array.isArray(binder)) return binder;
    const [name, label, start, end, sentence] = binder;
    return { library, name, kind: 'binder', label, start, end, sentence, generated: false };
  };
  return { ...rest, binders: binders.map(unpack) };
}
