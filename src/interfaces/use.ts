import { entriesInView } from './catalogue.js';
import { frameFor, takeSettings, type Context, type Expansion } from './expansion.js';
import { findItem, isImplementingCommand, requireDependencies, signaturesFor, type Found } from './implementation.js';
import { lookupOf } from './lookup.js';
import { isLocal } from './privacy.js';
import { hasDefinition } from './signature.js';
import { addItem, available, hasItem } from './stock.js';
import { Refusal } from './types.js';

/** `Use x y From T.` The items are taken in the signature's order. */
export function use(context: Context, names: readonly string[], from: string | undefined): Expansion[] {
  const { implementation } = context;
  const found = names.map((name) => findItem(implementation, name, from, 'definition'));
  const repeated = names.find((name, at) => implementation.stock.names.has(name) && found[at]!.item.kind !== 'setting');
  if (repeated) throw new Refusal(`This module has "${repeated}" already. Leave it out.`);
  const distinct = [...new Map(found.map((each) => [each.item, each])).values()];
  return distinct.sort((a, b) => a.position - b.position).flatMap((each) => takeOver(context, each));
}

/** `UseAll From T.` and `UseAll Available From T.` */
export function useAll(context: Context, onlyAvailable: boolean, from: string | undefined): Expansion[] {
  const { implementation, user } = context;
  const { stock } = implementation;
  return signaturesFor(implementation, from).flatMap((signature) => {
    const expansions: Expansion[] = [];
    for (const entry of onlyAvailable ? available(stock, signature, 'definitions') : entriesInView(signature)) {
      const { item } = entry;
      if (!hasDefinition(item) || hasItem(stock, item)) continue;
      // This refuses a name that two types define.
      if (item.names[0]) findItem(implementation, item.names[0], from, 'definition');
      expansions.push(...takeOver(context, { ...entry, signature }));
    }
    // No item follows the last settings, to bring them along. Another file's would end with their section.
    const settings = [...available(stock, signature, 'settings')]
      .map(({ item }) => item)
      .filter(({ origin }) => origin.library === user.library);
    return [...expansions, { before: takeSettings(implementation, settings), main: [], after: [] }];
  });
}

function takeOver(context: Context, found: Found): Expansion[] {
  const { implementation } = context;
  const { item, signature } = found;
  if (item.constraint) {
    addItem(implementation.stock, item);
    return [{ before: [], main: [[item.constraint]], after: [] }];
  }
  if (item.kind === 'parameter') {
    const { keyword } = item.sentence.command;
    throw new Refusal(
      item.members
        ? `${keyword} ${item.sentence.names[0]!.name} of ${signature.name} has parameters or axioms, so it cannot be taken whole. ` +
            'Open one of that name here, and Provide, Prove or Use its members inside.'
        : `"${item.names[0]}" has no definition in ${signature.name} to use. Provide or Prove it.`,
    );
  }
  // A setting may have come along with an earlier item.
  if (item.kind === 'setting' && hasItem(implementation.stock, item)) return [];
  const { parsed } = item.origin;
  const sentences = parsed.sentences.slice(item.sentence.index, item.sentence.index + item.texts.length);
  if (sentences.some(isImplementingCommand)) {
    throw new Refusal(
      `"${item.names[0]}" is itself written with Use, Provide or Prove in ${signature.name}, so its text cannot be copied. Write it out.`,
    );
  }
  const text = item.texts.join(' ');
  requireDependencies(implementation, found, text);
  const { isolated, ...frame } = frameFor(context, found, text);
  addItem(implementation.stock, item);
  // An instance would end with the section.
  const texts = item.texts.map((each) => (isolated && each.startsWith('Instance ') ? `#[export] ${each}` : each));
  const { privates } = lookupOf(parsed);
  const unshown = sentences.flatMap(({ index, stepOf, command }, at) =>
    stepOf || privates.has(index) || isLocal(command) ? at : [],
  );
  return [{ ...frame, main: texts.map((each) => [each]), unshown: new Set(unshown) }];
}
