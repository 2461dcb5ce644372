import type { Span } from '../source/source.js';
import { argumentsOf, type ParsedFile } from '../syntax/outline.js';
import { outerIndexOf } from '../syntax/words.js';
import type { Found, NameLookup } from './types.js';

const listsNames = /^(?:Resolve|Immediate|Rewrite|Constructors|Unfold|Transparent|Opaque|Mode)$/;

/** Some versions of Coq write no glob data for the names that a hint lists, so they are resolved by scope. */
export function linkHints(parsed: ParsedFile, lookup: NameLookup, link: (span: Span, to?: Found) => void): void {
  for (const sentence of parsed.sentences) {
    const { keyword } = sentence.command;
    if (!/^(?:Hint|Remove Hints|Existing \w+|Typeclasses)$/.test(keyword)) continue;
    const words = argumentsOf(parsed, sentence);
    if (/^(?:Hint|Typeclasses)$/.test(keyword) && !listsNames.test(words.shift()?.text ?? '')) continue;
    const ends = [outerIndexOf(words, ':'), outerIndexOf(words, 'using')].filter((at) => at >= 0);
    const listed = words.slice(0, Math.min(...ends));
    if (listed.some(({ text }) => text === 'fun' || text === 'forall')) continue;
    for (const word of listed.filter(({ kind }) => kind === 'name'))
      link(word, lookup.hinted(sentence.scope.open, word.start, word.text));
  }
}
