import { startsDefinition } from '../syntax/ltac2.js';
import { lastPart } from '../syntax/names.js';
import { bracketStep, groupEnd, type Word } from '../syntax/words.js';
import { isSingleBar } from './clauses.js';
import type { Ltac2Space } from './types.js';

/* Where Ltac2 code names a value, a type, a constructor or a field. In doubt it names none. */

export interface Ltac2Use {
  name: Word;
  space: Ltac2Space;
}

/** The inside of a bracket or of a `match`. */
interface Frame {
  closedBy: 'bracket' | 'end';
  /** `foreign` is a term, a pattern of terms, or the arguments of a notation, which may be anything. */
  reads: 'code' | 'type' | 'binders' | 'pattern' | 'foreign';
  /** What the whole frame holds. In a `foreign` one, no word starts code. */
  holds: Frame['reads'];
  /** The next name starts an application. */
  atHead: boolean;
  /** What follows the `with` and each `|` of a `match`. */
  cases?: 'pattern' | 'foreign';
  /** How many `let`s wait for their `in`. */
  lets: number;
}

const set = (words: string): ReadonlySet<string> => new Set(words.split(' '));
/** Code follows each of these. */
const prefixes = set(
  'if then else try repeat progress once do first solve now abstract time orelse ifcatch enter complete',
);
const modifiers = set('rec mutable external Type _');
/** Functions of Ltac2's library that are often written without a qualifier. */
const functions = set('print printf of_int of_string of_constr of_ident concat ignore throw zero plus Some Val Err');

const isConstructor = (name: string): boolean => /^\p{Lu}/u.test(lastPart(name));
const newFrame = (holds: Frame['holds'], closedBy: Frame['closedBy'] = 'bracket'): Frame => ({
  closedBy,
  reads: holds,
  holds,
  atHead: true,
  lets: 0,
});

/** `words` follow the keyword `Ltac2`. `isValue` tells the project's own values. */
export function usesInLtac2Command(words: readonly Word[], isValue: (name: string) => boolean): Ltac2Use[] {
  const first = words[0]?.text;
  const body = words.findIndex(({ text }) => text === ':=' || text === '::=') + 1;
  if (first === 'Type') return usesInTypes(words, body);
  if (first === 'Eval' || first === 'Check') return usesInLtac2(words.slice(1), isValue);
  if (first !== 'Notation' && first !== 'Abbreviation' && first !== 'Set') return walk(words, 'binders', [], isValue);
  const bound = words.slice(first === 'Set' ? 2 : 1, body).map(({ text }) => text);
  const uses = body > 0 ? walk(words.slice(body), 'code', bound, isValue) : [];
  return first === 'Set' && words[1] ? [{ name: words[1], space: 'ltac2' }, ...uses] : uses;
}

/** `words` are an expression. */
export const usesInLtac2 = (words: readonly Word[], isValue: (name: string) => boolean): Ltac2Use[] =>
  walk(words, 'code', [], isValue);

/** `words` are the inside of `ltac2:(…)`, which may start with the variables that it takes from Ltac: `x y |- …`. */
export function usesInLtac2Quotation(words: readonly Word[], isValue: (name: string) => boolean): Ltac2Use[] {
  const bar = words.findIndex(({ kind }) => kind !== 'name');
  const taken = words[bar]?.text === '|' && words[bar + 1]?.text === '-' ? words.slice(0, bar + 2) : [];
  const names = taken.map(({ text }) => text);
  return walk(words.slice(taken.length), 'code', names, isValue);
}

/** What a definition of types declares is no use, and a link never lies over a definition. */
function usesInTypes(words: readonly Word[], body: number): Ltac2Use[] {
  return words
    .filter(({ kind, text }, at) => {
      const isUsed = body > 0 && (at >= body || (at === body - 2 && text.includes('.')));
      return isUsed && kind === 'name' && words[at - 1]!.text !== "'" && !isConstructor(text);
    })
    .map((name) => ({ name, space: 'ltac2-type' }));
}

