// A project file on disk, with the files beside it that bear on it.
import { basename, dirname, join } from 'node:path';
import { readSource } from '../source/source.js';
import { isFile, relativePath } from './folders.js';
import { extendedMakefile, flagsHandedDown, makefileIn } from './makefiles.js';
import { parseProjectFile, projectFileNames } from './project-file.js';
import type { Description } from './types.js';

export function projectFileIn(folder: string): string | undefined {
  return projectFileNames.map((name) => join(folder, name)).find(isFile);
}

export function readProjectFile(root: string, file: string): Description {
  const folder = dirname(file);
  const makefile = extendedMakefile(folder, basename(file));
  const description = parseProjectFile(readSource(file, relativePath(root, file)), folder, { root, makefile });
  description.diagnostics.push(...flagsHandedDown(root, folder, description.flags));
  return withBuild(folder, description);
}

/** Adds the command that builds the project in `folder`, if that has a Makefile or is dune's. */
export function withBuild(folder: string, description: Description): Description {
  if (makefileIn(folder)) return { ...description, buildCommand: 'make' };
  return isFile(join(folder, 'dune-project')) ? { ...description, buildCommand: 'dune build' } : description;
}
