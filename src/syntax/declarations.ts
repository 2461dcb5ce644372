import type { Span } from '../source/source.js';
import { axioms, definitions, inductives, tacticDefinitions, theorems, variables } from './keywords.js';
import { ltac2Names } from './ltac2.js';
import { bracketStep, groupEnd, outerIndexOf, outerIndices, splitOuter, type Word } from './words.js';

/** A name that a sentence visibly declares. What Coq generates besides is known only from glob data. */
export interface DeclaredName extends Span {
  name: string;
  role: 'main' | 'constructor' | 'field';
}

const singleNames = new Set([
  'Module',
  'Module Type',
  'Declare Module',
  'Section',
  'Primitive',
  'Identity Coercion',
  'Combined Scheme',
]);
const namesBeforeBody = new Set([
  'Notation',
  'Abbreviation',
  'Coercion',
  'Canonical',
  'Canonical Structure',
  'Scheme',
  'Functional Scheme',
]);

/** `words` are those after the keyword. */
export function declaredNames(keyword: string, words: readonly Word[]): DeclaredName[] {
  if (keyword === 'Equations') return equationsNames(withoutOptions(words));
  if (theorems.has(keyword) || /Fixpoint$|^Function$/.test(keyword)) return mutualNames(words);
  if (definitions.has(keyword)) return named(words[0]);
  if (inductives.has(keyword)) return splitOuter(words, 'with').flatMap((part) => inductiveNames(keyword, part));
  if (keyword === 'Declare Instance') return named(words[0]);
  if (axioms.has(keyword) || variables.has(keyword)) return assumedNames(words);
  if (singleNames.has(keyword)) return named(withoutImport(words)[0]);
  if (namesBeforeBody.has(keyword)) {
    if (outerIndexOf(words, ':=') <= 0) return [];
    return keyword.endsWith('Scheme') ? mutualNames(words) : named(words[0]);
  }
  if (keyword === 'Ltac2')
    return ltac2Names(words).flatMap(({ word, sort }) =>
      named(word, sort === 'constructor' || sort === 'field' ? sort : 'main'),
    );
  if (tacticDefinitions.has(keyword)) return tacticNames(words);
  if (keyword.endsWith('Morphism')) return words.at(-2)?.text === 'as' ? named(words.at(-1)) : [];
  return [];
}

function named(word: Word | undefined, role: DeclaredName['role'] = 'main'): DeclaredName[] {
  if (word?.kind !== 'name' || word.text === '_' || word.text.includes('.')) return [];
  return [{ name: word.text, role, start: word.start, end: word.end }];
}

/** Skips `Import` or `Export` with its categories, as in `Module Import(notations) M`. */
function withoutImport(words: readonly Word[]): readonly Word[] {
  if (words[0]?.text !== 'Import' && words[0]?.text !== 'Export') return words;
  return withoutOptions(words.slice(1));
}

/** Skips a mark and a list in parentheses, as in `Equations?`, `Equations(noind)` and `Import -(hints)`. */
function withoutOptions(words: readonly Word[]): readonly Word[] {
  const open = words[0]?.text === '-' || words[0]?.text === '?' ? 1 : 0;
  return words.slice(words[open]?.text === '(' ? groupEnd(words, open) : open);
}

function mutualNames(words: readonly Word[]): DeclaredName[] {
  if (!words.some(({ text }) => text === 'with')) return named(words[0]);
  const outer = outerIndices(words);
  // After a bare `fix`, a `with` continues that term.
  if (words.some((word, at) => /^(?:co)?fix$/.test(word.text) && words[at - 1]?.text === ':=')) return named(words[0]);
  const later = outer.filter((at) => words[at]!.text === 'with').flatMap((at) => named(words[at + 1]));
  return [...named(words[0]), ...later];
}

