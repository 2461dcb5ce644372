import { endOfText } from '../source/position.js';
import { lastPart, qualifierOf } from '../syntax/names.js';
import type { ProjectFacts } from './by-scope.js';
import { citedAs, isOutside } from './foreign.js';
import { isModuleKind } from './kinds.js';
import { createLabelIndex, type Entry } from './labels.js';
import { isLocal, memberKey, moduleAround, type FileModel, type Member } from './model.js';
import { submodule, type Place } from './scoping.js';
import { isTacticHidden, termRivals } from './shadowing.js';
import { preludeNames, tacticsAndTerms } from './standard.js';
import type { Definition, Found, Meaning, Space } from './types.js';

/* Names in prose have no glob. One links when it can mean exactly one definition. */

/** Terms come first: `[t]` is the type, even if a tactic or a module has its name. */
export const spaces: readonly Space[] = [
  'term',
  'ltac',
  'ltac2',
  'tactic-notation',
  'ltac2-type',
  'ltac2-constructor',
  'module',
];
const spaceRank = ({ kind }: Definition): number => (isModuleKind(kind) ? 2 : kind === 'tactic' ? 1 : 0);

/** The one definition among the candidates of the best space. Tactic notations with one keyword count as one. */
function theOne(candidates: readonly Definition[]): Definition | undefined {
  const best = candidates.reduce((rank, definition) => Math.min(rank, spaceRank(definition)), Infinity);
  const rivals = [...new Set(candidates)].filter((definition) => spaceRank(definition) === best);
  const family = ({ library, name }: Definition): string => `${library} ${name.replace(/-.*/, '')}`;
  const isOne = rivals.length === 1 || (best === 1 && rivals.every((rival) => family(rival) === family(rivals[0]!)));
  return isOne ? (rivals.find(({ label }) => !label.includes(' ')) ?? rivals[0]) : undefined;
}

