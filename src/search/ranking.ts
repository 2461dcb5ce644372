import { distance } from 'fastest-levenshtein';
import type { SearchData } from '../client/data.js';

export interface Result {
  kind: string;
  title: string;
  /** The library or guide that it is in. */
  place: string;
  /** Its statement, or the passage of prose. */
  text: string;
  href: string;
  isPlumbing: boolean;
  isDependency?: boolean | undefined;
}

/** A result with what queries are compared to, in lower case. */
interface Item extends Result {
  /** The name's last part; of a notation, its symbols alone. */
  short: string;
  /** The name with its library, after a dot. */
  full: string;
  lowerText: string;
  /** The `letterSet` of `short`. */
  letters: number;
}

const usualMost = { names: 30, passages: 10, statements: 10, misspelt: 10 };

/** Whether a query has nothing but names. */
export const isWords = (query: string): boolean =>
  query.split(/\s+/).every((word) => /^(?!_$)[\p{L}\p{N}\p{M}_'.]+$/u.test(word));

/** A function from a query to its results: names, then prose, then statements, then names that are nearly it, then plumbing. */
export function createSearch(data: SearchData): (query: string) => Result[] {
  const match = createMatcher(data);
  return (query) => [...new Set(Object.values(match(query)).flat())].sort((a, b) => remoteness(a) - remoteness(b));
}

/** The same in groups, with at most so many in each. */
export function createMatcher(data: SearchData) {
  const { names, passages } = prepare(data);
  return (typed: string, most = usualMost): Record<'byName' | 'inProse' | 'byStatement' | 'misspelt', Result[]> => {
    const query = typed.trim().replace(/\s+/g, ' ');
    if (!query) return { byName: [], inProse: [], byStatement: [], misspelt: [] };
    const lower = query.toLowerCase();
    // The longest word rules out the most.
    const words = lower.split(' ').sort((a, b) => b.length - a.length);
    const costOfText = ({ lowerText, kind }: Item) => {
      if (!hasAll(lowerText, words)) return Infinity;
      return (lowerText.includes(lower) ? 0 : 2) + (kind === 'heading' ? 0 : 1) + tieBreak(lowerText);
    };
    const byName = best(names, most.names, nameCost(query));
    const byStatement = byName.length < most.names ? best(names, most.statements, costOfText) : [];
    const misspelt = byName.length < 3 ? best(names, most.misspelt, spellingCost(lower)) : [];
    return { byName, inProse: best(passages, most.passages, costOfText), byStatement, misspelt };
  };
}

function prepare(data: SearchData): { names: Item[]; passages: Item[] } {
  const names: Item[] = [];
  const passages: Item[] = [];
  const item = (
    kind: string,
    title: string,
    place: string,
    text: string,
    href: string,
    full = '',
    isPlumbing = false,
  ): Item => {
    const short = kind === 'notation' ? symbolsOf(title) : title.slice(title.lastIndexOf('.') + 1);
    return {
      kind,
      title,
      place,
      text,
      href,
      isPlumbing,
      short: short.toLowerCase(),
      full: full.toLowerCase(),
      lowerText: text.toLowerCase(),
      letters: letterSet(short.toLowerCase()),
    };
  };
  for (const page of data) {
    const place = page.library || page.title;
    names.push(item(page.library ? 'library' : 'guide', place, '', '', page.href, `.${place}`));
    for (const [name, kind, statement, id, isPlumbing] of page.names) {
      names.push(
        item(kind, name, place, statement, `${page.href}#${id || name}`, `.${page.library}.${name}`, isPlumbing === 1),
      );
    }
    for (const each of page.isDependency ? names.slice(-page.names.length - 1) : []) each.isDependency = true;
    let section = page.title;
    for (const [id, text, isHeading] of page.passages) {
      if (isHeading) section = text;
      passages.push(item(isHeading ? 'heading' : 'text', section, place, text, `${page.href}#${id}`));
      passages.at(-1)!.isDependency = page.isDependency;
    }
  }
  return { names, passages };
}

/** `_ ++ _` and `x ++ y` both give `++`. */
function symbolsOf(pattern: string): string {
  const parts = pattern.split(' ');
  const symbols = parts.length > 1 ? parts.filter((part) => !/^(?:_|\p{L}[\d']*)$/u.test(part)) : parts;
  return symbols.join('') || pattern;
}

/** Lower is better, and Infinity is no match. */
function nameCost(query: string): (item: Item) => number {
  const lower = query.toLowerCase();
  const words = lower.split(' ');
  const [suffix, exactSuffix, symbols] = [`.${lower}`, `.${query}`, symbolsOf(lower)];
  const tier = ({ kind, title, short, full }: Item): number => {
    if (kind === 'notation') return short === symbols ? 1 : short.includes(symbols) ? 4 : Infinity;
    if (!hasAll(full, words)) return Infinity;
    if (full.endsWith(suffix)) return title === query || title.endsWith(exactSuffix) ? 0 : 1;
    if (short.startsWith(lower)) return 2;
    if (short.includes(lower)) return short.includes(`_${lower}`) ? 3 : 4;
    if (hasAll(short, words)) return 5;
    // A word that is only in the library's name would match all that the library defines.
    return words.some((word) => short.includes(word) || word.includes('.')) ? 6 : Infinity;
  };
  return (item) => tier(item) + (item.kind === 'variable' || item.kind === 'section' ? 0.5 : 0) + tieBreak(item.title);
}

/** The number of edits between the query and a name, or the start of a name. */
function spellingCost(query: string): (item: Item) => number {
  const wanted = query.slice(query.lastIndexOf('.') + 1);
  const tolerance = wanted.length < 3 || wanted.length > 60 ? -1 : wanted.length < 4 ? 1 : wanted.length < 12 ? 2 : 3;
  const sorted = (word: string) => [...word].sort().join('');
  const wantedLetters = letterSet(wanted);
  return ({ short, letters }) => {
    // Each letter that the name lacks takes an edit, which rules out most names cheaply.
    if (short.length < wanted.length - tolerance || countBits(wantedLetters & ~letters) > tolerance) return Infinity;
    const whole = short.length <= wanted.length + tolerance ? distance(wanted, short) : Infinity;
    // Two swapped letters count as two edits, but are one slip.
    if (whole <= tolerance) return sorted(short) === sorted(wanted) ? whole / 2 - 0.1 : whole;
    const start =
      wanted.length > 4 && short.length > wanted.length ? distance(wanted, short.slice(0, wanted.length)) : Infinity;
    return start < tolerance ? start + 1.5 + tieBreak(short) : Infinity;
  };
}

/** A bit for each character in the word. Characters 32 apart share one. */
function letterSet(word: string): number {
  let set = 0;
  for (let at = 0; at < word.length; at++) set |= 1 << word.charCodeAt(at);
  return set;
}

function countBits(bits: number): number {
  let count = 0;
  for (; bits !== 0; bits &= bits - 1) count++;
  return count;
}

function hasAll(text: string, words: string[]): boolean {
  for (const word of words) if (!text.includes(word)) return false;
  return true;
}

/** Among equals the shorter comes first. It is less than a half. */
function tieBreak(text: string): number {
  return Math.min(text.length, 999) / 2000;
}

/** More than any cost of a match. */
const remoteCost = 100;

/** A project's own names come before those of its dependencies, and plumbing comes last. */
export const remoteness = ({ isPlumbing, isDependency }: Result): number =>
  2 * Number(isPlumbing) + Number(isDependency ?? false);

/** The `count` cheapest items, in order. */
function best(items: Item[], count: number, costOf: (item: Item) => number): Item[] {
  if (count === 0) return [];
  const kept: { item: Item; cost: number }[] = [];
  for (const item of items) {
    const cost = costOf(item) + remoteness(item) * remoteCost;
    if (cost >= (kept[count - 1]?.cost ?? Infinity)) continue;
    const at = kept.findIndex((other) => other.cost > cost);
    kept.splice(at < 0 ? kept.length : at, 0, { item, cost });
    kept.length = Math.min(kept.length, count);
  }
  return kept.map(({ item }) => item);
}
