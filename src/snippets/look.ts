// The options of a block that only a paper has, and the attributes that are another tool's.
import type { Span } from '../source/source.js';
import { dottedFlagEnd } from '../syntax/markup/display-flags.js';
import { parseExampleOptions, type Display, type ExampleOptions } from '../syntax/markup/example-options.js';

export interface Look {
  /** In the host's own markup. The span lies in the text of the options. */
  caption?: Span & { text: string };
  label?: string;
  /** The number of the first line, if the lines are numbered. */
  firstNumber?: number;
  /** Printing rules apply. */
  printing?: boolean;
  /** On a slide, each answer is a step. */
  steps?: boolean;
  /** Beamer's specification of the slides that show it, such as `2-`. */
  overlay?: string;
}

/** One option as it is written: a word, perhaps with a value. */
export interface Item extends Span {
  text: string;
  key: string;
  /** Without its quotes or braces. */
  value?: Span & { text: string };
}

export const lookOptions = ['caption', 'label', 'numbers', 'printing', 'steps'];

/** The offset after the brace that closes the one at `open`, or -1. */
function braceEnd(text: string, open: number): number {
  for (let at = open, depth = 0; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === '{') depth++;
    else if (text[at] === '}' && --depth === 0) return at + 1;
  }
  return -1;
}

export function splitItems(text: string): Item[] {
  const items: Item[] = [];
  const search = /(\[[^\][]*\]|[^\s,=]+|=)(\s*=\s*)?/g;
  const plainValue = /"[^"]*"|'[^']*'(?![^\s,])|\[[^\][]*\]|[^\s,]*/y;
  for (let match; (match = search.exec(text));) {
    const flagEnd = dottedFlagEnd(text, match.index);
    let end = flagEnd ?? search.lastIndex;
    let value: Item['value'];
    if (match[2] && flagEnd === undefined) {
      const start = (plainValue.lastIndex = end);
      end = text[start] === '{' ? braceEnd(text, start) : -1;
      if (end < 0) end = start + plainValue.exec(text)![0].length;
      const mark = Number(/^(?:\{[^]*\}|"[^]*"|'[^]*')$/.test(text.slice(start, end)));
      value = { start: start + mark, end: end - mark, text: text.slice(start + mark, end - mark) };
    }
    items.push({ start: match.index, end, text: text.slice(match.index, end), key: match[1]!, value });
    search.lastIndex = end;
  }
  return items;
}

/** Reads the options of a block. `foreign` are the items that `isForeign` leaves to another tool. */
export function parseBlockOptions(
  text: string,
  { usual, isForeign }: { usual?: Display | undefined; isForeign?: (item: Item) => boolean } = {},
): { options: ExampleOptions; look: Look; foreign: Item[] } | { problem: string } {
  const look: Look = {};
  const foreign: Item[] = [];
  let rest = '';
  for (const item of splitItems(text)) {
    if (isForeign?.(item)) foreign.push(item);
    else if (lookOptions.includes(item.key)) {
      const problem = readLook(item, look);
      if (problem) return { problem };
    } else continue;
    rest += text.slice(rest.length, item.start) + ' '.repeat(item.text.length);
  }
  const parsed = parseExampleOptions(rest + text.slice(rest.length), usual, lookOptions);
  return 'problem' in parsed ? parsed : { ...parsed, look, foreign };
}

function readLook({ key, value }: Item, look: Look): string | undefined {
  if (key === 'printing' || key === 'steps') {
    look[key] = true;
    return value && `The option "${key}" takes no value.`;
  }
  if (key === 'numbers') {
    look.firstNumber = Number(value?.text ?? 1);
    return /^\d{1,6}$/.test(value?.text ?? '1') ? undefined : 'Write "numbers", or numbers=N to count from N.';
  }
  if (key === 'caption') {
    look.caption = value;
    return value?.text.trim() ? undefined : 'The option "caption" needs a text: write caption={TEXT}.';
  }
  look.label = value?.text;
  const isName = /^[\p{L}\p{N}_:./+'-]+$/u.test(value?.text ?? '');
  return isName ? undefined : 'The option "label" needs a name of letters, digits and _ : . / + -: write label=NAME.';
}

/** Numbers the lines of a block across its exchanges. */
export function createNumbering({ firstNumber }: Look = {}, lineCount: number): { next(): string; width: number } {
  let number = firstNumber ?? 0;
  if (firstNumber === undefined) return { next: () => '', width: 0 };
  return { next: () => String(number++), width: String(firstNumber + lineCount - 1).length };
}
