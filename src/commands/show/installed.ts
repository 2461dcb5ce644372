import { dirname } from 'node:path';
import { selectChecker } from '../../checker/select.js';
import type { CheckOptions } from '../../checking/check.js';
import { findFiles, relativePath } from '../../project/folders.js';
import { isIdentifier, libraryOf } from '../../project/names.js';
import type { Sources } from '../../project/read.js';
import type { LoadPath } from '../../project/types.js';
import { readSaved } from '../../source/source.js';
import { prefixesOf } from '../../syntax/names.js';
import { endsWith } from './names.js';

/** The installed files that the name could start with, as a project; and the names of all installed libraries. */
export async function installedSources(
  name: string,
  options: CheckOptions,
  own: Sources | undefined,
): Promise<{ sources: Sources; libraries: string[] }> {
  const { checker } = await selectChecker(options.checker ?? 'auto', own?.settings);
  await checker.close();
  const loadPaths: LoadPath[] = [...checker.installed, ...(own?.project.loadPaths ?? options.loadPaths ?? [])];
  const paths = new Set(
    loadPaths.flatMap(({ directory }) =>
      findFiles(directory, { wants: (file) => file.endsWith('.v'), enters: isIdentifier }),
    ),
  );
  const inProject = new Set(own?.files.map(({ library }) => library));
  const all = [...paths]
    .map((path) => ({ path, library: libraryOf(loadPaths, path)! }))
    .filter(({ library }) => library && !inProject.has(library));
  const starts = prefixesOf(name);
  const root = dirname(loadPaths[0]?.directory ?? '.');
  const files = all
    .filter(({ library }) => starts.some((start) => endsWith(library, start)))
    .map(({ path, library }) => ({ path: relativePath(root, path), library, flags: [], saved: readSaved(path) }));
  const project = { root, name, loadPaths: [], pluginPaths: [], files, diagnostics: [] };
  return {
    sources: { project, settings: {}, files, skip: [], diagnostics: [] },
    libraries: all.map(({ library }) => library),
  };
}
