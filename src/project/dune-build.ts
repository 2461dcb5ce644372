import { existsSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { isFolder } from './folders.js';

/* Where dune leaves what it has built. */

/** The nearest folder around `folder` in which dune has built. */
function buildRoot(folder: string): string | undefined {
  for (let root = folder; ; root = dirname(root)) {
    if (existsSync(join(root, 'dune-project')) && isFolder(join(root, '_build', 'default'))) return root;
    if (root === dirname(root)) return undefined;
  }
}

/** Where dune's copy of a folder is, if dune has built the project that holds it. */
export function duneCopyOf(folder: string): string | undefined {
  const root = buildRoot(folder);
  return root && join(root, '_build', 'default', relative(root, folder));
}

/** Where Coq finds the plugins that dune has built from these folders: by their files, and by their public names. */
export function dunePluginPaths(folders: readonly string[]): string[] {
  const paths = folders.flatMap((folder) => {
    const root = buildRoot(folder);
    return root ? [duneCopyOf(folder)!, join(root, '_build', 'install', 'default', 'lib')] : [];
  });
  return [...new Set(paths)].filter(isFolder);
}