/** A `with` that starts another function is followed by a type. One that refines a clause has only a term. */
function equationsNames(words: readonly Word[]): DeclaredName[] {
  const marks = outerIndices(words).filter((at) => /^(?:with|:|:=|=>)$/.test(words[at]!.text));
  const starts = marks.filter((at, index) => words[at]!.text === 'with' && words[marks[index + 1] ?? -1]?.text === ':');
  return [-1, ...starts].flatMap((at) => named(words[at + 1]));
}

function tacticNames(words: readonly Word[]): DeclaredName[] {
  const names: DeclaredName[] = [];
  let openLets = 0;
  for (let at = -1; at < words.length; at++) {
    const text = words[at]?.text;
    if (text === 'let') openLets++;
    else if (text === 'in') openLets = Math.max(0, openLets - 1);
    else if (at < 0 || (text === 'with' && openLets === 0)) {
      // A tactic's own `with`, as in `auto with db`, is not followed by parameters and `:=`.
      let next = at + 1;
      while (words[next]?.kind === 'name' && words[next]!.text !== 'with' && words[next]!.text !== 'let') next++;
      if (words[next]?.text === ':=') names.push(...named(words[at + 1]));
    }
  }
  return names;
}

function inductiveNames(keyword: string, part: readonly Word[]): DeclaredName[] {
  const words = withoutAttributes(part);
  const main = named(words[0]?.text === '>' ? words[1] : words[0]);
  const assign = outerIndexOf(words, ':=');
  if (assign < 0) return main;
  const body = withoutAttributes(splitOuter(words.slice(assign + 1), 'where')[0]!);
  const brace = body[0]?.text === '{' ? 0 : body[1]?.text === '{' && body[0]?.kind === 'name' ? 1 : -1;
  const end = brace < 0 ? -1 : groupEnd(body, brace);
  if (brace === 0 || (brace === 1 && (end === body.length || body[end]?.text === 'as'))) {
    const fields = splitOuter(body.slice(brace + 1, end - 1), ';')
      .map(withoutAttributes)
      // What follows the `;` of a notation in a field's type has no type of its own.
      .filter((field) => field.length === 1 || outerIndices(field).some((at) => field[at]!.text.startsWith(':')))
      .flatMap((field) => named(field[0], 'field'));
    return [...main, ...(brace === 1 ? named(body[0], 'constructor') : []), ...fields];
  }
  if (keyword === 'Class' && body[0]?.text !== '|') return [...main, ...named(body[0], 'field')];
  const cases = splitOuter(body, '|').map(withoutAttributes);
  return [...main, ...cases.flatMap((words) => named(words[0], 'constructor'))];
}

function withoutAttributes(words: readonly Word[]): readonly Word[] {
  let at = 0;
  while (words[at]?.text === '#[') at = groupEnd(words, at);
  return words.slice(at);
}

/** `a b : T`, or groups such as `(a b : T) {c : U}`; a generalising group may have no name. */
function assumedNames(all: readonly Word[]): DeclaredName[] {
  const words = all[0]?.text === 'Inline' ? all.slice(all[1]?.text === '(' ? groupEnd(all, 1) : 1) : all;
  if (words[0]?.kind === 'name') return namesBeforeColon(words, true);
  const names: DeclaredName[][] = [];
  for (let at = 0; at < words.length; at++) {
    if (bracketStep(words[at]!) <= 0) continue;
    const end = groupEnd(words, at);
    const generalising = words[at - 1]?.text === '`';
    const inner = words.slice(at + 1, end - 1);
    for (const binder of generalising ? splitOuter(inner, ',') : [inner])
      names.push(namesBeforeColon(binder, !generalising));
    at = end - 1;
  }
  return names.flat();
}

function namesBeforeColon(words: readonly Word[], colonIsOptional: boolean): DeclaredName[] {
  const stop = words.findIndex((word) => word.kind !== 'name');
  const isBinder = colonIsOptional || /^:[>=]?$/.test(words[stop]?.text ?? '');
  return isBinder ? words.slice(0, stop < 0 ? undefined : stop).flatMap((word) => named(word)) : [];
}