/** `meaningsOf` gives what a file's code cites. */
export function createProseResolver(
  files: readonly FileModel[],
  facts: ProjectFacts,
  meaningsOf: (file: FileModel) => readonly (Meaning | undefined)[],
) {
  const { libraries, isForeign, called } = facts;
  const isKnownOutside = (name: string): boolean => preludeNames.has(name) || isForeign(name);
  const entriesCalled = createLabelIndex(files);

  function choose(name: string, candidates: readonly Definition[]): Definition | undefined {
    const found = candidates.length > 0 ? theOne(candidates) : library(name);
    // `[list]` is not the library `My.list`.
    const isContainer = found && (found.kind === 'library' || isModuleKind(found.kind));
    return isContainer && isForeign(name) ? undefined : found;
  }

  function library(name: string): Definition | undefined {
    const [file, other] = libraries.get(name) ?? [];
    return file && !other ? pageOf(file) : undefined;
  }

  /** What the file's code cites by this name, if any of that is from outside the project. */
  function citedOutside(file: FileModel, name: string): Meaning[] {
    const cited = isForeign(name) ? citedAs(meaningsOf(file), name) : [];
    return cited.some((meaning) => isOutside(meaning, libraries)) ? cited : [];
  }

  /** The one thing of this name that the file cites, if that is from outside. A small letter is rather a variable. */
  function standard(file: FileModel, name: string): Found | undefined {
    const [only, rival] = /^[a-z]$/.test(name) || tacticsAndTerms.has(name) ? [] : citedOutside(file, name);
    return only && !rival ? { ...only.target, kind: only.kind } : undefined;
  }

  function inFile(place: Place, name: string, isBound: boolean): Found | undefined {
    const { file } = place;
    if (isBound) return undefined;
    if (entriesCalled(lastPart(name)).length + entriesCalled(name).length === 0)
      return standard(file, name) ?? choose(name, []);
    const atEnd = { ...place, offset: endOfText };
    const visible = spaces.flatMap((space) => called(atEnd, space, name, libraries)).filter(isLinkable);
    if (visible.length === 0)
      return citedOutside(file, name).length > 0 ? standard(file, name) : outOfScope(place, name);
    const chosen = choose(name, visible.map(definitionOf));
    const member = visible.find(({ definition }) => definition === chosen);
    if (member && !mayMeanOutside(member, place, name)) return chosen;
    // What is defined further down may be meant as well as what the name means so far.
    return member && isToCome(member, place) ? undefined : standard(file, name);
  }

  /** Whether the name may mean something from outside where the comment stands, although it has a member in scope. */
  function mayMeanOutside(member: Member, place: Place, name: string): boolean {
    const { file, offset } = place;
    const { definition, owner } = member;
    if (name.includes('.')) return owner.file !== file && citedOutside(file, name).length > 0;
    if (isModuleKind(definition.kind)) return false;
    if (definition.kind === 'tactic') return !isToCome(member, place) && isTacticHidden(member, place, name);
    if (isToCome(member, place)) return citedOutside(file, name).length > 0 && !isNext(member, offset);
    // A comment may come before the imports that it speaks of.
    const isImported = called(place, 'term', name, libraries).includes(member);
    const rivals = termRivals(member, isImported ? place : { ...place, offset: endOfText }, name);
    if (rivals.length === 0) return false;
    if (rivals.some(({ copy }) => copy) || citedOutside(file, name).length > 0) return true;
    return isForeign(name) && !meaningsOf(file).some((meaning) => meaning?.target === definition);
  }

  /** A qualified name can mean anything. Any other can announce a member of a module that is still to come. */
  function outOfScope({ file, scope, offset }: Place, name: string): Definition | undefined {
    const entries = entriesCalled(name).filter(({ definition }) => definition.kind !== 'variable');
    if (name.includes('.'))
      return choose(name, entries.filter((entry) => entry.file === file || isPublic(entry)).map(definitionOf));
    const { path } = moduleAround(file, scope);
    const isAnnounced = ({ file: home, definition }: Entry): boolean =>
      home === file && definition.start >= offset && (!path || definition.name.startsWith(`${path}.`));
    if (!entries.some(isAnnounced)) return choose(name, []);
    const written = entries.filter(({ definition }) => !definition.generated);
    const known = written.filter((entry) => facts.requires(file, entry.file));
    return known.every(isAnnounced) && !isKnownOutside(name) ? choose(name, known.map(definitionOf)) : undefined;
  }

  function isPublic({ file, definition }: Entry): boolean {
    return definition.kind !== 'variable' && libraries.get(file.library)!.includes(file);
  }

  function anywhere(name: string): Definition | undefined {
    const entries = entriesCalled(name).filter(isPublic);
    const exported = entries.filter(({ file, definition }) => !isLocal(file, definition));
    const found = (exported.length > 0 ? exported : entries).map(({ definition }) => definition);
    const written = found.filter(({ generated }) => !generated);
    const cited = found.filter(({ isUncited }) => !isUncited);
    const chosen = choose(name, [written, cited, inherited(name)].find(({ length }) => length > 0) ?? found);
    // No import of its library would bring such a definition into scope, so the name from outside is the likelier.
    const isRemote = chosen && !name.includes('.') && (chosen.name.includes('.') || exported.length === 0);
    return isRemote && chosen.kind !== 'library' && isKnownOutside(name) ? undefined : chosen;
  }

  /** `M.x`, where `M` has `x` from a functor or another module. */
  function inherited(name: string): Definition[] {
    if (!name.includes('.')) return [];
    return entriesCalled(qualifierOf(name))
      .filter((entry) => isPublic(entry) && isModuleKind(entry.definition.kind))
      .map(({ file, fullName }) => submodule(file.root, fullName.slice(file.library.length + 1)))
      .flatMap((module) => spaces.flatMap((space) => module?.members.get(memberKey(space, lastPart(name))) ?? []))
      .map(({ definition }) => definition);
  }

  return { inFile, anywhere, standard, entriesCalled, isKnownOutside };
}

export type ProseResolver = ReturnType<typeof createProseResolver>;

const definitionOf = ({ definition }: { definition: Definition }): Definition => definition;

export function pageOf({ library }: FileModel): Definition {
  return { library, name: '', kind: 'library', label: library, start: 0, end: 0, sentence: 0, generated: true };
}

const isToCome = ({ owner, statement }: Member, { file, offset }: Place): boolean =>
  owner.file === file && statement.start > offset;

/** Whether the member's is the first statement after the offset. */
function isNext({ owner, statement }: Member, offset: number): boolean {
  return [...owner.file.statements.values()].find(({ start }) => start > offset) === statement;
}

export const isLinkable = ({ definition }: Member): boolean => definition.kind !== 'binder';
