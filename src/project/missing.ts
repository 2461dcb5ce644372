// Why a source is not where it is expected, in words for the user.
import { basename, dirname, extname, join } from 'node:path';
import { isFile, namesIn } from './folders.js';
import type { Project } from './types.js';

/** `A.V`, which Coq does not take for a source on any system. */
export const isWronglyCased = (name: string): boolean => /\.vi?$/i.test(name) && !/\.vi?$/.test(name);

export function wrongCase(shown: string): string {
  const extension = extname(shown);
  const better = basename(shown, extension) + extension.toLowerCase();
  const fault = `${shown} is not read, because its extension is ${extension} and Coq wants ${extension.toLowerCase()} in lower case.`;
  return `${fault} Rename it to ${better}.`;
}

/** A template, and a grammar from which Menhir makes a source. */
const generatorExtensions = ['.v.in', '.vy'];

/** The source that a build makes of this file, if its name shows one. */
export function sourceMadeFrom(path: string): string | undefined {
  const extension = generatorExtensions.find((ending) => path.endsWith(ending));
  return extension && `${path.slice(0, -extension.length)}.v`;
}

/** For a path that is asked for and is no source. `shown` gives a path as messages show it. */
export function missingSource(
  path: string,
  shown: (path: string) => string,
  command?: Project['buildCommand'],
): string {
  const name = basename(path);
  const names = namesIn(dirname(path));
  if (isWronglyCased(name) && names.includes(name)) return `${wrongCase(shown(path))} Do so on the list too.`;
  const fault = `${shown(path)} does not exist`;
  const twin = names.find((other) => other !== name && other.toLowerCase() === name.toLowerCase());
  if (twin !== undefined) {
    const remedy = isWronglyCased(twin) ? `Rename it to ${name}.` : `Write ${twin} on the list.`;
    return `${fault}, but ${shown(join(dirname(path), twin))} does, and letter case counts. ${remedy}`;
  }
  const run = `"${command ?? 'make'}" first`;
  const origin = generatorExtensions.map((ending) => path.replace(/\.v$/, '') + ending).find(isFile);
  if (origin !== undefined) return `${fault} yet. The build makes it from ${shown(origin)}, so run ${run}.`;
  return `${fault}. If the build generates it, run ${run}. Otherwise create it, or take it off the list.`;
}
