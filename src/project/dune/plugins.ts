import { join } from 'node:path';
import { isFolder } from '../folders.js';
import { reachableFrom } from '../graph.js';
import { fieldsOf, wordsIn, type Sexp } from './sexp.js';
import type { Tree } from './tree.js';
import type { Theory } from './types.js';
import { builtPath, type Workspace } from './workspace.js';

const namesIn = (fields: readonly Sexp[], ...names: string[]): string[] =>
  wordsIn(fieldsOf(fields, ...names).flat()).map(({ text }) => text);

/**
 * Where Coq finds the plugins that dune has built: by their files, and by their public names. A plugin is a library
 * that a theory names or that links with Coq, or one that those need.
 */
export function pluginPathsOf(workspace: Workspace, tree: Tree, theories: readonly Theory[]): string[] {
  const libraries = [...tree.values()].flatMap(({ path, stanzas }) =>
    fieldsOf(stanzas, 'library').map((fields) => ({
      path,
      names: namesIn(fields, 'name', 'public_name'),
      needs: namesIn(fields, 'libraries'),
    })),
  );
  const named = (names: readonly string[]): typeof libraries =>
    libraries.filter((library) => library.names.some((name) => names.includes(name)));
  const plugins = reachableFrom(
    [
      ...named(theories.flatMap(({ fields }) => namesIn(fields, 'plugins', 'libraries'))),
      ...libraries.filter(({ needs }) => needs.some((name) => /^(?:coq|rocq)\b/.test(name))),
    ],
    ({ needs }) => named(needs),
  );
  const folders = libraries.filter((library) => plugins.has(library)).map(({ path }) => builtPath(workspace, path));
  const installed = plugins.size > 0 ? [join(workspace.buildFolder, 'install', workspace.context, 'lib')] : [];
  return [...new Set([...folders, ...installed])].filter(isFolder);
}
