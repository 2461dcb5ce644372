import type { Span } from '../source/source.js';
import { hasFlag } from '../syntax/command.js';
import { lastPart } from '../syntax/names.js';
import { outsideSections, type ParsedFile, type Scope, type Sentence } from '../syntax/outline.js';
import type { Definition, GlobEntry, SymbolKind, Target } from './types.js';

/* What is known of a project's names while its symbol table is built, and afterwards for names in prose. */

export interface SymbolInput {
  path: string;
  library: string;
  parsed: ParsedFile;
  /** With spans in the file's text. Undefined if there is no glob. */
  entries: readonly GlobEntry[] | undefined;
}

export interface FileModel extends SymbolInput {
  /** Until the table is finished, their names may repeat and their order is any. */
  definitions: Definition[];
  /** The reference entries, in order of position. */
  citations: GlobEntry[];
  /** The binder entries by the index of their sentence. */
  binders: Map<number, GlobEntry[]>;
  /** By name: the constants, inductive types, constructors and abbreviations. */
  terms: Map<string, Definition>;
  /** By name, in order of position: a notation can be defined again. */
  notations: Map<string, Definition[]>;
  root: Namespace;
  /** The inside of each scope. */
  namespaces: Map<Scope, Namespace>;
  /** For each sentence that declares a module, the scope in which it sees its own parameters. */
  headerScopes: Map<Sentence, Scope>;
  /** The definitions that other files cite. */
  cited: Set<Target>;
  /** Its namespaces are filled, so that other files can import it. */
  complete: boolean;
  /** Its anchors are named, and it takes no further definition. */
  published: boolean;
}

/** A library, a module, a module type or a section. */
export interface Namespace {
  file: FileModel;
  /** The modules and sections that lead to it, itself included. */
  path: string;
  /** What makes it; undefined for a library. */
  definition: Definition | undefined;
  /** By `memberKey`. They include what it takes from other modules. Only tactics repeat. */
  members: Map<string, Member[]>;
  imports: Import[];
  /** The sentences that may add members of which neither the outline nor the glob knows, in order. */
  makers: Sentence[];
  /** A section's `Context` sentences. */
  contexts: Sentence[];
  /** A functor's parameters, which only its inside sees. */
  parameters: Map<string, Member>;
  /** What importing it makes visible, by key; filled on demand. */
  exported: Map<string, readonly Member[]>;
  /** Another module has taken it over as a submodule, so it has more paths than `path`. */
  shared: boolean;
}

export interface Member {
  /** The written declaration. For a member that was taken from another module, it lies in that one. */
  definition: Definition;
  /** The file of `definition`. */
  file: FileModel;
  owner: Namespace;
  /** The sentence of the owner's file that makes it a member, and the offset from which it is one. */
  sentence: Sentence;
  since: number;
  /** An `Import` does not show it. */
  local: boolean;
  /** For a module: how it looks from outside. */
  inside?: Namespace;
}

export interface Import {
  module: Namespace;
  since: number;
  exports: boolean;
  /** The names in `Import M(a, b)`. */
  only: ReadonlySet<string> | undefined;
}

/** Coq keeps these names apart. A tactic notation goes by its first keyword. */
export type Space = 'term' | 'module' | 'ltac' | 'ltac2' | 'tactic-notation';

export const memberKey = (space: Space, name: string): string => (space === 'term' ? name : `${space} ${name}`);

export function newNamespace(file: FileModel, path: string, definition?: Definition): Namespace {
  return {
    file,
    path,
    definition,
    members: new Map(),
    imports: [],
    makers: [],
    contexts: [],
    parameters: new Map(),
    exported: new Map(),
    shared: false,
  };
}

export function newFileModel({ path, library, parsed, entries }: SymbolInput): FileModel {
  const file: Omit<FileModel, 'root'> = {
    path,
    library,
    parsed,
    entries,
    definitions: [],
    citations: [],
    binders: new Map(),
    terms: new Map(),
    notations: new Map(),
    namespaces: new Map(),
    headerScopes: new Map(),
    cited: new Set(),
    complete: false,
    published: false,
  };
  return Object.assign(file, { root: newNamespace(file as FileModel, '') });
}

/** Adds a definition to the file. Without a span it is a generated one. */
export function define(
  file: FileModel,
  sentence: Sentence,
  { name, label = lastPart(name), kind }: { name: string; label?: string; kind: SymbolKind },
  span?: Span,
): Definition {
  const definition: Definition = {
    library: file.library,
    name,
    kind,
    label,
    start: span?.start ?? sentence.start,
    end: span?.end ?? sentence.start,
    sentence: sentence.index,
    generated: !span,
  };
  file.definitions.push(definition);
  return definition;
}

export function moduleAround(file: FileModel, scope: Scope): Namespace {
  return namespaceOf(file, outsideSections(scope));
}

export function namespaceOf(file: FileModel, scope: Scope): Namespace {
  return file.namespaces.get(scope) ?? file.root;
}

export function isLocal(file: FileModel, definition: Definition): boolean {
  return hasFlag(file.parsed.sentences[definition.sentence]!.command, 'Local');
}
