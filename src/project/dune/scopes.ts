import { groupBy } from '../../source/group.js';
import { isInside, relativePath } from '../folders.js';
import { foldersBetween, toIdentifier } from '../names.js';
import { report } from './report.js';
import { fieldOf } from './sexp.js';
import { isBoot, isPublic, loadsPrelude } from './theories.js';
import type { Module, Reading, Theory } from './types.js';

const sees = (user: Theory, used: Theory): boolean =>
  !used.isExtraction && (used.folder.scope === user.folder.scope || isPublic(used));

/** The theory that a name means to `user`: one of its own dune project, or else a public one. */
export function theoryNamed(name: string, user: Theory, all: readonly Theory[]): Theory | undefined {
  const visible = all.filter((theory) => theory.name.text === name && sees(user, theory));
  return visible.find(({ folder }) => folder.scope === user.folder.scope) ?? visible[0];
}

/** The theories of the workspace that `theory` names, directly or not, with each after those that it needs. */
export function dependenciesOf(reading: Reading, theory: Theory, all: readonly Theory[]): Theory[] {
  const ordered = new Set<Theory>();
  const open = new Set<Theory>();
  const visit = (user: Theory): void => {
    if (ordered.has(user)) return;
    open.add(user);
    const boot = loadsPrelude(user) && !isBoot(user) && all.find((other) => isBoot(other) && sees(user, other));
    if (boot && !open.has(boot)) visit(boot);
    for (const name of fieldOf(user.fields, 'theories') ?? []) {
      const used = theoryNamed(name.text, user, all);
      if (used && open.has(used)) {
        const cycle = [...open].slice([...open].indexOf(used));
        // Each theory on the cycle comes upon it, and the first speaks for all.
        if (all.find((other) => cycle.includes(other)) !== used) continue;
        const names = [...cycle, used].map((other) => other.name.text).join(' needs ');
        report(reading, 'error', name, `Theories cannot form a cycle, but ${names}. Take this one out.`);
      } else if (used) visit(used);
      else if (all.some((other) => other.name.text === name.text)) {
        const cause = `The workspace's ${name.text} is private to another dune project, so an installed one is sought.`;
        report(reading, 'warning', name, `${cause} To use it here, give it a (package …).`);
      }
    }
    open.delete(user);
    ordered.add(user);
  };
  visit(theory);
  return [...ordered].slice(0, -1);
}

/** Leaves out, with an error, a theory that has the name of an earlier one where dune does not allow that. */
export function withoutRedefinitions(reading: Reading, theories: readonly Theory[]): Theory[] {
  return theories.filter((theory, at) => {
    const { name, folder } = theory;
    const clashes = (other: Theory): boolean =>
      other.name.text === name.text && sees(theory, other) && sees(other, theory);
    const first = theories.slice(0, at).find(clashes);
    if (first && !folder.vendored && isInside(reading.root, folder.path)) {
      report(reading, 'error', name, `${first.name.location().file} already defines ${name.text}. Rename one.`);
    }
    return !first;
  });
}

/** dune gives every extraction the same logical name. Where two preludes would clash, their folders tell them apart. */
export function withDistinctExtractions({ root }: Reading, theories: readonly Theory[]): Theory[] {
  const libraryOf = ({ name, fields }: Theory): string => `${name.text}.${fieldOf(fields, 'prelude')?.[0]?.text}`;
  const byLibrary = groupBy(theories, libraryOf);
  return theories.map((theory) => {
    if (!theory.isExtraction || byLibrary.get(libraryOf(theory))!.length === 1) return theory;
    const text = [theory.name.text, ...foldersBetween(root, theory.folder.path).map(toIdentifier)].join('.');
    return { ...theory, name: { ...theory.name, text } };
  });
}

/**
 * Separate dune projects may each have a library of one logical name, but a site cannot. The outermost is kept. The
 * other's theory is left out with a warning, and so are the theories that need it.
 */
export function withoutNamesakes(
  reading: Reading,
  modules: readonly Module[],
  needs: (theory: Theory) => readonly Theory[],
): Module[] {
  const rank = ({ theory: { folder } }: Module): number =>
    foldersBetween(reading.workspace.root, folder.scope).length + (folder.vendored ? 1e6 : 0);
  const causes = new Map<Theory, string>();
  for (const [library, namesakes] of groupBy(modules, ({ theory, name }) => `${theory.name.text}.${name.text}`)) {
    const [first, ...others] = namesakes.toSorted((a, b) => rank(a) - rank(b));
    for (const { theory } of others.filter(({ theory }) => theory.folder.scope !== first!.theory.folder.scope)) {
      causes.set(theory, `${library} is also the name of ${relativePath(reading.root, first!.path)}`);
    }
  }
  const leftOut = new Set<Theory>();
  for (const theory of new Set(modules.map((module) => module.theory))) {
    const cause = [theory, ...needs(theory)].map((other) => causes.get(other)).find(Boolean);
    if (!cause) continue;
    leftOut.add(theory);
    const remedy = `To document it, run tsqdoc in ${relativePath(reading.root, theory.folder.scope) || '.'}.`;
    report(reading, 'warning', theory.name, `This theory is left out, because ${cause}. ${remedy}`);
  }
  return modules.filter(({ theory }) => !leftOut.has(theory));
}
