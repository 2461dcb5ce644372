import { didYouMean } from '../../source/suggest.js';
import { dottedFlagEnd, flagWords, readDottedFlag, type Flag } from './display-flags.js';
import { qualifiedName } from '../lexer.js';

/** What a block asks for. The words mean the same in every host, and in comments. */
export interface ExampleOptions {
  /** What the reader sees: phrases and answers, only the phrases, only the answers, or nothing. */
  display: Display;
  /** All of Alectryon's flags that it has, in order, if they say more than `display`. */
  flags?: Flag[];
  /** Why each of its other flags is ignored. */
  warnings?: string[];
  /** Forget every earlier block first. */
  reset: boolean;
  /** Go back to the start of the open proof first. */
  restart: boolean;
  /** Abandon the open proofs afterwards. */
  abort: boolean;
  /** A phrase must fail; its error is its answer. */
  fail: boolean;
  /** Coq's warnings are expected. */
  warn: boolean;
  /** It needs a library that may not be installed, so it may fail. Rocq's manual uses this. */
  extra: boolean;
  /** Shown, but never run. */
  unchecked: boolean;
  /** The code comes from the project, and the block itself is empty. */
  quote?: Quote;
}

export type Display = 'all' | 'in' | 'out' | 'none';

/** A definition's name may be a notation, such as `x ++ y`. `others` are quoted after it. */
export type Quote =
  { kind: 'definition'; name: string; others?: string[]; proof: boolean } | { kind: 'snippet'; name: string };

/** Those of a block that names none. */
export const usualOptions: ExampleOptions = {
  display: 'all',
  reset: false,
  restart: false,
  abort: false,
  fail: false,
  warn: false,
  extra: false,
  unchecked: false,
};

export const showsPhrases = ({ display }: ExampleOptions): boolean => display === 'all' || display === 'in';

export const showsAnswers = ({ display, unchecked }: ExampleOptions): boolean =>
  !unchecked && (display === 'all' || display === 'out');

export const flagsOf = ({ flags, display }: ExampleOptions): Flag[] => flags ?? (display === 'all' ? [] : [display]);

