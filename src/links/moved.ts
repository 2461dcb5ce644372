import type { Span } from '../source/source.js';
import type { ParsedFile } from '../syntax/outline.js';
import type { Shift } from '../syntax/same-code.js';
import type { FileModel } from './model.js';
import { createProseResolver } from './prose.js';
import type { Libraries } from './scoping.js';
import type { FileSymbols, SymbolTable } from './types.js';

/* A symbol table depends on code alone, so it still serves once comments have been edited and the code has moved. */

/** What names in prose are looked up in. A structured clone of it leaves the parsed files out. */
export interface ProjectScopes {
  /** Each file after those that it needs. Cloning recurses, and this keeps it shallow. */
  order: FileModel[];
  files: FileModel[];
  libraries: Libraries;
  foreignNames: ReadonlySet<string>;
}

export function cloneableScopes(scopes: ProjectScopes): ProjectScopes {
  for (const file of scopes.files) Object.defineProperty(file, 'parsed', { enumerable: false });
  return scopes;
}

/** A file as it was when the table was made, and how its code has moved since. */
export interface MovedFile {
  earlier: ParsedFile;
  shift: Shift;
}

/** Resolves names in the prose of moved files. `load` gives the cloned scopes, and is called only if there is a name. */
export function movedProseResolver(
  load: () => ProjectScopes,
  movedFile: (path: string) => MovedFile,
): SymbolTable['resolveProse'] {
  let scopes: ProjectScopes | undefined;
  let resolve: SymbolTable['resolveProse'] | undefined;
  const restored = new Set<string>();
  return (path, offset, name) => {
    const { files, libraries, foreignNames } = (scopes ??= load());
    resolve ??= createProseResolver(files, libraries, () => foreignNames).resolveProse;
    const { earlier, shift } = movedFile(path);
    if (!restored.has(path))
      restore(
        files.find((file) => file.path === path)!,
        earlier,
      );
    restored.add(path);
    return resolve(path, shift.back(offset), name);
  };
}

/** Namespaces are found by the identity of their scopes, and those of a clone are copies. */
function restore(file: FileModel, parsed: ParsedFile): void {
  file.parsed = parsed;
  for (const [{ open }, namespace] of [...file.namespaces]) {
    const scope = parsed.sentences[open]?.delimits;
    if (scope) file.namespaces.set(scope, namespace);
  }
}

/** Moves the symbols, in place. False if one of them cannot be placed. */
export function moveSymbols({ definitions, references }: FileSymbols, shift: Shift): boolean {
  const move = (symbol: Span): boolean => {
    const span = shift.forward(symbol);
    if (span) Object.assign(symbol, span);
    return span !== undefined;
  };
  return definitions.every(move) && references.every(move);
}
