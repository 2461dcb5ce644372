import { groupEnd, type Word } from './words.js';

/** The parts of a `Require`, an `Import` or an `Export`. */
export interface ImportCommand {
  isRequire: boolean;
  /** The prefix after `From`. */
  from: string | undefined;
  /** Undefined for a `Require` that opens nothing. */
  verb: 'Import' | 'Export' | undefined;
  /** It opens only some categories, as `Import(notations)` does. `Import -(hints)` opens all the others. */
  picksCategories: boolean;
  /** `filter` is what follows the name in `M(a, b)`, with its brackets. */
  modules: { name: Word; filter: Word[] | undefined }[];
}

export const importKeywords: ReadonlySet<string> = new Set(['From', 'Require', 'Import', 'Export']);

/** `words` are those after one of the `importKeywords`. Undefined if the sentence is another command all the same. */
export function parseImport(keyword: string, words: readonly Word[]): ImportCommand | undefined {
  const hasFrom = keyword === 'From';
  const isRequire = hasFrom || keyword === 'Require';
  if (hasFrom && (words[0]?.kind !== 'name' || words[1]?.text !== 'Require')) return undefined;
  // `Export Set Implicit Arguments` sets an option.
  if (!isRequire && (words[0]?.text === 'Set' || words[0]?.text === 'Unset')) return undefined;

  let at = hasFrom ? 2 : 0;
  const written = isRequire ? words[at]?.text : keyword;
  const verb = written === 'Import' || written === 'Export' ? written : undefined;
  if (isRequire && verb) at++;
  const picksCategories = words[at]?.text === '(';

  const modules: ImportCommand['modules'] = [];
  for (; at < words.length; at = groupEnd(words, at)) {
    if (words[at]!.kind !== 'name') continue;
    const filter = words[at + 1]?.text === '(' ? words.slice(at + 1, groupEnd(words, at + 1)) : undefined;
    modules.push({ name: words[at]!, filter });
  }
  return { isRequire, from: hasFrom ? words[0]!.text : undefined, verb, picksCategories, modules };
}
