import { didYouMean } from '../source/suggest.js';
import { lex } from '../syntax/lexer.js';
import type { Sentence } from '../syntax/outline.js';
import { foreignContext, withoutLocality } from './foreign.js';
import type { Item, Signature } from './signature.js';
import { freeRoots } from './names.js';
import { Refusal, type Library, type Surroundings } from './types.js';

/** A module that is being written against some signatures, and how far it has come. */
export interface Implementation {
  /** What qualifies its members, inside it. */
  name: string;
  signatures: Signature[];
  /** The types that it is ascribed and the project does not define. */
  unknownTypes: string[];
  /** What it has declared or taken over so far. */
  present: Set<string>;
  taken: Set<Item['sentence']>;
  /** It includes a module whose members are not known, so any name may be present. */
  includesUnknown: boolean;
}

export function isImplementingCommand({ command, stepOf }: Sentence): boolean {
  return !stepOf && (command.modifiers.includes('Provide') || /^(?:Use|UseAll|Prove)$/.test(command.keyword));
}

const quoted = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(', ');

/** The signatures that `From type` selects; all of them if there is no `From`. */
export function signaturesFor(implementation: Implementation, from: string | undefined): Signature[] {
  const { signatures, unknownTypes } = implementation;
  const agrees = (name: string): boolean =>
    from === undefined || `.${name}`.endsWith(`.${from}`) || `.${from}`.endsWith(`.${name}`);
  const chosen = signatures.filter(({ name }) => agrees(name));
  if (chosen.length > 0) return chosen;
  const unknown = unknownTypes.find(agrees);
  if (unknown)
    throw new Refusal(
      `"${unknown}" is not a module type of this project, so its text is not at hand. Write the declaration out.`,
    );
  throw new Refusal(
    `This module is not ascribed "${from}". Its types are ${quoted(signatures.map(({ name }) => name))}.`,
  );
}

export interface Found {
  signature: Signature;
  item: Item;
}

/** The item with that name; of the `wanted` kind, if the signatures give a choice. */
export function findItem(
  implementation: Implementation,
  name: string,
  from: string | undefined,
  wanted: Item['kind'],
): Found {
  const signatures = signaturesFor(implementation, from);
  const all = signatures.flatMap((signature) =>
    signature.items.filter(({ names }) => names.includes(name)).map((item) => ({ signature, item })),
  );
  const found = all.some(({ item }) => item.kind === wanted) ? all.filter(({ item }) => item.kind === wanted) : all;
  if (found.length === 0) {
    const known = signatures.flatMap(({ items }) => items.flatMap(({ names }) => names));
    throw new Refusal(
      `There is no "${name}" in ${quoted(signatures.map((signature) => signature.name))}.${didYouMean(name, known)}`,
    );
  }
  if (
    wanted === 'definition' &&
    found.some(({ item }) => item.sentence !== found[0]!.item.sentence && item.kind === wanted)
  ) {
    const types = found.map(({ signature }) => signature.name);
    throw new Refusal(`"${name}" is defined by ${quoted(types)}. Say which is meant: Use ${name} From ${types[0]}.`);
  }
  return found[0]!;
}

export function isPresent({ present, taken }: Implementation, { names, sentence, kind }: Item): boolean {
  return names.some((name) => present.has(name)) || (kind !== 'parameter' && taken.has(sentence));
}

export function markPresent({ present, taken }: Implementation, item: Item): void {
  for (const name of item.names) present.add(name);
  taken.add(item.sentence);
}

/** The earlier parameters and definitions that `text`, a part of the item, mentions: itself, or through a setting. */
function dependenciesOf({ signature, item }: Found, text: string): string[] {
  const mentioned = freeRoots(text);
  const earlier = signature.items.slice(0, signature.items.indexOf(item));
  for (const setting of earlier.toReversed()) {
    if (
      setting.kind !== 'setting' ||
      !(setting.names.some((name) => mentioned.has(name)) || usesNotation(text, setting))
    )
      continue;
    for (const name of settingNames(setting)) mentioned.add(name);
  }
  const needed = earlier.filter(
    ({ kind, names }) =>
      kind !== 'setting' && names.some((name) => mentioned.has(name) || mentioned.has(`Build_${name}`)),
  );
  return needed.map(({ names }) => names.find((name) => mentioned.has(name)) ?? names[0]!);
}

