import { argumentsOf, type ParsedFile, type Sentence } from '../syntax/outline.js';
import { groupEnd, type Word } from '../syntax/words.js';

/** A module or library that a sentence requires or imports. */
export interface ImportedName {
  name: Word;
  /** The prefix after `From`. */
  from: string | undefined;
  required: boolean;
  /** Undefined also where categories, as in `Import(notations)`, leave the names out. */
  opens: 'Import' | 'Export' | undefined;
  /** The names in `Import M(a, b)`. */
  only: ReadonlySet<string> | undefined;
}

export function importedNames(file: ParsedFile, sentence: Sentence): ImportedName[] {
  const { keyword } = sentence.command;
  if (keyword !== 'From' && keyword !== 'Require' && keyword !== 'Import' && keyword !== 'Export') return [];
  const words = argumentsOf(file, sentence);
  if (keyword === 'From' && words[1]?.text !== 'Require') return [];
  const required = keyword === 'From' || keyword === 'Require';
  const from = keyword === 'From' ? words[0]!.text : undefined;
  let at = keyword === 'From' ? 2 : 0;
  const verb = required ? words[at]?.text : keyword;
  let opens: ImportedName['opens'] = verb === 'Import' || verb === 'Export' ? verb : undefined;
  if (required && opens) at++;
  if (words[at]?.text === '(') opens = undefined;
  if (words[at]?.text === '-') at++;
  if (words[at]?.text === '(') at = groupEnd(words, at);
  // `Export Set Implicit Arguments` sets an option.
  if (words[at]?.text === 'Set' || words[at]?.text === 'Unset') return [];

  const names: ImportedName[] = [];
  while (at < words.length) {
    const name = words[at++]!;
    const end = words[at]?.text === '(' ? groupEnd(words, at) : at;
    const only = end > at ? new Set(words.slice(at, end).map(({ text }) => text)) : undefined;
    if (name.kind === 'name') names.push({ name, from, required, opens, only });
    at = end;
  }
  return names;
}
