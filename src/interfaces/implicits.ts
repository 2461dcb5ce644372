import { groupEnd } from '../syntax/words.js';
import { wordsIn } from './text.js';

/**
 * The commands that give `name` the implicit arguments that it would have, were it declared with `type` after the
 * commands of `context`. An elaborated type does not carry them.
 */
export function implicitsOf(name: string, type: string, context: readonly string[]): string[] {
  const marks = binderMarks(type);
  if (marks.some((mark) => mark !== '_')) return [`Arguments ${name} ${marks.join(' ')}.`];
  const option = context.findLast((text) => /^(?:Set|Unset) Implicit Arguments\.$/.test(text));
  return option?.startsWith('Set') ? [`Arguments ${name} : default implicits.`] : [];
}

/** `_`, `{_}` or `[_]` for each variable of the leading `forall`s, as far as the text tells how many there are. */
function binderMarks(type: string): string[] {
  const words = wordsIn(type);
  const isForall = (at: number): boolean => /^(?:forall|∀)$/.test(words[at]?.text ?? '');
  const marks: string[] = [];
  for (let at = 1; isForall(0) && at < words.length; at = groupEnd(words, at)) {
    const { text, kind } = words[at]!;
    if (text === ',' && isForall(at + 1)) at++;
    else if (kind === 'name') marks.push('_');
    else if (/^[({[]$/.test(text)) {
      const inner = words.slice(at + 1, groupEnd(words, at) - 1);
      const colon = inner.findIndex((word) => word.text === ':');
      const mark = text === '{' ? '{_}' : text === '[' ? '[_]' : '_';
      marks.push(...inner.slice(0, colon < 0 ? undefined : colon).map(() => mark));
    } else break;
  }
  return marks;
}
