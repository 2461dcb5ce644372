// Reads Coq's answers to `Locate`.
import { freeNames } from '../interfaces/names.js';
import { wordsIn } from '../interfaces/text.js';
import { notationName } from '../links/notations.js';
import type { Referent } from '../pretty/types.js';
import { groupEnd, stringValue } from '../syntax/words.js';
import { isName, type BinderPlace } from './bound.js';

type GlobalKind = Extract<Referent, { library: string }>['kind'];

/** A section's variable has no full name. */
export type Located = { kind: GlobalKind; fullName: string } | { kind: 'binder' };

const kinds: Record<string, GlobalKind> = {
  Constant: 'definition',
  Symbol: 'definition',
  Inductive: 'inductive',
  CoInductive: 'inductive',
  Constructor: 'constructor',
  Notation: 'abbreviation',
  Abbreviation: 'abbreviation',
};

/** Coq lists all that ends in the name. What the name means comes first, and needs no longer one. */
export function readLocated(name: string, answer: string): Located | undefined {
  const [, word = '', fullName = '', shorter] =
    /^(\w+)\s+(\S+)(?:\s+\(shorter name to refer to it in current context is\s+([^\s)]+))?/.exec(answer) ?? [];
  if (shorter !== undefined && !`.${name}`.endsWith(`.${shorter}`)) return undefined;
  if (word === 'Variable') return { kind: 'binder' };
  return Object.hasOwn(kinds, word) ? { kind: kinds[word]!, fullName } : undefined;
}

/** One meaning of a notation that Coq may print. */
export interface Notation {
  referent: Referent;
  /** Those that every use of it shows. */
  symbols: string[];
  binders: BinderPlace[];
}

/** The files of a project share most of their notations. */
const known = new Map<string, Notation[]>();

export function readNotations(answer: string): Notation[] {
  return answer.split(/(?<=^|\s)Notation(?=\s+")/).flatMap((entry) => {
    if (!known.has(entry)) known.set(entry, readNotation(entry));
    return known.get(entry)!;
  });
}

function readNotation(entry: string): Notation[] {
  const words = wordsIn(entry);
  if (words[0]?.kind !== 'string' || words[1]?.text !== ':=' || !words[2] || /\(only parsing\)/.test(entry)) return [];
  const bodyEnd = words[2].text === '(' ? groupEnd(words, 2) : 3;
  const scope = words[bodyEnd]?.text === ':' ? words.slice(bodyEnd, bodyEnd + 2) : [];
  const free = freeNames(entry.slice(words[2].start, words[bodyEnd - 1]!.end));
  const used = new Set(words.slice(2, bodyEnd).map(({ text }) => text));
  const items = stringValue(words[0]).trim().split(/\s+/);
  const symbolAt = (at: number): string | undefined =>
    items[at] === undefined || isName(items[at]) ? undefined : items[at].replace(/^'(.+)'$/, '$1');
  const isInList = (at: number): boolean => [at - 1, at, at + 1].some((near) => items[near] === '..');
  const binders = items.flatMap((item, at) =>
    isName(item) && used.has(item) && !free.has(item) && !isInList(at)
      ? { before: symbolAt(at - 1), after: symbolAt(at + 1) }
      : [],
  );
  return [
    {
      referent: { kind: 'notation', name: notationName('Notation', [words[0], words[1], words[2], ...scope]) },
      symbols: items.flatMap((_, at) => (isInList(at) ? [] : (symbolAt(at) ?? []))),
      binders,
    },
  ];
}
