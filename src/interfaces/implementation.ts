import { didYouMean } from '../source/suggest.js';
import type { Sentence } from '../syntax/outline.js';
import { dependenciesOf, entriesCalled, entriesInView, type Entry } from './catalogue.js';
import type { Item, Signature } from './signature.js';
import type { Stock } from './stock.js';
import { Refusal } from './types.js';

/** A module that is being written against some signatures, and how far it has come. */
export interface Implementation {
  /** What qualifies its members, inside it. */
  name: string;
  signatures: Signature[];
  /** The types that it is ascribed and the project does not define. */
  unknownTypes: string[];
  stock: Stock;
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

export interface Found extends Entry {
  signature: Signature;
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
    entriesCalled(signature, name).map((entry) => ({ ...entry, signature })),
  );
  const found = all.some(({ item }) => item.kind === wanted) ? all.filter(({ item }) => item.kind === wanted) : all;
  if (found.length === 0) {
    const known = signatures.flatMap(entriesInView).flatMap(({ item }) => item.names);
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

/** Refuses an item if the module lacks something that `text`, a part of that item, needs. */
export function requireDependencies({ stock }: Implementation, found: Found, text: string): void {
  if (stock.includesUnknown) return;
  const missing = dependenciesOf(found.signature, found, text).filter((name) => !stock.names.has(name));
  if (missing.length === 0) return;
  const [subject = found.item.texts[0]] = found.item.names;
  throw new Refusal(
    `"${subject}" needs ${quoted(missing)}, which this module does not have yet. Provide, Prove or Use that first.`,
  );
}
