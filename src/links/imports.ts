import { importKeywords, parseImport } from '../syntax/imports.js';
import { argumentsOf, type ParsedFile, type Sentence } from '../syntax/outline.js';
import type { Word } from '../syntax/words.js';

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
  const command = importKeywords.has(keyword) ? parseImport(keyword, argumentsOf(file, sentence)) : undefined;
  if (!command) return [];
  return command.modules.map(({ name, filter }) => ({
    name,
    from: command.from,
    required: command.isRequire,
    opens: command.picksCategories ? undefined : command.verb,
    only: filter && new Set(filter.map(({ text }) => text)),
  }));
}
