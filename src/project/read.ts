import { isAbsolute, relative, resolve } from 'node:path';
import { isInside, realPath, relativePath } from './folders.js';
import { loadProject } from './load.js';
import { applyExclude, loadSettings, type Settings } from './settings.js';
import type { LoadPath, Project, ProjectFile } from './types.js';
import { InputError, type Diagnostic } from '../source/diagnostic.js';
import { readSaved, readSource, type SavedFile, type Source } from '../source/source.js';

export interface ProjectOptions {
  /** A folder, a project file or a `.v` file. Default: the current folder. */
  path?: string;
  /** Added to the project's own. */
  loadPaths?: readonly LoadPath[];
  pluginPaths?: readonly string[];
  /** Reads the sources as Latin-1, unless they have a byte-order mark. */
  latin1?: boolean;
  /** Default: `.tsqdoc`. */
  cacheDir?: string;
  /** Where a site goes. It is never searched for sources. Default: `_site`. */
  outDir?: string;
}

export interface SourceFile extends ProjectFile {
  saved: SavedFile;
}

/** A project as it is on disk. */
export interface Sources {
  project: Project;
  settings: Settings;
  /** Those of the project's files that could be read. */
  files: SourceFile[];
  /** The absolute folders that hold no sources. */
  skip: string[];
  /** Whether the files are read as Latin-1, as those that they load must be too. */
  latin1?: boolean;
  diagnostics: Diagnostic[];
}

export const defaultCacheDir = '.tsqdoc';
export const defaultOutDir = '_site';

export async function readSources(options: ProjectOptions): Promise<Sources> {
  const { path = '.', loadPaths, pluginPaths, cacheDir = defaultCacheDir, outDir = defaultOutDir } = options;
  // A site may be written into the project's own folder.
  const skip = [cacheDir, outDir]
    .map((folder) => realPath(resolve(folder)))
    .filter((folder) => !isInside(folder, realPath(resolve(path))));
  const whole = loadProject(path, { loadPaths, pluginPaths, skip });
  const settings = await loadSettings(whole.root).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    const { message, location } = fromCurrentFolder(whole.root, error.diagnostic);
    throw new InputError(message, location);
  });
  const project = applyExclude(whole, settings.exclude);
  const diagnostics = project.diagnostics.map((diagnostic) => fromCurrentFolder(project.root, diagnostic));
  const files = project.files.flatMap((file) => {
    try {
      const at = file.generatedAt ?? file.path;
      return [{ ...file, saved: readSaved(resolve(project.root, at), shownPath(project.root, at), options) }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      diagnostics.push(error.diagnostic);
      return [];
    }
  });
  return { project, settings, files, skip, latin1: options.latin1, diagnostics };
}

/** Its diagnostics name it from the current folder, which is where an editor looks for it. */
export function readProjectFile(root: string, path: string, { latin1 }: ProjectOptions = {}): Source {
  return readSource(resolve(root, path), shownPath(root, path), { latin1 });
}

export function fromCurrentFolder(root: string, diagnostic: Diagnostic): Diagnostic {
  const { location } = diagnostic;
  return location ? { ...diagnostic, location: { ...location, file: shownPath(root, location.file) } } : diagnostic;
}

function shownPath(root: string, path: string): string {
  const absolute = resolve(root, path);
  return isAbsolute(relative('.', absolute)) ? absolute : relativePath('.', absolute);
}
