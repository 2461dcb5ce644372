import { lastPart } from '../syntax/names.js';
import type { FileModel, Member } from './model.js';
import { membersCalled, type Libraries, type Place } from './scoping.js';
import { isTacticHidden, outsidersAfter, termRivals } from './shadowing.js';
import { commonNames, standardModules } from './standard.js';
import type { Doubt, Space } from './types.js';

/* What a name in code means when the glob does not cite it, and how sure that is. */

/** What is known of the project as a whole. */
export interface ProjectFacts {
  libraries: Libraries;
  /** Whether the project cites something from outside that the name could mean. */
  isForeign(name: string): boolean;
  /** Whether the first file is the second, or requires it by whatever way. */
  requires(file: FileModel, other: FileModel): boolean;
  called: typeof membersCalled;
  /** An example is about its file, so what it imports is not taken to hide that file's names without a sign. */
  trustsOwnNames?: true;
}

export function findByScope(
  place: Place,
  space: Space,
  name: string,
  facts: ProjectFacts,
): { member: Member; doubt: Doubt | undefined } | undefined {
  const [member] = facts.called(place, space, name, facts.libraries);
  return member && { member, doubt: doubtAbout(member, place, space, name, facts) };
}

function doubtAbout(member: Member, place: Place, space: Space, name: string, facts: ProjectFacts): Doubt | undefined {
  if (name.includes('.')) return isQualifierSure(member, place, name, facts) ? undefined : 'serious';
  if (space === 'module') return isModuleHidden(member, place, name, facts) ? 'serious' : undefined;
  if (space !== 'term') return isTacticHidden(member, place, name) ? 'serious' : undefined;
  const rivals = termRivals(member, place, name);
  if (rivals.length === 0) return undefined;
  const isOwn = member.owner.file === place.file && !facts.trustsOwnNames;
  const isSerious = isOwn || rivals.some(({ copy }) => copy) || commonNames.has(name) || facts.isForeign(name);
  return isSerious ? 'serious' : 'slight';
}

function isQualifierSure(member: Member, place: Place, name: string, facts: ProjectFacts): boolean {
  if (!facts.requires(place.file, member.owner.file)) return false;
  const first = name.split('.')[0]!;
  const [module] = membersCalled(place, 'module', first, facts.libraries);
  if (module && outsidersAfter(module, place).length === 0) return true;
  return !facts.isForeign(name) && !(module && standardModules.has(first));
}

const isModuleHidden = (member: Member, place: Place, name: string, { isForeign }: ProjectFacts): boolean =>
  (standardModules.has(lastPart(name)) || isForeign(name)) && outsidersAfter(member, place).length > 0;
