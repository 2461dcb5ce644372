import { isModuleKind } from './kinds.js';
import { isLocal, type FileModel } from './model.js';
import type { Definition, FileSymbols, Reference } from './types.js';

/** Of the definitions that share a name, the one with the lowest rank keeps it: the one that other files cite. */
function rank(file: FileModel, definition: Definition): number {
  const { kind, name } = definition;
  if (file.terms.get(name) === definition) return definition.generated ? 2 : 0;
  if (kind === 'notation') return isLocal(file, definition) ? 1 : 0;
  if (isModuleKind(kind)) return 1;
  if (kind !== 'tactic') return kind === 'binder' ? 6 : 3;
  return definition.label.includes(' ') ? 5 : 4;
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
}

/** The symbols of a file whose anchors, like those of all that it cites, are named. */
export function finishSymbols({ definitions }: FileModel, candidates: Reference[]): FileSymbols {
  const written = definitions.filter(({ generated }) => !generated);
  const references: Reference[] = [];
  let next = 0;
  let end = 0;
  for (const reference of candidates.sort((a, b) => a.start - b.start)) {
    while (next < written.length && written[next]!.end <= reference.start) next++;
    if (reference.start < end || (written[next]?.start ?? Infinity) < reference.end) continue;
    const { library, name, kind = reference.kind } = reference.target as Partial<Definition> & Reference['target'];
    references.push({ start: reference.start, end: reference.end, target: { library, name }, kind });
    end = reference.end;
  }
  for (const definition of definitions) {
    const { signature } = definition;
    if (signature) definition.signature = { library: signature.library, name: signature.name };
  }
  return { definitions, references };
}
