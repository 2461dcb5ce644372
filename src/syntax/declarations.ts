import type { Span } from '../source/source.js';
import { axioms, definitions, inductives, tacticDefinitions, theorems, variables } from './keywords.js';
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
const ltac2Flags = new Set(['rec', 'mutable', 'Type', '@', 'external']);

/** `words` are those after the keyword. */
export function declaredNames(keyword: string, words: readonly Word[]): DeclaredName[] {
  if (theorems.has(keyword) || definitions.has(keyword)) return mutualNames(words);
  if (inductives.has(keyword)) return splitOuter(words, 'with').flatMap((part) => inductiveNames(keyword, part));
  if (keyword === 'Declare Instance') return named(words[0]);
  if (axioms.has(keyword) || variables.has(keyword)) return assumedNames(words);
  if (singleNames.has(keyword)) return named(words.find((word) => word.kind === 'name' && !isImportWord(word, words)));
  if (namesBeforeBody.has(keyword))
    return outerIndexOf(words, ':=') > 0 && words[1]?.text !== 'for' ? mutualNames(words) : [];
  if (tacticDefinitions.has(keyword)) return tacticNames(keyword, words);
  if (keyword.endsWith('Morphism')) return words.at(-2)?.text === 'as' ? named(words.at(-1)) : [];
  return [];
}

function named(word: Word | undefined, role: DeclaredName['role'] = 'main'): DeclaredName[] {
  if (word?.kind !== 'name' || word.text === '_' || word.text.includes('.')) return [];
  return [{ name: word.text, role, start: word.start, end: word.end }];
}

/** `Import`, `Export`, or one of their categories, as in `Module Import(notations) M`. */
function isImportWord(word: Word, words: readonly Word[]): boolean {
  if (words[0]?.text !== 'Import' && words[0]?.text !== 'Export') return false;
  const open = words[1]?.text === '-' ? 2 : 1;
  return words.indexOf(word) < (words[open]?.text === '(' ? groupEnd(words, open) : 1);
}

function mutualNames(words: readonly Word[]): DeclaredName[] {
  const outer = outerIndices(words);
  // After a bare `fix`, a `with` continues that term.
  if (words.some((word, at) => /^(?:co)?fix$/.test(word.text) && words[at - 1]?.text === ':=')) return named(words[0]);
  const later = outer.filter((at) => words[at]!.text === 'with').flatMap((at) => named(words[at + 1]));
  return [...named(words[0]), ...later];
}

function tacticNames(keyword: string, words: readonly Word[]): DeclaredName[] {
  if (keyword === 'Ltac2') {
    if (/^(?:Notation|Eval|Set|Check)$/.test(words[0]?.text ?? '')) return [];
    return named(words.find((word) => !ltac2Flags.has(word.text)));
  }
  // A tactic's own `with`, as in `auto with db`, is not followed by parameters and `:=`.
  return [-1, ...words.keys()]
    .filter((at) => at < 0 || words[at]!.text === 'with')
    .flatMap((at) => {
      let next = at + 1;
      while (words[next]?.kind === 'name' && words[next]!.text !== 'with' && words[next]!.text !== 'let') next++;
      return words[next]?.text === ':=' ? named(words[at + 1]) : [];
    });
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
    const fields = splitOuter(body.slice(brace + 1, end - 1), ';').flatMap((field) =>
      named(withoutAttributes(field)[0], 'field'),
    );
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
  const names: DeclaredName[] = [];
  for (let at = 0; at < words.length; at++) {
    if (bracketStep(words[at]!) <= 0) continue;
    const end = groupEnd(words, at);
    const generalising = words[at - 1]?.text === '`';
    const inner = words.slice(at + 1, end - 1);
    for (const binder of generalising ? splitOuter(inner, ',') : [inner])
      names.push(...namesBeforeColon(binder, !generalising));
    at = end - 1;
  }
  return names;
}

function namesBeforeColon(words: readonly Word[], colonIsOptional: boolean): DeclaredName[] {
  const stop = words.findIndex((word) => word.kind !== 'name');
  const isBinder = colonIsOptional || /^:[>=]?$/.test(words[stop]?.text ?? '');
  return isBinder ? words.slice(0, stop < 0 ? undefined : stop).flatMap((word) => named(word)) : [];
}
