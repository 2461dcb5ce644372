import type { Span } from '../source/source.js';
import { sentenceAt, type ParsedFile } from '../syntax/outline.js';
import type { Mentions } from './declarations.js';
import { linkHints } from './hints.js';
import { linkTactics } from './tactics.js';
import type { Definition, FileSymbols, Found, LinkedFile, NameLookup, Reference, Target } from './types.js';

/** One file of a linked project, with its text. */
export interface LinkedText {
  parsed: ParsedFile;
  mentions: Mentions;
  linked: LinkedFile;
  lookup: NameLookup;
}

const byPosition = (a: Span, b: Span): number => a.start - b.start || a.end - b.end;

/** Every definition of a file, and what each name in its code refers to. */
export function symbolsOf({ parsed, mentions, linked, lookup }: LinkedText): FileSymbols {
  const { uses, binders } = mentions;
  const plain = createTargets();
  const candidates: Reference[] = [];
  const add = ({ start, end }: Span, found: Found | undefined): void => {
    if (found) candidates.push({ start, end, target: plain(found), kind: found.kind });
  };
  for (let at = 0; uses && at < uses.length; at += 4) {
    const [start, end, list, index] = [uses[at]!, uses[at + 1]!, uses[at + 2]!, uses[at + 3]!];
    const meaning = list === 0 ? linked.meanings[index] : undefined;
    const target = list === 0 ? meaning?.target : (list === 1 ? linked.definitions : binders)[index];
    if (!target) continue;
    const kind = (target as Partial<Definition>).kind ?? meaning!.kind;
    const reference: Reference = { start, end, target: plain(target), kind };
    if (meaning?.through) reference.through = plain(meaning.through);
    candidates.push(reference);
  }
  if (uses) {
    linkTactics(parsed, lookup, add);
    linkHints(parsed, lookup, add);
    for (const name of mentions.reduced)
      add(name, lookup.reduced(name.scope, name.start, parsed.source.text.slice(name.start, name.end)));
  }
  const definitions = [...linked.definitions, ...binders].sort(byPosition);
  const written = definitions.filter(({ generated }) => !generated);
  return { definitions, references: withoutOverlap(candidates, written) };
}

/** Makes a function that gives one object for each target, so that later stages can compare and cache by identity. */
function createTargets(): (target: Target) => Target {
  const byObject = new Map<Target, Target>();
  const byName = new Map<string, Target>();
  return (target) => {
    let plain = byObject.get(target);
    if (plain) return plain;
    const { library, name } = target;
    const key = `${library} ${name}`;
    plain = byName.get(key) ?? { library, name };
    byName.set(key, plain);
    byObject.set(target, plain);
    return plain;
  };
}

/** What a name in prose at `offset` means, if exactly one definition in scope has it. */
export function findInProse({ parsed, mentions, lookup }: LinkedText, offset: number, name: string): Found | undefined {
  const before = sentenceAt(parsed, offset);
  const isPast = before !== undefined && offset >= before.end;
  const scope = isPast && before.delimits?.open === before.index ? before.delimits : before?.scope;
  // The declaration that the prose documents is the next one, or the one around it.
  const documented = before && !isPast ? before : parsed.sentences[(before?.index ?? -1) + 1];
  const isBound =
    documented !== undefined &&
    (mentions.bound[documented.index]?.includes(name) ?? false) &&
    !documented.names.some((declared) => declared.name === name);
  return lookup.prose(scope?.open ?? -1, offset, name, isBound);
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
