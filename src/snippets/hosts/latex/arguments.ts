import type { Span } from '../../../source/source.js';

/** The span is that of the text, without its brackets. `after` is where the closing one ends. */
export interface Argument extends Span {
  text: string;
  after: number;
}

const blanks = /(?:[ \t]|%.*\n|\n(?![ \t]*\n))*/y;

/** Past spaces, comments and single line ends. */
export function skipBlanks(text: string, at: number): number {
  blanks.lastIndex = at;
  return at + (blanks.exec(text)?.[0].length ?? 0);
}

/** TeX would run out of memory on a longer one. */
const longestArgument = 200_000;

/** The argument that `opener` starts at `at`, after any blanks. */
export function argumentAt(text: string, from: number, opener: '{' | '[' = '{'): Argument | undefined {
  const start = skipBlanks(text, from) + 1;
  if (text[start - 1] !== opener) return undefined;
  const last = Math.min(text.length, start + longestArgument);
  for (let at = start, depth = 0; at < last; at++) {
    const mark = text[at];
    if (depth === 0 && mark === (opener === '{' ? '}' : ']'))
      return { start, end: at, text: text.slice(start, at), after: at + 1 };
    if (mark === '\\') at++;
    else if (mark === '%') while (at < last && text[at] !== '\n') at++;
    else if (mark === '{') depth++;
    else if (mark === '}' && --depth < 0) break;
  }
  return undefined;
}

/** Reads arguments one after another. Each letter of `shape` is `m` for one in braces, or `o` for an optional one. */
export function argumentsAt(
  text: string,
  at: number,
  shape: string,
): { values: (Argument | undefined)[]; after: number } {
  const values = [...shape].map((kind) => {
    const argument = argumentAt(text, at, kind === 'm' ? '{' : '[');
    at = argument?.after ?? at;
    return argument;
  });
  return { values, after: at };
}

export const withoutComments = (latex: string): string => latex.replace(/(\\[^])|%.*\n?[ \t]*/g, '$1');

export const withoutBraces = (value: string): string =>
  value.startsWith('{') && argumentAt(value, 0)?.after === value.length ? value.slice(1, -1) : value;

/** The items of a list such as `language=Coq, mathescape`. */
export function keysIn(list: string): [key: string, value: string][] {
  const items = [''];
  let depth = 0;
  for (const [mark] of withoutComments(list).matchAll(/\\?[^]/g)) {
    depth += Number(mark === '{') - Number(mark === '}');
    if (mark === ',' && depth === 0) items.push('');
    else items[items.length - 1] += mark;
  }
  return items.map((item) => {
    const [, key = '', value = 'true'] = /^([^=]*)(?:=([^]*))?/.exec(item)!;
    return [key.trim(), withoutBraces(value.trim())];
  });
}

/** Skips the argument of `\verb` and its like, which ends with its line at the latest. */
export function inlineVerbatimEnd(text: string, from: number, command: string): number {
  const start = text[from] === '*' && /^verb$/i.test(command) ? from + 1 : from;
  const settings = command.startsWith('mint') ? /(?:\[[^\][\n]*\])?\{\w+\}/y : /\[[^\][\n]*\]/y;
  settings.lastIndex = start;
  const isVerb = command === 'verb';
  let at = !isVerb && settings.test(text) ? settings.lastIndex : start;
  const closer = text[at] === '{' && !isVerb ? '}' : text[at];
  if (closer === '\n' || (!isVerb && closer === '}' && text[at] === '}')) return at;
  do at++;
  while (at < text.length && text[at] !== closer && text[at] !== '\n');
  return at + 1;
}