/** Whether anything that Coq says to the code may be shown. A comment in it may ask for more than its block does. */
export const mayShowAnswers = (options: ExampleOptions, code: string): boolean =>
  showsAnswers(options) || (!options.unchecked && (options.flags !== undefined || /\(\*\s*[-+]?\.[a-z]/.test(code)));

const displays = ['all', 'in', 'out', 'none'] as const;
const behaviours = ['reset', 'restart', 'abort', 'fail', 'warn', 'extra'] as const;
const switches: readonly string[] = [...displays, ...behaviours, 'unchecked', 'proof'];
const withName: readonly string[] = ['quote', 'snippet'];

const wholeName = new RegExp(`^(?!_$)${qualifiedName}$`, 'u');

/** Whether what is quoted, or a term, is one name. */
export const isPlainName = (text: string): boolean => wholeName.test(text);

/** Whether the word is an option by itself, with no name after it. */
export const isExampleOption = (word: string): boolean => switches.includes(word);

// A word, perhaps with a value, which may stand in quotes or in LaTeX's braces.
const item = /([^\s,=]+|=)(?:\s*=\s*(?:"([^"]*)"|\{([^{}]*)\}|([^\s,]*)))?/g;

/**
 * Reads words separated by spaces or commas, such as `in reset` or `quote=Stack.push, proof`. `usual` is the display
 * of a block that names none; a quoted definition shows only its phrases unless it asks for more. `more` are the options
 * that the caller has taken out already.
 */
export function parseExampleOptions(
  text: string,
  usual?: Display,
  more: readonly string[] = [],
): { options: ExampleOptions } | { problem: string } {
  const given = new Map<string, string>();
  const names: string[] = [];
  let namesEnd = -Infinity;
  const flags: Flag[] = [];
  const warnings: string[] = [];
  const search = new RegExp(item);
  for (let match; (match = search.exec(text));) {
    const [, written = '', quoted, braced, bare] = match;
    // Rocq's manual says which library a block needs, as in `extra-stdlib`.
    const word = written.replace(/^\.(?=[a-z]+$)(?!msg$|ccl$)/, '').replace(/^extra-.+/, 'extra');
    const flagEnd = dottedFlagEnd(text, match.index);
    if (flagEnd !== undefined && word === written) {
      const read = readDottedFlag(text.slice(match.index, (search.lastIndex = flagEnd)));
      if ('flags' in read) flags.push(...read.flags);
      else warnings.push(read.problem);
      continue;
    }
    const value = quoted ?? braced ?? bare;
    const problem = checkWord(word, value, given, more);
    const continuesNames = problem && match.index === namesEnd + 1 && text[namesEnd] === ',' && isPlainName(match[0]);
    if (continuesNames || (word === 'quote' && !problem)) {
      names.push(...namesIn(value ?? word));
      namesEnd = search.lastIndex;
    }
    if (continuesNames) continue;
    if (problem) return { problem };
    given.set(word, value ?? '');
    if (flagWords.includes(word)) flags.push(word);
  }
  const isBoth = given.has('in') && given.has('out');
  if (isBoth) for (const word of ['in', 'out']) given.delete(word);
  const problem = checkCombination(given);
  if (problem) return { problem };

  const has = (word: string): boolean => given.has(word);
  const saysMore = flags.some((flag) => !(displays as readonly Flag[]).includes(flag));
  const display = displays.find(has) ?? (isBoth ? 'all' : usual) ?? (has('quote') && !saysMore ? 'in' : 'all');
  const options = { ...usualOptions, display };
  if (saysMore) options.flags = display === 'all' || flags.includes(display) ? flags : [display, ...flags];
  if (warnings.length > 0) options.warnings = warnings;
  for (const word of [...behaviours, 'unchecked'] as const) options[word] = has(word);
  const [name, ...others] = names;
  if (name) options.quote = { kind: 'definition', name, ...(others.length > 0 && { others }), proof: has('proof') };
  if (has('snippet')) options.quote = { kind: 'snippet', name: given.get('snippet')! };
  return { options };
}

/** Several names, or one notation. In a list, a notation stands in double quotes. */
function namesIn(value: string): string[] {
  const items = value.match(/"[^"]+"|[^\s,]+/g) ?? [];
  const isList = items.length > 0 && items.every((each) => each.startsWith('"') || isPlainName(each));
  return isList ? items.map((each) => each.replace(/^"(.*)"$/s, '$1')) : [value.trim()];
}

function checkWord(
  word: string,
  value: string | undefined,
  given: ReadonlyMap<string, string>,
  more: readonly string[],
): string | undefined {
  if (switches.includes(word) || flagWords.includes(word))
    return value === undefined ? undefined : `The option "${word}" takes no value.`;
  if (!withName.includes(word)) {
    const known = [...switches, ...withName, ...more];
    return `Unknown option "${word}".${didYouMean(word, [...known, ...flagWords])} Besides flags such as no-hyps, the options are ${known.join(', ')}.`;
  }
  if (!value?.trim()) return `The option "${word}" needs a name: write ${word}=NAME.`;
  return word === 'snippet' && given.has(word) ? `A block takes one "${word}". Use a block for each name.` : undefined;
}

function checkCombination(given: ReadonlyMap<string, string>): string | undefined {
  const among = (words: readonly string[]): string[] => words.filter((word) => given.has(word));
  const [behaviour] = among(behaviours);
  const exclusive = [
    among(displays),
    among(['reset', 'restart']),
    // Neither a quotation nor an unchecked block runs in the document's state.
    [...among([...withName, 'unchecked']), ...(behaviour ? [behaviour] : [])],
    among(['unchecked', 'out']),
  ];
  const clash = exclusive.find((words) => words.length > 1);
  if (clash) return `The options "${clash[0]}" and "${clash[1]}" do not go together. Keep one of them.`;
  return given.has('proof') && !given.has('quote') ? 'The option "proof" goes with quote=NAME.' : undefined;
}
