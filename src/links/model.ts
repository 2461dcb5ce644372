import type { Span } from '../source/source.js';
import { lastPart } from '../syntax/names.js';
import { outsideSections, type Scope } from '../syntax/outline.js';
import type { Declarations, Statement } from './declarations.js';
import type { OutsideModule } from './standard.js';
import type { Definition, Space, SymbolKind, Target } from './types.js';

/* A project's names, as its files' declarations give them: which module has which, and what each imports. */

export interface FileModel extends Omit<Declarations, 'statements'> {
  /** By the index of their sentences, in order. */
  statements: Map<number, Statement>;
  /** By the index of the sentence that opens them. A module with no `End` has one too, for its parameters. */
  scopes: Map<number, Scope>;
  /** By name: the constants, inductive types, constructors and abbreviations. */
  terms: Map<string, Definition>;
  /** By name, in order of position: a notation can be defined again. */
  notations: Map<string, Definition[]>;
  root: Namespace;
  /** The inside of each scope. */
  namespaces: Map<Scope, Namespace>;
  hasModules: boolean;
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
  makers: Statement[];
  /** A section's `Context` sentences. */
  contexts: Statement[];
  /** A functor's parameters, which only its inside sees. */
  parameters: Map<string, Member>;
  /** What importing it makes visible, by key; filled on demand. */
  exported: Map<string, readonly Member[]>;
  /** Those of its imports that are exports; filled on demand. */
  reexports: readonly Import[] | undefined;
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
  statement: Statement;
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
  /** If it is there, `module` is empty. */
  outside?: Outside;
}

/** A module whose members the project's sources do not show. */
export interface Outside extends OutsideModule {
  /** The module of the project that has them as its own, by an alias, a functor or `Include`. */
  copy?: Namespace;
}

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
    reexports: undefined,
    shared: false,
  };
}

/** Linking renames definitions and adds to them, so the model has copies. */
export function newFileModel(declarations: Declarations): FileModel {
  return modelOf({ ...declarations, definitions: declarations.definitions.map((each) => ({ ...each })) });
}

export function modelOf(declarations: Declarations): FileModel {
  const { path, library, definitions, statements, citations, words, listed } = declarations;
  const file: Omit<FileModel, 'root'> = {
    path,
    library,
    definitions,
    citations,
    words,
    listed,
    statements: new Map(statements.map((statement) => [statement.index, statement])),
    scopes: new Map([[-1, { kind: 'file', name: '', parent: undefined, open: -1, close: undefined }]]),
    terms: new Map(),
    notations: new Map(),
    namespaces: new Map(),
    hasModules: false,
    cited: new Set(),
    complete: false,
    published: false,
  };
  return Object.assign(file, { root: newNamespace(file as FileModel, '') });
}

/** Adds a definition to the file. Without a span it is a generated one. */
export function define(
  file: { library: string; definitions: Definition[] },
  sentence: { index: number; start: number },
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

export const statementOf = (file: FileModel, { sentence }: Definition): Statement => file.statements.get(sentence)!;

export const isLocal = (file: FileModel, definition: Definition): boolean =>
  statementOf(file, definition).isLocal === true;
