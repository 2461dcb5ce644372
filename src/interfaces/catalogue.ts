import { append } from '../source/group.js';
import { lex } from '../syntax/lexer.js';
import { freeRoots } from './names.js';
import type { Item, Signature } from './signature.js';

/* Finds the items of a signature, and what they depend on, in a time that does not grow with the signature. */

/** An item, and where it stands in its signature. */
export interface Entry {
  item: Item;
  /** Its index in `entries`. */
  position: number;
  /** The names of the sections around it. */
  sections: readonly string[];
}

export interface Catalogue {
  /** In order. A section is followed by its members. */
  entries: Entry[];
  byName: Map<string, Entry[]>;
  /** By their first sentence. */
  settingsByText: Map<string, Entry[]>;
  /** Each notation under one of its symbols. */
  notations: Map<string, { entry: Entry; symbols: string[] }[]>;
  symbolLengths: Set<number>;
}

const catalogues = new WeakMap<readonly Item[], Catalogue>();

export function catalogueOf({ items }: Signature): Catalogue {
  let catalogue = catalogues.get(items);
  if (!catalogue) {
    catalogue = {
      entries: [],
      byName: new Map(),
      settingsByText: new Map(),
      notations: new Map(),
      symbolLengths: new Set(),
    };
    for (const item of items) addItem(catalogue, item, []);
    catalogues.set(items, catalogue);
  }
  return catalogue;
}

function addItem(catalogue: Catalogue, item: Item, sections: readonly string[]): void {
  const entry = { item, position: catalogue.entries.length, sections };
  catalogue.entries.push(entry);
  for (const name of new Set(item.names)) append(catalogue.byName, name, entry);
  if (item.kind === 'setting') addSetting(catalogue, entry);
  const section = sectionName(item);
  if (section === undefined) return;
  const inner = [...sections, section];
  for (const member of item.members!) addItem(catalogue, member, inner);
}

function addSetting({ settingsByText, notations, symbolLengths }: Catalogue, entry: Entry): void {
  append(settingsByText, entry.item.texts[0]!, entry);
  const symbols = notationOf(entry.item)
    .filter((word) => word && !isVariable(word))
    .map((symbol) => symbol.replace(/^'(.+)'$/, '$1'));
  const rivals = (symbol: string): number => notations.get(symbol)?.length ?? 0;
  const [rarest] = symbols.toSorted((a, b) => rivals(a) - rivals(b));
  if (rarest === undefined) return;
  append(notations, rarest, { entry, symbols });
  symbolLengths.add(rarest.length);
}

const sectionName = ({ sentence: { delimits } }: Item): string | undefined =>
  delimits?.kind === 'section' ? delimits.name : undefined;

/** A section is one item, unless the author has opened one of its name. Then its members count, one by one. */
export function isInView({ openSections = [] }: Signature, { item, sections }: Entry): boolean {
  return sections.every((name) => openSections.includes(name)) && !openSections.includes(sectionName(item) ?? '');
}

export function entriesInView(signature: Signature): Entry[] {
  return catalogueOf(signature).entries.filter((entry) => isInView(signature, entry));
}

export function entriesCalled(signature: Signature, name: string): Entry[] {
  return (catalogueOf(signature).byName.get(name) ?? []).filter((entry) => isInView(signature, entry));
}

/** The earlier parameters and definitions that `text`, a part of the item, mentions: itself, or through a setting. */
export function dependenciesOf(signature: Signature, { position }: Entry, text: string): string[] {
  const earlier = (name: string, end: number): Entry[] =>
    entriesCalled(signature, name).filter((entry) => entry.position < end);
  const mentioned = new Set<string>();
  const settings = new Set(notationsIn(signature, text).filter((entry) => entry.position < position));
  const mention = (names: Iterable<string>, end: number): void => {
    for (const name of names) {
      mentioned.add(name);
      for (const entry of earlier(name, end)) if (entry.item.kind === 'setting') settings.add(entry);
    }
  };
  mention(freeRoots(text), position);
  for (const setting of settings) mention(settingNames(setting.item), setting.position);

  const spellings = [...mentioned].flatMap((name) => [name, name.replace(/^Build_/, '')]);
  return [...new Set(spellings.flatMap((name) => earlier(name, position)))]
    .filter(({ item }) => item.kind !== 'setting')
    .sort((a, b) => a.position - b.position)
    .map(({ item: { names } }) => names.find((name) => mentioned.has(name)) ?? names[0]!);
}

/** The notations whose symbols all occur in the text. */
function notationsIn(signature: Signature, text: string): Entry[] {
  const { notations, symbolLengths } = catalogueOf(signature);
  const found = new Set<string>();
  for (const length of symbolLengths) {
    for (let at = 0; at + length <= text.length; at++) {
      const piece = text.slice(at, at + length);
      if (notations.has(piece)) found.add(piece);
    }
  }
  return [...found]
    .flatMap((symbol) => notations.get(symbol)!)
    .filter(({ entry, symbols }) => isInView(signature, entry) && symbols.every((symbol) => text.includes(symbol)))
    .map(({ entry }) => entry);
}

/** The names that a setting mentions. A notation's variables are not the interface's names, whatever they are called. */
export function settingNames(setting: Item): string[] {
  const variables = new Set(notationOf(setting).filter(isVariable));
  return [...freeRoots(setting.texts.join(' '))].filter((name) => !variables.has(name));
}

/** The words in the string of a `Notation` or an `Infix`. */
function notationOf({ sentence, texts }: Item): string[] {
  return /^(?:Notation|Infix)$/.test(sentence.command.keyword) && sentence.names.length === 0
    ? (/"(.*?)"/.exec(texts[0]!)?.[1]?.split(' ') ?? [])
    : [];
}

function isVariable(word: string): boolean {
  const { tokens } = lex(word);
  return word === '..' || (tokens.length === 1 && tokens.kindAt(0) === 'name');
}
