import { frameFor, type Context, type Expansion } from './expansion.js';
import {
  findItem,
  isAvailable,
  isImplementingCommand,
  isPresent,
  markPresent,
  requireDependencies,
  signaturesFor,
  takeSettings,
  type Found,
} from './implementation.js';
import { isLocal, privateSentences } from './privacy.js';
import type { Item } from './signature.js';
import { Refusal } from './types.js';

/** `Use x y From T.` The items are taken in the signature's order. */
export function use(context: Context, names: readonly string[], from: string | undefined): Expansion[] {
  const { implementation } = context;
  const repeated = names.find((name) => implementation.present.has(name));
  const found = names.map((name) => findItem(implementation, name, from, 'definition'));
  if (repeated && found[names.indexOf(repeated)]!.item.kind !== 'setting')
    throw new Refusal(`This module has "${repeated}" already. Leave it out.`);
  const position = ({ signature, item }: Found): number => signature.items.indexOf(item);
  const distinct = [...new Map(found.map((each) => [each.item, each])).values()];
  return distinct.toSorted((a, b) => position(a) - position(b)).flatMap((each) => takeOver(context, each));
}

/** `UseAll From T.` and `UseAll Available From T.` */
export function useAll(context: Context, onlyAvailable: boolean, from: string | undefined): Expansion[] {
  const { implementation, user } = context;
  return signaturesFor(implementation, from).flatMap((signature) => {
    const taken = signature.items.flatMap((item) => {
      if (!hasDefinition(item) || isPresent(implementation, item)) return [];
      if (onlyAvailable && !isAvailable(implementation, signature, item)) return [];
      // This refuses a name that two types define.
      if (item.names[0]) findItem(implementation, item.names[0], from, 'definition');
      return takeOver(context, { signature, item });
    });
    // No item follows the last settings, to bring them along. Another file's would end with their section.
    const own = signature.items.filter(({ origin }) => origin.library === user.library);
    return [...taken, { before: takeSettings(implementation, signature, own), main: [], after: [] }];
  });
}

const hasDefinition = ({ kind, constraint }: Item): boolean => kind === 'definition' || constraint !== undefined;

function takeOver(context: Context, found: Found): Expansion[] {
  const { implementation } = context;
  const { item, signature } = found;
  if (item.constraint) {
    markPresent(implementation, item);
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
  if (item.kind === 'setting' && isPresent(implementation, item)) return [];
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
  markPresent(implementation, item);
  // An instance would end with the section.
  const texts = item.texts.map((each) => (isolated && each.startsWith('Instance ') ? `#[export] ${each}` : each));
  const privates = privateSentences(parsed);
  const unshown = sentences.flatMap(({ index, stepOf, command }, at) =>
    stepOf || privates.has(index) || isLocal(command) ? at : [],
  );
  return [{ ...frame, main: texts.map((each) => [each]), unshown: new Set(unshown) }];
}
