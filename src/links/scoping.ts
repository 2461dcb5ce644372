import { lastAtOrBefore } from '../source/position.js';
import { lastPart, qualifierOf, qualify } from '../syntax/names.js';
import type { Scope } from '../syntax/outline.js';
import { memberKey, namespaceOf, type FileModel, type Import, type Member, type Namespace } from './model.js';
import type { Space } from './types.js';

/* Coq's rules for what a name means at a place, as far as the project's own sources tell. */

export interface Place {
  file: FileModel;
  scope: Scope;
  /** Only what is declared or imported up to this offset counts. */
  offset: number;
}

/** The project's libraries, by each ending of their names: `C`, `B.C` and `A.B.C`. */
export type Libraries = ReadonlyMap<string, readonly FileModel[]>;

export function libraryNamed(libraries: Libraries, name: string): FileModel | undefined {
  return libraries.get(name)?.find(({ library }) => library === name);
}

/** Only the first few meanings of a name ever count, and a file or a chain of `Export`s can give it thousands. */
const mostMeanings = 40;

/** What an unqualified name can mean. The first shadows the others. */
function visibleMembers({ file, scope, offset }: Place, key: string): Member[] {
  const times = new Map<Member, number>();
  const note = (member: Member, since: number): void => {
    if (since <= offset && since > (times.get(member) ?? -1)) times.set(member, since);
  };
  for (let at: Scope | undefined = scope; at; at = at.parent) {
    const { members, parameters, imports } = namespaceOf(file, at);
    const parameter = parameters.get(key);
    if (parameter) note(parameter, parameter.since);
    for (const member of members.get(key) ?? none) note(member, member.since);
    const enough = times.size + mostMeanings;
    for (let next = lastAtOrBefore(imports, offset, ({ since }) => since); next >= 0 && times.size < enough; next--) {
      const imported = imports[next]!;
      const shown = lets(imported, key) ? exportedMembers(imported.module, key) : none;
      for (let rank = shown.length - 1; rank >= 0; rank--) note(shown[rank]!, imported.since);
    }
  }
  // The sort is stable, so of those that one sentence imports, the later stays first.
  return [...times.keys()].sort((a, b) => times.get(b)! - times.get(a)!);
}

const lets = ({ only }: Import, key: string): boolean => !only || only.has(key);

const none: readonly Member[] = [];

/** Only a finished module is imported, so they do not change. */
export const reexportsOf = (module: Namespace): readonly Import[] =>
  (module.reexports ??= module.imports.filter(({ exports }) => exports));

/** What importing a module shows under a key, with the one that wins last. */
function exportedMembers(module: Namespace, key: string): readonly Member[] {
  if (reexportsOf(module).length === 0 && !module.members.has(key)) return none;
  const known = module.exported.get(key);
  if (known) return known;
  // A chain of `Export`s can be as long as the project, so this does not recurse.
  const pending = [module];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.exported.has(key)) continue;
    const height = pending.push(next);
    let members = none;
    for (const imported of reexportsOf(next)) {
      const isBare = reexportsOf(imported.module).length === 0 && !imported.module.members.has(key);
      if (isBare || !lets(imported, key)) continue;
      const inherited = imported.module.exported.get(key);
      if (inherited) members = shadowed(members, inherited);
      else pending.push(imported.module);
    }
    if (pending.length > height) continue;
    next.exported.set(key, shadowed(members, next.members.get(key)?.filter(({ local }) => !local) ?? none));
    pending.pop();
  }
  return module.exported.get(key)!;
}

function shadowed(earlier: readonly Member[], later: readonly Member[]): readonly Member[] {
  if (later.length === 0 || earlier === later) return earlier;
  if (earlier.length === 0) return later;
  return [...earlier.filter((member) => !later.includes(member)), ...later].slice(-mostMeanings);
}

/** The module that `path` leads to from the inside of another. */
export function submodule(module: Namespace | undefined, path: string): Namespace | undefined {
  for (const name of path ? path.split('.') : []) module = module?.members.get(memberKey('module', name))?.[0]?.inside;
  return module;
}

/** All that a qualifier can mean, best first: a visible module, a scope that is still open, or a library. */
export function modulesCalled(place: Place, qualifier: string, libraries: Libraries): Namespace[] {
  const parts = qualifier.split('.');
  const visible = visibleMembers(place, memberKey('module', parts[0]!));
  const found = visible.map(({ inside }) => submodule(inside, parts.slice(1).join('.')));
  for (let length = parts.length; length > 0; length--) {
    const [head, rest] = [parts.slice(0, length).join('.'), parts.slice(length).join('.')];
    for (const open of openScopesCalled(place, head)) found.push(submodule(open, rest));
    for (const { root, library } of libraries.get(head) ?? []) {
      if (library !== place.file.library) found.push(submodule(root, rest));
    }
  }
  return found.filter((module) => module !== undefined);
}

function openScopesCalled({ file, scope }: Place, name: string): Namespace[] {
  const found: Namespace[] = [];
  // Inside section `S`, `S.x` may be a member of the module around it.
  let inSection = false;
  for (let at: Scope | undefined = scope; at; at = at.parent) {
    const namespace = namespaceOf(file, at);
    const matches: boolean = inSection || `.${qualify(file.library, namespace.path)}`.endsWith(`.${name}`);
    if (matches) found.push(namespace);
    inSection = matches && at.kind === 'section';
  }
  return found;
}

/** All that a name, qualified or not, can mean. The first shadows the others. */
export function membersCalled(place: Place, space: Space, name: string, libraries: Libraries): Member[] {
  const key = memberKey(space, lastPart(name));
  if (!name.includes('.')) return visibleMembers(place, key);
  return modulesCalled(place, qualifierOf(name), libraries)
    .flatMap(({ members }) => members.get(key)?.toReversed() ?? [])
    .filter(({ owner, since }) => owner.file !== place.file || since <= place.offset);
}
