import { append } from '../source/group.js';
import { lastPart, qualifierOf, qualify } from '../syntax/names.js';
import { isModuleKind } from './kinds.js';
import { isLocal, memberKey, type FileModel, type Member, type Space } from './model.js';
import { submodule, type membersCalled, type Libraries, type Place } from './scoping.js';
import type { Definition } from './types.js';

/* Names in prose have no glob. One links when it can mean exactly one definition. */

interface Entry {
  file: FileModel;
  definition: Definition;
  /** With its library, and before it was made unique. */
  fullName: string;
}

/** Terms come first: `[t]` is the type, even if a tactic or a module has its name. */
const spaces: readonly Space[] = ['term', 'ltac', 'ltac2', 'tactic-notation', 'module'];
const spaceRank = ({ kind }: Definition): number => (isModuleKind(kind) ? 2 : kind === 'tactic' ? 1 : 0);

/** The one definition among the candidates of the best space. Tactic notations with one keyword count as one. */
function theOne(candidates: readonly Definition[]): Definition | undefined {
  const best = candidates.reduce((rank, definition) => Math.min(rank, spaceRank(definition)), Infinity);
  const rivals = [...new Set(candidates)].filter((definition) => spaceRank(definition) === best);
  const family = ({ library, name }: Definition): string => `${library} ${name.replace(/-.*/, '')}`;
  const isOne = rivals.length === 1 || (best === 1 && rivals.every((rival) => family(rival) === family(rivals[0]!)));
  return isOne ? (rivals.find(({ label }) => !label.includes(' ')) ?? rivals[0]) : undefined;
}

/** `isForeign` tells the names that the project cites from other libraries: `[list]` is not the library `My.list`. */
export function createProseResolver(
  files: readonly FileModel[],
  libraries: Libraries,
  isForeign: (name: string) => boolean,
  called: typeof membersCalled,
) {
  let byLabel: Map<string, Entry[]> | undefined;

  function entriesCalled(name: string): Entry[] {
    byLabel ??= indexByLabel(files);
    const entries = byLabel.get(lastPart(name)) ?? [];
    return name.includes('.') ? entries.filter(({ fullName }) => `.${fullName}`.endsWith(`.${name}`)) : entries;
  }

  function choose(name: string, candidates: readonly Definition[]): Definition | undefined {
    const found = candidates.length > 0 ? theOne(candidates) : library(name);
    const isContainer = found && (found.kind === 'library' || isModuleKind(found.kind));
    return isContainer && isForeign(name) ? undefined : found;
  }

  function library(name: string): Definition | undefined {
    const [file, other] = libraries.get(name) ?? [];
    if (!file || other) return undefined;
    const { library } = file;
    return { library, name: '', kind: 'library', label: library, start: 0, end: 0, sentence: 0, generated: true };
  }

  function inFile({ file, scope, offset }: Place, name: string, isBound: boolean): Definition | undefined {
    if (entriesCalled(lastPart(name)).length === 0) return choose(name, []);
    if (isBound) return undefined;
    const place = { file, scope, offset: Infinity };
    const visible = spaces.flatMap((space) => called(place, space, name, libraries)).filter(isLinkable);
    if (visible.length > 0)
      return choose(
        name,
        visible.map(({ definition }) => definition),
      );
    const others = entriesCalled(name).filter((entry) =>
      entry.file === file
        ? entry.definition.kind !== 'variable' && (entry.definition.start >= offset || name.includes('.'))
        : name.includes('.') && isPublic(entry),
    );
    return choose(
      name,
      others.map(({ definition }) => definition),
    );
  }

  function isPublic({ file, definition }: Entry): boolean {
    return definition.kind !== 'variable' && libraries.get(file.library)!.includes(file);
  }

  function anywhere(name: string): Definition | undefined {
    const entries = entriesCalled(name).filter(isPublic);
    const exported = entries.filter(({ file, definition }) => !isLocal(file, definition));
    const found = (exported.length > 0 ? exported : entries).map(({ definition }) => definition);
    const written = found.filter(({ generated }) => !generated);
    return choose(name, written.length > 0 ? written : found.length > 0 ? found : inherited(name));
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

  return { inFile, anywhere };
}

const isLinkable = ({ definition }: Member): boolean => definition.kind !== 'binder';

function indexByLabel(files: readonly FileModel[]): Map<string, Entry[]> {
  const index = new Map<string, Entry[]>();
  for (const file of files) {
    for (const definition of file.definitions) {
      if (definition.kind === 'binder' || definition.kind === 'notation' || definition.kind === 'section') continue;
      const fullName = qualify(file.library, definition.name.replace(/-.*/, ''));
      append(index, lastPart(fullName), { file, definition, fullName });
    }
  }
  return index;
}
