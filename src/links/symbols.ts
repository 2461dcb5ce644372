import type { Span } from '../source/source.js';
import { sentenceAt, type ParsedFile } from '../syntax/outline.js';
import { createUncitedResolver, type CitedUse } from './alike.js';
import type { Mentions } from './declarations.js';
import { linkTactics } from './tactics.js';
import type {
  Definition,
  ExampleScope,
  FileSymbols,
  Found,
  LinkedFile,
  Meaning,
  NameLookup,
  Reference,
  Target,
} from './types.js';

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
  const meaningOf = (use: number): Meaning | undefined => {
    const [list, index] = [uses![use * 4 + 2]!, uses![use * 4 + 3]!];
    if (list === 0) return linked.meanings[index];
    const target = (list === 1 ? linked.definitions : binders)[index];
    return target && { target, kind: target.kind };
  };
  const addMeaning = (start: number, end: number, meaning: Meaning | undefined): void => {
    if (!meaning) return;
    const { target, through } = meaning;
    const kind = (target as Partial<Definition>).kind ?? meaning.kind;
    const reference: Reference = { start, end, target: plain(target), kind };
    if (through) reference.through = plain(through);
    candidates.push(reference);
  };
  const citedUses = (uses: readonly number[]): CitedUse[] => {
    const cited: CitedUse[] = [];
    for (let at = 0; at < uses.length; at += 4) {
      const meaning = meaningOf(at / 4);
      if (meaning) cited.push({ start: uses[at]!, end: uses[at + 1]!, ...meaning });
    }
    return cited;
  };
  if (uses) {
    for (let at = 0; at < uses.length; at += 4) addMeaning(uses[at]!, uses[at + 1]!, meaningOf(at / 4));
    linkTactics(parsed, lookup, add);
    const resolve = createUncitedResolver(parsed, lookup, () => citedUses(uses));
    for (const name of mentions.uncited) addMeaning(name.start, name.end, resolve(name));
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
export function findInProse(
  { parsed, mentions, lookup }: LinkedText,
  offset: number,
  name: string,
  example?: ExampleScope,
): Found | undefined {
  const before = sentenceAt(parsed, offset);
  const isPast = before !== undefined && offset >= before.end;
  const scope = isPast && before.delimits?.open === before.index ? before.delimits : before?.scope;
  if (example) return lookup.prose(scope?.open ?? -1, offset, name, false, example);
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
