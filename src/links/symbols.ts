import { orderByDependencies } from '../project/graph.js';
import { findRequirements } from '../project/requirements.js';
import { append } from '../source/group.js';
import { lastPart } from '../syntax/names.js';
import { createFinisher, nameAnchors } from './anchors.js';
import { sortEntries } from './definitions.js';
import { anchorAt } from './generated.js';
import { linkHints } from './hints.js';
import { newFileModel, type FileModel, type SymbolInput } from './model.js';
import { cloneableScopes } from './moved.js';
import { buildNamespaces, requiredLibrary } from './namespaces.js';
import { createProseResolver } from './prose.js';
import { linkReductions } from './reductions.js';
import { createCitationResolver } from './references.js';
import { libraryNamed, type Libraries } from './scoping.js';
import { createTacticLinker } from './tactics.js';
import { findByPath } from './targets.js';
import type { Reference, SymbolTable } from './types.js';

export type { SymbolInput };

export interface SymbolOptions {
  /** Keep the binders that nothing cites, as an index of binders needs. */
  keepBinders?: boolean;
}

/** Finds every definition of the files, and what each name in them refers to. Never fails, whatever the entries. */
export function buildSymbolTable(
  inputs: readonly SymbolInput[],
  { keepBinders = false }: SymbolOptions = {},
): SymbolTable {
  const files = inputs.map(newFileModel);
  const libraries = indexLibraries(files);
  const declarations = new Map(files.map((file) => [file, sortEntries(file)]));
  const { order } = orderByDependencies(files, (file) => dependenciesOf(file, libraries));
  for (const file of order) buildNamespaces(file, declarations.get(file)!, libraries);
  // A citation can add a generated definition to any file, so no anchor is named until all are resolved.
  const resolveCitations = createCitationResolver(libraries, keepBinders);
  const linkTactics = createTacticLinker(files, libraries);
  const cited = files.map((file) => (file.entries ? resolveCitations(file) : []));
  let foreign: Set<string> | undefined;
  const foreignNames = (): Set<string> => (foreign ??= citedFromOutside(cited, libraries));
  const references = files.map((file, index) =>
    file.entries
      ? cited[index]!.concat(
          linkTactics(file),
          linkHints(file, libraries, (name) => foreignNames().has(name)),
          linkReductions(file, libraries),
        )
      : [],
  );
  for (const file of files) {
    // The table keeps the files for names in prose, which need none of this, and it is a large part of the memory.
    file.entries &&= [];
    file.citations = [];
  }
  for (const file of files) anchorInterfaceNames(file, libraryNamed(libraries, file.library)!);
  files.forEach(nameAnchors);

  const finish = createFinisher();
  const symbols = new Map(files.map((file, index) => [file.path, finish(file, references[index]!)]));

  const scopes = () => cloneableScopes({ order, files, libraries, foreignNames: foreignNames() });
  return { files: symbols, scopes, ...createProseResolver(files, libraries, foreignNames) };
}

/** Where a library has an interface file and an implementation, other files see the interface. */
function indexLibraries(files: readonly FileModel[]): Libraries {
  const byName = new Map<string, FileModel>();
  for (const file of files) if (!byName.has(file.library) || file.path.endsWith('.vi')) byName.set(file.library, file);
  const libraries = new Map<string, FileModel[]>();
  for (const [name, file] of byName) {
    const parts = name.split('.');
    for (const at of parts.keys()) append(libraries, parts.slice(at).join('.'), file);
  }
  return libraries;
}

/** What a file requires, and what it takes modules from: Coq requires its prelude unasked. */
function dependenciesOf(file: FileModel, libraries: Libraries): FileModel[] {
  const required = findRequirements(file.parsed).map((requirement) =>
    requirement.kind === 'require'
      ? requiredLibrary(file, { ...requirement.span, text: requirement.name }, requirement.from, libraries)
      : undefined,
  );
  const cited = file.citations
    .filter(({ name, library }) => !name && library !== file.library)
    .map(({ library }) => libraryNamed(libraries, library));
  return [...required, ...cited].filter((dependency) => dependency !== undefined);
}

/** Either file of a library can be its page, so the implementation anchors each name of the interface that it has. */
function anchorInterfaceNames(implementation: FileModel, declaring: FileModel): void {
  if (implementation === declaring) return;
  for (const [name, { kind }] of declaring.terms) {
    const found = findByPath(implementation.root, name, kind);
    const isOwn = found?.library === implementation.library;
    if (isOwn) anchorAt(implementation, implementation.parsed.sentences[found.sentence]!, name, kind);
  }
}

function citedFromOutside(files: readonly Reference[][], libraries: Libraries): Set<string> {
  const names = new Set<string>();
  for (const references of files) {
    for (const { target, kind } of references) {
      if (kind !== 'notation' && target.name && !libraries.has(target.library)) names.add(lastPart(target.name));
    }
  }
  return names;
}
