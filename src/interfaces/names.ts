import { axioms, definitions, inductives, theorems, variables } from '../syntax/keywords.js';
import { wordsIn } from './text.js';
import { bracketStep, type Word } from '../syntax/words.js';

const quantifiers = new Set(['forall', 'fun', 'exists', 'let', 'fix', 'cofix', 'λ', '∀', '∃', 'intro', 'intros', 'as']);
const declaring = [definitions, theorems, inductives, axioms, variables];
const endsBinders = /^(?:,|:|:>|::|:=|=>|;|in|return|with)$/;

/** The text inside one pair of brackets. */
interface Level {
  /** The names that are bound until the closing bracket. */
  bound: string[];
  /** While binders are being read: the level that their names last for. */
  binding?: Level | undefined;
}

/**
 * The names in some Coq text, less those that it visibly binds. It goes by the look of the text, before Coq has read
 * it, so a variable that a custom notation binds counts as free.
 */
export function freeNames(text: string): Set<string> {
  const words = wordsIn(text);
  const free = new Set<string>();
  const bindings = new Map<string, number>();
  const levels: Level[] = [{ bound: [] }];
  const bind = (name: string, level: Level): void => {
    level.bound.push(name);
    bindings.set(name, (bindings.get(name) ?? 0) + 1);
  };
  let patternEnd = 0;
  let inInductive = false;

  words.forEach((word, at) => {
    const level = levels.at(-1)!;
    const [previous, next] = [words[at - 1], words[at + 1]];
    if (word.kind === 'period') [level.binding, inInductive] = [undefined, false];
    else if (bracketStep(word) > 0) {
      const inner: Level = { bound: [], binding: level.binding };
      const namesFirst = /^[:|&]$/.test(words[at + 2]?.text ?? '');
      // In `{C A}` after a backquote the names are used; in `{x : T | P}` the first is bound.
      if (previous?.text === '`' && !namesFirst) inner.binding = undefined;
      else if (word.text === '{' && namesFirst) inner.binding ??= inner;
      levels.push(inner);
    } else if (bracketStep(word) < 0) {
      if (levels.length > 1) for (const name of levels.pop()!.bound) bindings.set(name, bindings.get(name)! - 1);
    } else if (quantifiers.has(word.text) || declaring.some((group) => group.has(word.text))) {
      level.binding = level;
      inInductive ||= /^(?:(?:Co)?Inductive|Variant)$/.test(word.text);
    } else if (inInductive && levels.length === 1 && /^(?:\||:=)$/.test(word.text)) level.binding = level;
    else if (word.text === '|' || word.text === 'with')
      [level.binding, patternEnd] = [undefined, arrowAfter(words, at)];
    else if (endsBinders.test(word.text) || word.text === '&') level.binding = undefined;
    else if (word.kind === 'name') {
      if (level.binding) bind(word.text, level.binding);
      else if (at < patternEnd && next?.kind !== 'name' && !word.text.includes('.')) bind(word.text, levels[0]!);
      else if (!bindings.get(word.text)) free.add(word.text);
    }
  });
  return free;
}

/** The index of the `=>` that ends the pattern after `bar`, or 0 if no pattern stands there. */
function arrowAfter(words: readonly Word[], bar: number): number {
  for (let at = bar + 1; at < words.length; at++) {
    const { text, kind } = words[at]!;
    if (text === '=>') return at;
    if (kind === 'period' || /^(?:\||:|:=|with|fun|match|end|\})$/.test(text)) break;
  }
  return 0;
}

/** The first parts of the free names: for `M.x`, what must be in scope is `M`. */
export const freeRoots = (text: string): Set<string> =>
  new Set([...freeNames(text)].map((name) => name.split('.')[0]!));
