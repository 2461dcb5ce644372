import { orderByDependencies } from '../project/graph.js';
import { finishSymbols, nameAnchors } from './anchors.js';
import { sortEntries } from './definitions.js';
import { anchorAt } from './generated.js';
import { importedNames } from './imports.js';
import { append, lastPart, newFileModel, type FileModel, type SymbolInput } from './model.js';
import { buildNamespaces, requiredLibrary } from './namespaces.js';
import { createProseResolver } from './prose.js';
import { resolveCitations } from './references.js';
import { libraryNamed, type Libraries } from './scoping.js';
import { createTacticLinker } from './tactics.js';
import { findByPath } from './targets.js';
import type { FileSymbols, SymbolTable } from './types.js';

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
  for (const file of orderByDependencies(files, (file) => dependenciesOf(file, libraries)).order) {
    buildNamespaces(file, declarations.get(file)!, libraries);
  }
  // A citation can add a generated definition to any file, so no anchor is named until all are resolved.
  const resolution = { libraries, symbols: new Map(), keepBinders };
  const linkTactics = createTacticLinker(files, libraries);
  const references = files.map((file) =>
    file.entries ? [...resolveCitations(file, resolution), ...linkTactics(file)] : [],
  );
  for (const file of files) anchorInterfaceNames(file, libraryNamed(libraries, file.library)!);
  files.forEach(nameAnchors);

  const symbols = new Map(files.map((file, index) => [file.path, finishSymbols(file, references[index]!)]));
  let foreign: Set<string> | undefined;
  const foreignNames = (): Set<string> => (foreign ??= citedFromOutside(symbols.values(), libraries));
  return { files: symbols, ...createProseResolver(files, libraries, foreignNames) };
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

function dependenciesOf(file: FileModel, libraries: Libraries): FileModel[] {
  return file.parsed.sentences
    .flatMap((sentence) => importedNames(file.parsed, sentence))
    .flatMap(({ required, name, from }) => (required ? (requiredLibrary(file, name, from, libraries) ?? []) : []));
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

function citedFromOutside(files: Iterable<FileSymbols>, libraries: Libraries): Set<string> {
  const names = new Set<string>();
  for (const { references } of files) {
    for (const { target, kind } of references) {
      if (kind !== 'notation' && target.name && !libraries.has(target.library)) names.add(lastPart(target.name));
    }
  }
  return names;
}
