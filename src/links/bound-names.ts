import { bracketStep, type Word } from '../syntax/words.js';

/* The names that code binds, by the look of it: for examples, which have no glob data. In doubt a name is bound. */

/** Binders follow these, up to a mark. */
const binds = /^(?:forall|fun|exists2?|let|fix|cofix|λ|∀|∃|as|eqn|have|suff|wlog|into)$/;
/** All names after these are new, up to the end of the tactic. */
const introduces = /^(?:e?intros?|move)$/;
const endsBinders = /^(?:,|:|:>|:=|=>|;|in|return|with|by|using|at)$/;

/** `declared` has the starts of the names that the sentence declares, which their parameters follow. */
export function visiblyBound(words: readonly Word[], declared: ReadonlySet<number> = new Set()): Set<string> {
  const bound = new Set<string>();
  /** For each bracket that is open: whether binders are being read. */
  const binding = [false];
  words.forEach((word, at) => {
    const { text } = word;
    const depth = binding.length - 1;
    const previous = words[at - 1]?.text ?? '';
    if (bracketStep(word) > 0) {
      // In `` `{C a} `` the first name is used.
      binding.push(startsWithBinders(words, at + 1) || (binding[depth]! && previous !== '`'));
    } else if (bracketStep(word) < 0) {
      if (depth > 0) binding.pop();
    } else if (binds.test(text) || introduces.test(text) || declared.has(word.start)) {
      // The tactic `exists` takes terms.
      binding[depth] = !text.startsWith('exists') || hasComma(words, at);
    } else if (text === '=>' && /^(?:move|case|elim|apply|rewrite)$/.test(words[0]!.text)) binding[depth] = true;
    else if (endsBinders.test(text)) binding[depth] &&= previous === 'eqn' || (text === ',' && depth > 0);
    else if (word.kind === 'name' && previous !== '%' && (binding[depth] || previous === '?')) bound.add(text);
    // A hypothesis in a pattern of `match goal`, or the variable of a monad's notation.
    else if (word.kind === 'name' && isNamed(words, at)) bound.add(text);
  });
  return bound;
}

/** Whether names and then `:`, `:=` or `|` follow, as in `(x y : T)` and `{x | P}`. */
function startsWithBinders(words: readonly Word[], first: number): boolean {
  let at = first;
  while (words[at]?.kind === 'name' && !/^(?:match|fun|let|forall|if)$/.test(words[at]!.text)) at++;
  const mark = words[at]?.text;
  const isQuotation = mark === ':' && words[at + 1]?.text === '(' && words[at + 1]!.start === words[at]!.end;
  const isSubset = words[first - 1]!.text === '{' && at === first + 1 && (mark === '|' || mark === '&');
  return at > first && !isQuotation && (mark === ':' || mark === ':=' || isSubset);
}

function hasComma(words: readonly Word[], at: number): boolean {
  const isTactic = at === 0 || /^(?:;|try|now|by)$/.test(words[at - 1]!.text);
  return !isTactic && words.slice(at).some(({ text }) => text === ',');
}

function isNamed(words: readonly Word[], at: number): boolean {
  const next = words[at + 1]?.text;
  return next === '<-' || next === '←'
    ? words[at - 1]?.text !== 'rewrite'
    : next === ':' && /^(?:[|,]|with)$/.test(words[at - 1]?.text ?? '');
}
