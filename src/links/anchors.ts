import { isModuleKind } from './kinds.js';
import { isLocal, type FileModel } from './model.js';
import type { Definition } from './types.js';

/** Of the definitions that share a name, the one with the lowest rank keeps it: the one that other files cite. */
function rank(file: FileModel, definition: Definition): number {
  const { kind, name } = definition;
  if (definition.givesWay) return 9;
  if (file.terms.get(name) === definition) return file.cited.has(definition) ? 0 : definition.generated ? 4 : 2;
  if (isModuleKind(kind)) return file.cited.has(definition) ? 1 : 3;
  if (kind === 'notation') return isLocal(file, definition) ? 1 : 0;
  if (kind === 'tactic') return definition.label.includes(' ') ? 7 : 6;
  return kind === 'binder' ? 8 : 5;
}

const inOrder = (definitions: readonly Definition[]): Definition[] =>
  definitions.toSorted((a, b) => a.start - b.start || a.end - b.end);

function createCounter(): (stem: string) => number {
  const counts = new Map<string, number>();
  return (stem) => {
    counts.set(stem, (counts.get(stem) ?? 0) + 1);
    return counts.get(stem)!;
  };
}

/** Binders are numbered afresh: the glob's numbers differ between versions of Coq, and can repeat. */
export function numberBinders(all: readonly Definition[]): void {
  const definitions = inOrder(all);
  const numbered = createCounter();
  const binders = definitions.filter(({ kind, name }) => kind === 'binder' && name.endsWith(':'));
  binders.sort((a, b) => Number(a.givesWay ?? false) - Number(b.givesWay ?? false));
  for (const binder of binders) binder.name += numbered(binder.name);
  dropTakenAliases(definitions, () => binders.map(({ name }) => name));
}

/** Gives each of the file's definitions a name of its own. */
export function nameAnchors(file: FileModel): void {
  const definitions = inOrder(file.definitions);
  const numbered = createCounter();
  const holders = new Map<string, Definition>();
  const ranked = definitions.map((definition) => ({ definition, rank: rank(file, definition) }));
  for (const { definition } of ranked.sort((a, b) => a.rank - b.rank)) {
    const holder = holders.get(definition.name);
    if (holder) {
      const stem = holder.kind === definition.kind ? definition.name : `${definition.name}-${definition.kind}`;
      definition.name = stem;
      while (holders.has(definition.name)) definition.name = `${stem}-${numbered(stem) + 1}`;
    }
    holders.set(definition.name, definition);
  }
  dropTakenAliases(definitions, () => holders.keys());
  file.published = true;
}

/** An alias gives way to a name, and to an earlier alias. */
function dropTakenAliases(definitions: readonly Definition[], names: () => Iterable<string>): void {
  let taken: Set<string> | undefined;
  for (const definition of definitions) {
    if (!definition.aliases) continue;
    const known = (taken ??= new Set(names()));
    definition.aliases = definition.aliases.filter((alias) => !known.has(alias) && known.add(alias));
  }
}
