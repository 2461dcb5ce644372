import { freeNames } from '../../interfaces/names.js';
import { wordsIn } from '../../interfaces/text.js';
import type { SymbolKind } from '../../links/types.js';
import type { Inventory, InventoryName } from '../../render/inventory.js';
import { groupBy } from '../../source/group.js';
import { parseCommand } from '../../syntax/command.js';
import { lastPart, qualifierOf } from '../../syntax/names.js';
import { outerIndexOf } from '../../syntax/words.js';

export type ChangeKind = 'removed' | 'renamed' | 'moved' | 'retyped' | 'opaque' | 'deprecated' | 'assumed' | 'added';

export interface Change {
  change: ChangeKind;
  /** In full. For one that is renamed or moved, the old name; `to` is the new one. */
  name: string;
  to?: string;
  kind: SymbolKind;
  /** The type, or the statement of what has none. */
  before?: string | undefined;
  after?: string | undefined;
  /** What a deprecation says, or what is newly assumed. */
  note?: string;
  /** Whether a client could stop compiling. */
  breaks: boolean;
}

interface Item extends InventoryName {
  library: string;
  full: string;
}

/** What differs between two interfaces, in the order of the old one and then of the new. */
export function compareInventories(old: Pick<Inventory, 'libraries'>, now: Pick<Inventory, 'libraries'>): Change[] {
  const [before, after] = [itemsOf(old), itemsOf(now)];
  const added = [...after].flatMap(([key, item]) => (before.has(key) ? [] : item));
  const removed = [...before].flatMap(([key, item]) => (after.has(key) ? [] : item));
  // An old name that only stands for a new one still works.
  const forwarded = [...before].flatMap(([key, item]) =>
    after.has(key) && isForwarded(item, after.get(key)!) ? item : [],
  );
  const successors = findSuccessors([...removed, ...forwarded], added);
  for (const [key, item] of before) {
    const target =
      forwarded.includes(item) &&
      /:=\s*@?([^\s()]+?)\s*(?:\(only parsing\))?\s*\.$/.exec(after.get(key)!.statement ?? '')?.[1];
    const [named, rival] = target ? added.filter(({ full }) => `.${full}`.endsWith(`.${target}`)) : [];
    // Its type may differ only in other names that are renamed with it.
    if (named && !rival) successors.set(item, named);
  }
  const taken = new Set(successors.values());

  const changes = [...before].flatMap(([key, item]): Change[] => {
    const { full: name, kind } = item;
    const [same, successor] = [after.get(key), successors.get(item)];
    const change = successor && (lastPart(successor.name) === lastPart(item.name) ? 'moved' : 'renamed');
    const gone: Change[] = change ? [{ change, name, to: successor.full, kind, breaks: !same }] : [];
    if (same) return [...gone, ...changesOf(item, same)];
    return successor
      ? [...gone, ...changesOf(item, successor)]
      : [{ change: 'removed', name, kind, before: textOf(item), breaks: true }];
  });
  const additions = added.flatMap((item): Change[] => {
    const { full: name, kind, assumed } = item;
    if (taken.has(item)) return [];
    const own: Change = { change: 'added', name, kind, after: textOf(item), breaks: false };
    return assumed ? [own, { change: 'assumed', name, kind, note: assumed, breaks: false }] : [own];
  });
  return [...changes, ...additions, ...hiddenAssumptions(old, now)];
}

/** A library is an item too. Notations of one pattern are told apart by their anchors. Plumbing follows what it is of. */
function itemsOf({ libraries }: Pick<Inventory, 'libraries'>): Map<string, Item> {
  const items = new Map<string, Item>();
  for (const { name: library, names } of libraries) {
    items.set(library, { name: library, kind: 'library', library: '', full: library });
    for (const each of names.filter(({ plumbing }) => !plumbing)) {
      const space = each.kind === 'notation' ? each.anchor : /^(?:tactic|module)/.exec(each.kind)?.[0];
      items.set(`${library} ${each.name} ${space ?? ''}`, { ...each, library, full: `${library}.${each.name}` });
    }
  }
  return items;
}

const textOf = ({ type, statement }: Item): string | undefined => type ?? statement;

const isForwarded = (old: Item, now: Item): boolean => old.kind !== 'abbreviation' && now.kind === 'abbreviation';

function changesOf(old: Item, now: Item): Change[] {
  const { full: name, kind } = old;
  const changes: Change[] = [];
  if (!isForwarded(old, now) && differInType(old, now))
    changes.push({ change: 'retyped', name, kind, before: textOf(old), after: textOf(now), breaks: true });
  if (now.opaque && !old.opaque) changes.push({ change: 'opaque', name, kind, breaks: true });
  if (now.deprecated !== undefined && old.deprecated === undefined)
    changes.push({ change: 'deprecated', name, kind, note: now.deprecated, breaks: false });
  const further = old.restsOn ? (now.restsOn?.filter((each) => !old.restsOn!.includes(each)) ?? []) : [];
  const note = now.assumed && !old.assumed ? now.assumed : further.length > 0 && `rests on ${further.join(', ')}`;
  if (note) changes.push({ change: 'assumed', name, kind, note, breaks: false });
  return changes;
}

