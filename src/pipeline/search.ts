import { mergeSyntax, type Syntax } from '../patterns/syntax.js';
import { fileIn } from '../render/html/navigation.js';
import type { HtmlOptions } from '../render/html/options.js';
import { patternsFile, patternsScript, searchFile, searchScript } from '../render/html/search.js';
import type { Ledger } from '../store/ledger.js';
import { digestOfPart, keyOf } from '../store/store.js';
import type { ViewResults } from './make-page.js';
import { bytesOf, jsonOf } from './parts.js';

export function writeSearch({ pages, navigation }: ViewResults, options: HtmlOptions, ledger: Ledger) {
  const path = searchFile(options);
  return ledger.run(navigation.folder + path, keyOf(pages.map(({ parts }) => digestOfPart(parts.search!))), () => {
    const script = searchScript(pages.map(({ parts }) => bytesOf(ledger.store, parts.search)));
    return { files: [fileIn(navigation, path, script)], result: null };
  });
}

/** A site for which Coq has given no types has the file too, so that its search can say so. */
export function writePatterns({ pages, navigation }: ViewResults, options: HtmlOptions, ledger: Ledger) {
  const path = patternsFile(options);
  const listed = pages.map(({ parts }) => parts).filter(({ types }) => types);
  // Many libraries have the very same notations.
  const syntaxes = new Map(listed.flatMap(({ syntax }) => (syntax ? [[digestOfPart(syntax), syntax]] : [])));
  const key = keyOf(listed.map(({ types, syntax }) => [digestOfPart(types!), syntax && digestOfPart(syntax)]));
  return ledger.run(navigation.folder + path, key, () => {
    const syntax = mergeSyntax([...syntaxes.values()].map((part) => jsonOf(ledger.store, part) as Syntax));
    const script = patternsScript(
      syntax,
      listed.map(({ types }) => bytesOf(ledger.store, types)),
    );
    return { files: [fileIn(navigation, path, script)], result: null };
  });
}
