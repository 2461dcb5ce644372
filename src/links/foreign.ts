import { lastPart, qualifierOf, qualify } from '../syntax/names.js';
import { isTermKind } from './kinds.js';
import type { Libraries } from './scoping.js';
import type { Meaning, Target } from './types.js';

/** A target in the project is a `Definition`, or a library. */
export const isOutside = ({ target }: Meaning, libraries: Libraries): boolean =>
  !('kind' in target) && !libraries.has(target.library);

/** Whether `name`, as it is written, could be the target: `map` or `List.map` for `Coq.Lists.List.map`. */
export function mayName({ library, name: full }: Target, name: string): boolean {
  if (lastPart(full) !== lastPart(name)) return false;
  return !name.includes('.') || `.${qualify(library, full)}`.includes(`.${qualifierOf(name)}.`);
}

/** Makes a function that says whether any file cites something from outside the project that the name could mean. */
export function createForeignTest(
  files: readonly (Meaning | undefined)[][],
  libraries: Libraries,
): (name: string) => boolean {
  let byLabel: Map<string, Set<Target>> | undefined;

  function index(): Map<string, Set<Target>> {
    const found = new Map<string, Set<Target>>();
    for (const meanings of files) {
      for (const meaning of meanings) {
        if (!meaning || !isOutside(meaning, libraries) || meaning.kind === 'notation' || !meaning.target.name) continue;
        const label = lastPart(meaning.target.name);
        found.set(label, (found.get(label) ?? new Set<Target>()).add(meaning.target));
      }
    }
    return found;
  }

  return (name) => {
    const targets = (byLabel ??= index()).get(lastPart(name));
    return targets !== undefined && [...targets].some((target) => mayName(target, name));
  };
}

/** The different terms that a file's citations lead to, of those that the name could mean. */
export function citedAs(meanings: readonly (Meaning | undefined)[], name: string): Meaning[] {
  const cited = new Map<string, Meaning>();
  const label = lastPart(name);
  for (const meaning of meanings) {
    if (!meaning?.target.name.endsWith(label) || !isTermKind(meaning.kind)) continue;
    if (mayName(meaning.target, name)) cited.set(qualify(meaning.target.library, meaning.target.name), meaning);
  }
  return [...cited.values()];
}