function walk(
  words: readonly Word[],
  start: Frame['reads'],
  outerNames: readonly string[],
  isValue: (name: string) => boolean,
): Ltac2Use[] {
  const uses: Ltac2Use[] = [];
  /** Wherever in the sentence they are. */
  const bound = new Set(outerNames);
  const frames = [{ ...newFrame('code'), reads: start }];
  /** The names that the command itself defines are no variables. */
  let isDefining = start === 'binders';
  const textAt = (at: number): string => words[at]?.text ?? '';

  function readName(frame: Frame, at: number): void {
    const name = words[at]!;
    const { text } = name;
    const previous = textAt(at - 1);
    const use = (space: Ltac2Space): void => void uses.push({ name, space });
    if (previous === '?') bound.add(text);
    if (frame.reads === 'foreign' || /^['@&?]$/.test(previous)) return;
    if (frame.reads === 'type') return use('ltac2-type');
    const isField =
      textAt(at + 1) === ':=' && /^(?:\{|;|with)$/.test(previous) && frames.length > 1 && frame.lets === 0;
    if (isField || (previous === '(' && textAt(at - 2) === '.')) return use('ltac2-field');
    if (isConstructor(text)) use('ltac2-constructor');
    else if (frame.reads === 'code') use('ltac2');
    else if (isDefining) isDefining = false;
    else bound.add(text);
    if (frame.reads !== 'code') return;
    const isFunction = text.includes('.') || isConstructor(text) || functions.has(text) || bound.has(text);
    if (frame.atHead && !isFunction && !isValue(text)) frame.reads = 'foreign';
    frame.atHead = false;
  }

  for (let at = 0; at < words.length; at++) {
    const word = words[at]!;
    const { text } = word;
    const frame = frames.at(-1)!;
    const read = (reads: Frame['reads']): void => void Object.assign(frame, { reads, atHead: true });
    const isCode = frame.reads === 'code';

    if (word.kind === 'name' && textAt(at + 1) === ':' && textAt(at + 2) === '(' && words[at + 1]!.start === word.end) {
      // A quotation, such as `constr:(…)`. What is quoted back into Ltac2 is read by itself.
      at = groupEnd(words, at + 2) - 1;
    } else if (bracketStep(word) > 0) {
      const isTerm = textAt(at - 1) === "'" && isCode;
      frames.push(newFrame(isTerm ? 'foreign' : frame.reads));
      frame.atHead = false;
    } else if (/^(?:lazy_|multi_)?match$/.test(text)) {
      const inner = newFrame(frame.reads === 'foreign' ? 'foreign' : 'code', 'end');
      frames.push({ ...inner, cases: textAt(at + 1) === '!' ? 'foreign' : 'pattern' });
    } else if (frame.closedBy === 'end' ? text === 'end' : bracketStep(word) < 0) {
      if (frames.length > 1) frames.pop();
    } else if (frame.holds === 'foreign' || frame.holds === 'type') {
      // A hypothesis that `match! goal` names.
      if (textAt(at + 1) === ':' || textAt(at + 1) === ':=' || textAt(at - 1) === 'context') bound.add(text);
      if (word.kind === 'name') readName(frame, at);
    } else if (text === 'let' || text === 'fun') {
      frame.lets += Number(text === 'let');
      read('binders');
    } else if (text === 'in' && frame.lets > 0) {
      frame.lets--;
      read('code');
    } else if (text === 'with' && (frame.lets > 0 || (frames.length === 1 && start === 'binders'))) {
      // A notation's own `with`, as in `auto with db`, is not followed by `:=`.
      if (!startsDefinition(words, at + 1)) continue;
      isDefining = frame.lets === 0;
      read('binders');
    } else if (frame.cases && (text === 'with' || isSingleBar(words, at))) read(frame.cases);
    else if (text === ':' && frame.reads !== 'foreign') read('type');
    else if (text === ':=' || text === '=>') {
      if (frame.reads !== 'foreign' || frame.cases) read(frame.holds === 'code' ? 'code' : frame.holds);
    } else if (text === ';' || text === '|' || text === '>' || text === 'then' || text === 'else') read(frame.holds);
    else if (text === ',' && frame.reads !== 'foreign') read(frame.holds);
    else if (isCode && prefixes.has(text) && !isValue(text)) read('code');
    else if (word.kind === 'name' && !modifiers.has(text) && text !== 'as' && text !== 'with') readName(frame, at);
  }
  return uses.filter(({ name, space }) => space !== 'ltac2' || !bound.has(name.text));
}
