import type { Span } from '../source/source.js';
import { controls, modifiers, phrases } from './keywords.js';
import { groupEnd, splitOuter, type Word } from './words.js';

/** One item of `#[…]`: in `#[private(matching)]` the name is `private` and `bare` is false. */
export interface Attribute extends Span {
  name: string;
  bare: boolean;
}

/** What stands before a sentence's arguments. */
export interface Command {
  /** `Time`, `Fail` and the like. */
  controls: readonly string[];
  attributes: readonly Attribute[];
  /** `Local`, `Program` and the like. */
  modifiers: readonly string[];
  /** `Definition`, `Module Type`, `Next Obligation`, …; a tactic's first word; empty if that is not a name. */
  keyword: string;
  /** Where the keyword starts. */
  keywordStart: number;
  /** The index, among the sentence's words, of the first one after the keyword. */
  firstArgument: number;
}

/** Whether a sentence that starts with this word needs more than that word to be classified. */
export const mayBeCommand = (first: Word): boolean => /^(?:[A-Z]|#\[)/.test(first.text);

export function parseCommand(words: readonly Word[], sentenceStart: number): Command {
  const found = { controls: [] as string[], attributes: [] as Attribute[], modifiers: [] as string[] };
  let at = 0;
  // The last word is the keyword whatever it is: `Time.` may be a tactic.
  while (at < words.length - 1) {
    const { text } = words[at]!;
    if (text === '#[') {
      const end = groupEnd(words, at);
      for (const item of splitOuter(words.slice(at + 1, end - 1), ',')) {
        const [first] = item;
        if (first)
          found.attributes.push({
            name: first.text,
            bare: item.length === 1,
            start: first.start,
            end: item.at(-1)!.end,
          });
      }
      at = end;
    } else if (controls.has(text)) {
      found.controls.push(text);
      const argument = words[++at]!.kind;
      if (argument === 'string' || (argument === 'number' && text === 'Timeout')) at++;
      // A number and its unit.
      if (text === 'AllocLimit') at += 2;
    } else if (modifiers.has(text)) {
      found.modifiers.push(text);
      at++;
    } else break;
  }
  const first = words[at];
  const keyword = first?.kind === 'name' ? keywordAt(words, at) : '';
  return {
    controls: orNone(found.controls),
    attributes: orNone(found.attributes),
    modifiers: orNone(found.modifiers),
    keyword,
    keywordStart: first?.start ?? sentenceStart,
    firstArgument: at + (phrases.has(keyword) ? keyword.split(' ').length : Number(keyword !== '')),
  };
}

const none: readonly never[] = [];
/** Nearly every list is empty, and those can all be one. */
const orNone = <T>(list: readonly T[]): readonly T[] => (list.length > 0 ? list : none);

const phraseStarts = new Set([...phrases].map((phrase) => phrase.split(' ')[0]));

function keywordAt(words: readonly Word[], at: number): string {
  const first = words[at]!.text;
  if (!phraseStarts.has(first)) return first;
  const two = `${first} ${words[at + 1]?.text}`;
  return [`${two} ${words[at + 2]?.text}`, two].find((phrase) => phrases.has(phrase)) ?? first;
}

/** Whether Coq undoes the command, so that it declares, opens and closes nothing. */
export function isUndone(command: Command): boolean {
  return command.controls.includes('Fail') || command.controls.includes('Succeed');
}

/** Whether the command has a flag in either spelling: `Local` or `#[local]`. */
export function hasFlag(command: Command, modifier: 'Local' | 'Global' | 'Program'): boolean {
  const attribute = modifier.toLowerCase();
  return command.modifiers.includes(modifier) || command.attributes.some(({ name }) => name === attribute);
}
