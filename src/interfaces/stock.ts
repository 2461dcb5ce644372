import { append } from '../source/group.js';
import { lastAtOrBefore } from '../source/position.js';
import type { Sentence } from '../syntax/outline.js';
import { catalogueOf, dependenciesOf, isInView, settingNames, type Catalogue, type Entry } from './catalogue.js';
import { hasDefinition, type Item, type Signature } from './signature.js';

/** What a module has so far, and what of its signatures it can have next. Change it only through this file. */
export interface Stock {
  /** What it has declared or taken over. */
  names: Set<string>;
  taken: Set<Sentence>;
  /** It includes a module whose members are not known, so any name may be present. */
  includesUnknown: boolean;
  queues: Map<Catalogue, Record<'settings' | 'definitions', Queue>>;
  /** The entries that are out of their queue until a name is there, or until a section (`Section S`) is open. */
  waiting: Map<string, { queue: Queue; entry: Entry }[]>;
  /** During `tentatively`: how to take each change back. */
  undo?: (() => void)[] | undefined;
}

/** The entries that are not known to be present or to wait. The earliest is last. */
type Queue = Entry[];

export function emptyStock(): Stock {
  return { names: new Set(), taken: new Set(), includesUnknown: false, queues: new Map(), waiting: new Map() };
}

/** Runs `change`, and takes its changes back if it throws, or unless they are to be kept. */
export function tentatively<T>(stock: Stock, keep: boolean, change: () => T): T {
  const undo: (() => void)[] = (stock.undo = []);
  try {
    const result = change();
    if (keep) undo.length = 0;
    return result;
  } finally {
    stock.undo = undefined;
    for (const step of undo.reverse()) step();
  }
}

function add<T>({ undo }: Stock, set: Set<T>, value: T): void {
  if (set.has(value)) return;
  set.add(value);
  undo?.push(() => set.delete(value));
}

export function addName(stock: Stock, name: string): void {
  add(stock, stock.names, name);
  wake(stock, name);
}

export function addItem(stock: Stock, { names, sentence }: Item): void {
  for (const name of names) addName(stock, name);
  add(stock, stock.taken, sentence);
}

export function hasItem(stock: Stock, { names, sentence, kind }: Item): boolean {
  return names.some((name) => stock.names.has(name)) || (kind !== 'parameter' && stock.taken.has(sentence));
}

function enqueue(queue: Queue, entry: Entry): void {
  queue.splice(lastAtOrBefore(queue, -entry.position, ({ position }) => -position) + 1, 0, entry);
}

function wake({ waiting }: Stock, reason: string): void {
  for (const { queue, entry } of waiting.get(reason)?.reverse() ?? []) enqueue(queue, entry);
  waiting.delete(reason);
}

/**
 * The settings or definitions before the position `end` that the module lacks and has all dependencies of, in order.
 * Each is judged when its turn comes, so taking one can make a later one available.
 */
export function* available(
  stock: Stock,
  signature: Signature,
  kind: 'settings' | 'definitions',
  end = Infinity,
): Generator<Entry> {
  const queue = queuesOf(stock, signature)[kind];
  for (const name of signature.openSections ?? []) wake(stock, `Section ${name}`);
  const offered: Entry[] = [];
  try {
    for (let last = -1; (queue.at(-1)?.position ?? end) < end;) {
      const entry = queue.pop()!;
      if (hasItem(stock, entry.item)) {
        stock.undo?.push(() => enqueue(queue, entry));
        continue;
      }
      const obstacle = obstacleTo(stock, signature, entry);
      if (obstacle !== undefined) {
        append(stock.waiting, obstacle, { queue, entry });
        continue;
      }
      offered.push(entry);
      if (entry.position > last && isInView(signature, entry)) yield entry;
      last = Math.max(last, entry.position);
    }
  } finally {
    // The caller need not have taken them.
    for (const entry of offered.reverse()) enqueue(queue, entry);
  }
}

function queuesOf({ queues }: Stock, signature: Signature): Record<'settings' | 'definitions', Queue> {
  const catalogue = catalogueOf(signature);
  if (!queues.has(catalogue)) {
    const latestFirst = catalogue.entries.toReversed();
    queues.set(catalogue, {
      settings: latestFirst.filter(({ item }) => item.kind === 'setting'),
      definitions: latestFirst.filter(({ item }) => hasDefinition(item)),
    });
  }
  return queues.get(catalogue)!;
}

// An entry is asked about again each time that one of them arrives.
const knownDependencies = new WeakMap<Entry, string[]>();

/** What the entry must wait for, as a key of `waiting`. */
function obstacleTo(stock: Stock, signature: Signature, entry: Entry): string | undefined {
  const { item, sections } = entry;
  const closed = sections.find((name) => !signature.openSections?.includes(name));
  if (closed !== undefined) return `Section ${closed}`;
  if (!isInView(signature, entry)) return undefined;
  if (!knownDependencies.has(entry)) {
    const words = item.kind === 'setting' ? settingNames(item) : item.texts;
    knownDependencies.set(entry, dependenciesOf(signature, entry, words.join(' ')));
  }
  return knownDependencies.get(entry)!.findLast((name) => !stock.names.has(name));
}
