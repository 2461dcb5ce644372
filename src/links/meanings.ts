import { qualify } from '../syntax/names.js';
import type { Citation, ScopedCitation } from './declarations.js';
import { isModuleKind } from './kinds.js';
import { isLocal, type FileModel } from './model.js';
import { libraryNamed, membersCalled, modulesCalled, type Libraries, type Place } from './scoping.js';
import { termRivals } from './shadowing.js';
import { findByPath, findFromOutside, findInOwnFile } from './targets.js';
import type { Meaning, SymbolKind, Target } from './types.js';

/** Makes a function that says where each citation of a file leads. A target in the project is its `Definition`. */
export function createCitationResolver(libraries: Libraries): (file: FileModel) => (Meaning | undefined)[] {
  /** Most names of other libraries are cited by many files. */
  const known = new Map<string, Meaning | undefined>();

  function inFull(file: FileModel, citation: string, ownMark: string): Meaning | undefined {
    const isOwn = citation.includes(ownMark);
    const found = isOwn ? undefined : known.get(citation);
    if (found) return found;
    const [kind, library, path, name] = citation.split(' ') as [SymbolKind, string, string, string];
    if (library === file.library) return meaningIn(file, library, qualify(path, name), kind);
    const cited = libraryNamed(libraries, library);
    const meaning = meaningIn(cited, library, qualify(path, name), kind);
    if (meaning) cited?.cited.add(meaning.target);
    known.set(citation, meaning);
    return meaning;
  }

  return (file) => {
    const meanings: (Meaning | undefined)[] = [];
    const ownMark = ` ${file.library} `;
    const resolve = (citation: Citation): Meaning | undefined => {
      if (typeof citation === 'string') return inFull(file, citation, ownMark);
      if (!('unless' in citation)) return inScope(file, citation, libraries);
      return citation.unless.some((index) => meanings[index]) ? undefined : resolve(citation.citation);
    };
    for (const citation of file.citations) meanings.push(resolve(citation));
    return meanings;
  };
}

/** What a full name means in a file, or as it stands if the library is not of the project. */
function meaningIn(cited: FileModel | undefined, library: string, name: string, kind: SymbolKind): Meaning | undefined {
  if (!cited || !name) return { target: { library, name }, kind };
  if (kind === 'notation') {
    const all = cited.notations.get(name) ?? [];
    return to(all.find((notation) => !isLocal(cited, notation)) ?? all[0], kind);
  }
  const target = findByPath(cited.root, name, kind);
  const anchor = isModuleKind(kind) ? undefined : cited.terms.get(name);
  return target && { target, kind, through: anchor === target ? undefined : anchor };
}

const to = (target: Target | undefined, kind: SymbolKind): Meaning | undefined => target && { target, kind };

/**
 * `Hint Constructors` cites a type by its written name and the current library, wherever the type is. An abbreviation
 * is often not cited at all.
 */
function byName(place: Place, { kind, written }: ScopedCitation, libraries: Libraries): Target | undefined {
  const [member] = membersCalled(place, 'term', written, libraries);
  if (!member || (kind === 'abbreviation' && member.definition.kind !== kind)) return undefined;
  const rivals = written.includes('.') ? [] : termRivals(member, place, written);
  return rivals.some(({ copy }) => copy || member.owner.file === place.file) ? undefined : member.definition;
}

function inScope(file: FileModel, citation: ScopedCitation, libraries: Libraries): Meaning | undefined {
  const { kind, path, written, offset } = citation;
  const place: Place = { file, scope: file.scopes.get(citation.scope)!, offset };
  if (isModuleKind(kind))
    return to(findFromOutside(place, path, kind) ?? modulesCalled(place, written, libraries)[0]?.definition, kind);
  if (citation.isByName) return to(byName(place, citation, libraries), kind);
  const target = findInOwnFile(place, citation, libraries);
  if (!target || `.${target.name}`.endsWith(`.${written}`)) return to(target, kind);
  return { target, kind, through: modulesCalled(place, written.split('.')[0]!, libraries)[0]?.definition };
}
