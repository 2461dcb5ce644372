import type { InstalledLibraries } from '../../pipeline/installed.js';
import { escapeRegExp } from '../../source/regexp.js';
import { readIfPresent } from '../../store/files.js';
import { lastPart, prefixesOf, qualifierOf } from '../../syntax/names.js';
import { endsWith } from './names.js';

const mostCandidates = 40;

/** The installed libraries that the name starts with. */
export const librariesStarting = (name: string, libraries: readonly string[]): string[] =>
  libraries.filter((library) => prefixesOf(name).some((start) => endsWith(library, start)));

/** Those whose text declares the name's first part: the name itself, or its outermost module. */
export function librariesDeclaring(name: string, libraries: readonly string[], { all }: InstalledLibraries): string[] {
  const first = Buffer.from(name.split('.')[0]!).toString('latin1');
  const before = name.includes('.') ? '\\bModule(?:\\s+(?:Import|Export))?' : '(?:\\b[A-Z]\\w+|\\bwith|[|{;]|:=)';
  const declaration = new RegExp(`${before}\\s+${escapeRegExp(first)}(?![\\w'])`);
  const declares = (library: string): boolean => {
    const text = readIfPresent(`${all.get(library)!.stem}.v`);
    return text !== undefined && text.includes(first, 0, 'latin1') && declaration.test(text.toString('latin1'));
  };
  return libraries
    .filter((library) => all.get(library)!.stem !== undefined && declares(library))
    .slice(0, mostCandidates);
}

/** With no source to look in, Coq is asked where the name lies, once it has those that are called like its module. */
export async function librariesLocating(
  name: string,
  libraries: readonly string[],
  installed: InstalledLibraries,
): Promise<string[]> {
  const [module, label] = name.split('.');
  const alike = libraries
    .filter((library) => label !== undefined && !installed.hasSource(library) && lastPart(library).includes(module!))
    .sort((a, b) => lastPart(a).length - lastPart(b).length);
  if (!/^[\p{L}\p{N}_'.]+$/u.test(name) || libraries.every((library) => installed.hasSource(library))) return [];
  const answer = await installed.withSession(async (session) => {
    for (const library of alike.slice(0, 8)) {
      await session.run(`Require ${library}.`);
      const [found] = await session.query([`Locate Term ${name}.`]);
      if (found && !found.startsWith('No ')) return found;
    }
    return (await session.query([`Locate Term ${name}.`]))[0]!;
  });
  const fullNames = [...answer.matchAll(/^(?:Constant|(?:Co)?Inductive|Constructor)\s+(\S+)/gm)].map(
    ([, full]) => full!,
  );
  return [
    ...new Set(
      fullNames.flatMap((full) => prefixesOf(qualifierOf(full)).findLast((prefix) => installed.all.has(prefix)) ?? []),
    ),
  ];
}
