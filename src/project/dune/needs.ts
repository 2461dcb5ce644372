import { basename, dirname, resolve } from 'node:path';
import { groupBy } from '../../source/group.js';
import { isFile } from '../folders.js';
import { reachableFrom } from '../graph.js';
import { abbreviates, fullName, nameParts, stemOf, type LibraryName } from '../names.js';
import { requiredBy } from '../requirements.js';
import { isBoot } from './theories.js';
import type { Module } from './types.js';

const lastPart = (name: string): string => nameParts(name).at(-1) ?? '';

/**
 * dune builds a vendored file only for the sake of another, so those that nothing requires are left out. `namesIn`
 * gives the libraries that a module requires.
 */
export function withoutIdleVendored(modules: readonly Module[], namesIn: (module: Module) => LibraryName[]): Module[] {
  const isOptional = ({ theory }: Module): boolean => theory.folder.vendored && !isBoot(theory);
  const optional = groupBy(modules.filter(isOptional), ({ name }) => lastPart(name.text));
  if (optional.size === 0 || modules.every(isOptional)) return [...modules];
  const needed = reachableFrom(
    modules.filter((module) => !isOptional(module)),
    (user) =>
      namesIn(user).flatMap((wanted) =>
        (optional.get(lastPart(wanted.name)) ?? []).filter(({ theory, name }) => {
          const library = `${theory.name.text}.${name.text}`;
          return fullName(wanted) === library || abbreviates(wanted, library, theory === user.theory ? 'R' : 'Q');
        }),
      ),
  );
  return modules.filter((module) => needed.has(module));
}

/** What the file at `place` requires, itself or through a file that it loads from beside it or from `workingFolder`. */
export function namesInFile(module: Module, place: string, workingFolder: string): LibraryName[] {
  const folders = [dirname(module.path), module.theory.folder.path, workingFolder];
  return requiredBy(place, (name) =>
    folders.map((folder) => resolve(folder, name.replace(/(?:\.v)?$/, '.v'))).find(isFile),
  );
}

/** Those of `files` that have the name of something that one of `places` requires or loads. */
export function mentionedIn(places: readonly string[], files: readonly string[]): string[] {
  if (files.length === 0) return [];
  const stems = new Set<string>();
  const noteLoad = (name: string): undefined => void stems.add(basename(name, '.v'));
  for (const { name } of places.flatMap((place) => requiredBy(place, noteLoad))) stems.add(lastPart(name));
  return files.filter((file) => stems.has(stemOf(file)));
}
