import { append } from '../source/group.js';
import { lastPart, qualifierOf, qualify } from '../syntax/names.js';
import { sentenceAt } from '../syntax/outline.js';
import { binderLabel } from './binders.js';
import { isModuleKind } from './kinds.js';
import { isLocal, memberKey, type FileModel, type Member, type Space } from './model.js';
import { membersCalled, scopeAt, submodule, type Libraries } from './scoping.js';
import type { Definition, SymbolTable } from './types.js';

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

/** `foreignNames` are those that the project cites from other libraries: `[list]` is not the library `My.list`. */
export function createProseResolver(
  files: readonly FileModel[],
  libraries: Libraries,
  foreignNames: () => ReadonlySet<string>,
): Pick<SymbolTable, 'resolveProse' | 'resolveGlobal'> {
  const byPath = new Map(files.map((file) => [file.path, file]));
  let byLabel: Map<string, Entry[]> | undefined;

  function entriesCalled(name: string): Entry[] {
    byLabel ??= indexByLabel(files);
    const entries = byLabel.get(lastPart(name)) ?? [];
    return name.includes('.') ? entries.filter(({ fullName }) => `.${fullName}`.endsWith(`.${name}`)) : entries;
  }

  function choose(name: string, candidates: readonly Definition[]): Definition | undefined {
    const found = candidates.length > 0 ? theOne(candidates) : library(name);
    const isContainer = found && (found.kind === 'library' || isModuleKind(found.kind));
    return isContainer && foreignNames().has(name) ? undefined : found;
  }

  function library(name: string): Definition | undefined {
    const [file, other] = libraries.get(name) ?? [];
    if (!file || other) return undefined;
    const { library } = file;
    return { library, name: '', kind: 'library', label: library, start: 0, end: 0, sentence: 0, generated: true };
  }

  function resolveProse(path: string, offset: number, name: string): Definition | undefined {
    const file = byPath.get(path);
    const scope = file && scopeAt(file, offset);
    if (!file || !scope) return file && choose(name, []);
    if (entriesCalled(lastPart(name)).length === 0) return choose(name, []);
    if (isBoundNearby(file, offset, name)) return undefined;
    const place = { file, scope, offset: Infinity };
    const visible = spaces.flatMap((space) => membersCalled(place, space, name, libraries)).filter(isLinkable);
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

  function resolveGlobal(name: string): Definition | undefined {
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

  return { resolveProse, resolveGlobal };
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

/** Whether the declaration that the prose documents, the next one or the one around it, has a binder of that name. */
function isBoundNearby(file: FileModel, offset: number, name: string): boolean {
  const before = sentenceAt(file.parsed, offset);
  const sentence = before && offset < before.end ? before : file.parsed.sentences[(before?.index ?? -1) + 1];
  if (!sentence || sentence.names.some((declared) => declared.name === name)) return false;
  return file.binders.get(sentence.index)?.some((entry) => binderLabel(entry.name) === name) ?? false;
}
