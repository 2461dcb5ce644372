import { isModuleKind } from './kinds.js';
import { isLocal, type FileModel } from './model.js';
import type { Definition, FileSymbols, Reference, Target } from './types.js';

/** Of the definitions that share a name, the one with the lowest rank keeps it: the one that other files cite. */
function rank(file: FileModel, definition: Definition): number {
  const { kind, name } = definition;
  if (file.terms.get(name) === definition) return file.cited.has(definition) ? 0 : definition.generated ? 4 : 2;
  if (isModuleKind(kind)) return file.cited.has(definition) ? 1 : 3;
  if (kind === 'notation') return isLocal(file, definition) ? 1 : 0;
  if (kind === 'tactic') return definition.label.includes(' ') ? 7 : 6;
  return kind === 'binder' ? 8 : 5;
}

/** Puts the file's definitions in order, and gives each a name of its own. */
export function nameAnchors(file: FileModel): void {
  const definitions = file.definitions.sort((a, b) => a.start - b.start || a.end - b.end);
  const counts = new Map<string, number>();
  const numbered = (stem: string): number => {
    const count = (counts.get(stem) ?? 0) + 1;
    counts.set(stem, count);
    return count;
  };
  const holders = new Map<string, Definition>();
  const named: { definition: Definition; rank: number }[] = [];
  for (const definition of definitions) {
    // Binders are numbered afresh: the glob's numbers differ between versions of Coq, and can repeat.
    if (definition.kind === 'binder' && definition.name.endsWith(':')) {
      definition.name += numbered(definition.name);
      holders.set(definition.name, definition);
    } else named.push({ definition, rank: rank(file, definition) });
  }
  for (const { definition } of named.sort((a, b) => a.rank - b.rank)) {
    const holder = holders.get(definition.name);
    if (holder) {
      const stem = holder.kind === definition.kind ? definition.name : `${definition.name}-${definition.kind}`;
      definition.name = stem;
      while (holders.has(definition.name)) definition.name = `${stem}-${numbered(stem) + 1}`;
    }
    holders.set(definition.name, definition);
  }
  for (const definition of definitions) {
    if (!definition.aliases) continue;
    definition.aliases = [...new Set(definition.aliases)].filter((alias) => !holders.has(alias));
    for (const alias of definition.aliases) holders.set(alias, definition);
  }
  file.published = true;
}

/** Makes a function that gives a file's symbols, once its anchors and those that it cites are named. */
export function createFinisher(): (file: FileModel, candidates: Reference[]) => FileSymbols {
  const targets = new Map<Target, Target>();
  const plain = (target: Target): Target => {
    let found = targets.get(target);
    if (!found) targets.set(target, (found = { library: target.library, name: target.name }));
    return found;
  };
  return ({ definitions }, candidates) => {
    const references = withoutOverlap(
      candidates,
      definitions.filter(({ generated }) => !generated),
    );
    for (const reference of references) {
      reference.kind = (reference.target as Partial<Definition>).kind ?? reference.kind;
      reference.target = plain(reference.target);
      if (reference.through) reference.through = plain(reference.through);
    }
    for (const definition of definitions) if (definition.signature) definition.signature = plain(definition.signature);
    return { definitions, references };
  };
}

/** Of two that overlap the earlier stays, and a definition goes before both. */
function withoutOverlap(references: Reference[], definitions: readonly Definition[]): Reference[] {
  let next = 0;
  let end = 0;
  return references
    .sort((a, b) => a.start - b.start)
    .filter((reference) => {
      while (next < definitions.length && definitions[next]!.end <= reference.start) next++;
      if (reference.start < end || (definitions[next]?.start ?? Infinity) < reference.end) return false;
      end = reference.end;
      return true;
    });
}