/** A notation's variables are not the interface's names, whatever they are called. */
function settingNames(setting: Item): string[] {
  const variables = new Set(notationOf(setting).filter(isVariable));
  return [...freeRoots(setting.texts.join(' '))].filter((name) => !variables.has(name));
}

function notationOf({ sentence, texts }: Item): string[] {
  return /^(?:Notation|Infix)$/.test(sentence.command.keyword) && sentence.names.length === 0
    ? (/"(.*?)"/.exec(texts[0]!)?.[1]?.split(' ') ?? [])
    : [];
}

const isVariable = (word: string): boolean =>
  word === '..' || (lex(word).tokens.length === 1 && lex(word).tokens[0]!.kind === 'name');

function usesNotation(text: string, setting: Item): boolean {
  const symbols = notationOf(setting).filter((word) => word && !isVariable(word));
  return symbols.length > 0 && symbols.every((symbol) => text.includes(symbol.replace(/^'(.+)'$/, '$1')));
}

function missingFor(implementation: Implementation, found: Found, text: string): string[] {
  return implementation.includesUnknown
    ? []
    : dependenciesOf(found, text).filter((name) => !implementation.present.has(name));
}

export function requireDependencies(implementation: Implementation, found: Found, text: string): void {
  const missing = missingFor(implementation, found, text);
  if (missing.length === 0) return;
  const [subject = found.item.texts[0]] = found.item.names;
  throw new Refusal(
    `"${subject}" needs ${quoted(missing)}, which this module does not have yet. Provide, Prove or Use that first.`,
  );
}

/** What must run before an item's text, so that it is read as in its signature. `isolated` text needs a section. */
export interface Preamble {
  texts: string[];
  isolated: boolean;
}

export function preambleFor(
  implementation: Implementation,
  found: Found,
  text: string,
  user: Library,
  at: Sentence,
  surroundings: Surroundings,
): Preamble {
  const { signature, item } = found;
  const own = new Set(signature.items.flatMap(({ names }) => names));
  const mentioned = new Set([...freeRoots(text)].filter((name) => !own.has(name)));
  // A module of one sentence has no inside to hold them.
  const foreign =
    item.sentence.module && !item.sentence.delimits ? [] : foreignContext(item, user, at, mentioned, surroundings);
  const earlier = signature.items.slice(0, signature.items.indexOf(item));
  if (foreign.length === 0) return { texts: takeSettings(implementation, signature, earlier), isolated: false };
  const settings = dueSettings(implementation, signature, earlier);
  // These outlast the section, and may not be said twice.
  for (const setting of settings) {
    if (/Coercion|Canonical|Scheme|Universe|Constraint/.test(setting.sentence.command.keyword))
      markPresent(implementation, setting);
  }
  // The other file's imports could shadow the module's own members.
  const modules = new Set(signature.items.filter(({ sentence }) => sentence.module).flatMap(({ names }) => names));
  const members = dependenciesOf(found, text).filter((name) => !modules.has(name) && implementation.present.has(name));
  const aliases = members.map((name) => `Notation ${name} := ${implementation.name}.${name} (only parsing).`);
  return {
    texts: [...foreign, ...aliases, ...settings.flatMap(({ texts }) => texts.map(withoutLocality))],
    isolated: true,
  };
}

function dueSettings(implementation: Implementation, signature: Signature, items: readonly Item[]): Item[] {
  return items.filter(
    (item) =>
      item.kind === 'setting' && !isPresent(implementation, item) && isAvailable(implementation, signature, item),
  );
}

/** The texts of the settings among `items` that the module lacks and can have by now. It then has them. */
export function takeSettings(implementation: Implementation, signature: Signature, items: readonly Item[]): string[] {
  const settings = dueSettings(implementation, signature, items);
  for (const setting of settings) markPresent(implementation, setting);
  return settings.flatMap(({ texts }) => texts);
}

// Each command asks again about every setting that still waits.
const knownDependencies = new WeakMap<Item, string[]>();

export function isAvailable(implementation: Implementation, signature: Signature, item: Item): boolean {
  if (!knownDependencies.has(item)) {
    const text = item.kind === 'setting' ? settingNames(item).join(' ') : item.texts.join(' ');
    knownDependencies.set(item, dependenciesOf({ signature, item }, text));
  }
  return knownDependencies.get(item)!.every((name) => implementation.present.has(name));
}