/** What only one side has a type for cannot be compared. */
function differInType(old: Item, now: Item): boolean {
  if (old.shape && now.shape) return old.shape !== now.shape || mentionOthers(old.mentions ?? [], now.mentions ?? []);
  if (old.type !== undefined && now.type !== undefined) return withoutLayout(old.type) !== withoutLayout(now.type);
  const [before, after] = [statedBy(old), statedBy(now)];
  return before !== undefined && after !== undefined && before !== after;
}

/** Whether a name is qualified on both sides, and so that it cannot be the same. */
function mentionOthers(old: readonly string[], now: readonly string[]): boolean {
  const fits = (a: string, b: string): boolean => `.${a}`.endsWith(`.${b}`) || `.${b}`.endsWith(`.${a}`);
  return old.some((name) => {
    const namesakes = now.filter((other) => lastPart(other) === lastPart(name));
    return namesakes.length > 0 && !namesakes.some((other) => fits(name, other));
  });
}

/** What a statement says after its name, without a definition's body. A tactic or a module states nothing. */
function statedBy({ statement, kind, name }: Item): string | undefined {
  if (statement === undefined || /^(?:tactic|module|library)/.test(kind)) return undefined;
  const all = wordsIn(statement);
  const words = /^(?:constructor|projection|method)$/.test(kind) ? all : all.slice(parseCommand(all, 0).firstArgument);
  const body = /^(?:definition|instance|lemma)$/.test(kind) ? outerIndexOf(words, ':=') : -1;
  const kept = words.slice(words[0]?.text === lastPart(name) ? 1 : 0, body < 0 ? undefined : body);
  const text = kept.map((word) => word.text).join(' ');
  // The keyword makes its binders known for what they are.
  return withoutLayout(
    `Lemma _ ${kind === 'notation' ? `${statementVariables(statement)} : ${text.replace(/^"[^"]*"/, '')}` : text}`,
  );
}

const statementVariables = (statement: string): string =>
  (/"([^"]*)"/.exec(statement)?.[1] ?? '')
    .split(/\s+/)
    .filter((item) => /^\p{L}[\p{L}\p{N}_']*$/u.test(item))
    .join(' ');

/** Its words, with a number for each bound name. */
function withoutLayout(text: string): string {
  const free = freeNames(text);
  const numbers = new Map<string, number>();
  return wordsIn(text)
    .filter(({ kind }) => kind !== 'period')
    .map(({ kind, text: word }) => {
      if (kind !== 'name' || free.has(word) || /^(?:forall|exists|fun|let|in|match|with|end)$/.test(word)) return word;
      if (!numbers.has(word)) numbers.set(word, numbers.size);
      return `#${numbers.get(word)}`;
    })
    .join(' ');
}

/** Pairs what is gone with what is new: first by name and type, then by type where nothing else could be meant. */
function findSuccessors(gone: readonly Item[], added: readonly Item[]): Map<Item, Item> {
  const typeOf = (item: Item): string | undefined =>
    item.shape ?? (item.type && withoutLayout(item.type)) ?? statedBy(item);
  const keys: ((item: Item) => string | undefined)[] = [
    (item) => `${item.name} ${item.kind} ${typeOf(item)}`,
    (item) => `${lastPart(item.name)} ${item.kind} ${typeOf(item)}`,
    // Many definitions share a type, but few lemmas do.
    (item) => typeOf(item) && `${item.library} ${qualifierOf(item.name)} ${item.kind} ${typeOf(item)}`,
    (item) => (item.kind === 'lemma' ? typeOf(item) : undefined),
  ];
  const successors = new Map<Item, Item>();
  for (const keyOf of keys) {
    const taken = new Set(successors.values());
    const candidates = groupBy(
      added.filter((item) => !taken.has(item)),
      keyOf,
    );
    for (const [key, [only, rival]] of groupBy(
      gone.filter((item) => !successors.has(item)),
      keyOf,
    )) {
      const fitting = candidates.get(key);
      if (key !== undefined && !rival && fitting?.length === 1) successors.set(only!, fitting[0]!);
    }
  }
  return successors;
}

function hiddenAssumptions(old: Pick<Inventory, 'libraries'>, now: Pick<Inventory, 'libraries'>): Change[] {
  const counts = new Map(old.libraries.map(({ name, hiddenAssumptions }) => [name, hiddenAssumptions]));
  return now.libraries.flatMap(({ name, hiddenAssumptions = 0 }): Change | [] => {
    const more = hiddenAssumptions - (counts.get(name) ?? 0);
    return more > 0
      ? { change: 'assumed', name, kind: 'library', note: `${more} more, with no public name`, breaks: false }
      : [];
  });
}
