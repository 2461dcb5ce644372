import { argumentsOf } from '../syntax/outline.js';
import { outerIndexOf } from '../syntax/words.js';
import type { FileModel } from './model.js';
import { membersCalled, type Libraries } from './scoping.js';
import type { Reference } from './types.js';

const listsNames = /^(?:Resolve|Immediate|Rewrite|Constructors|Unfold|Transparent|Opaque|Mode)$/;

/**
 * Some versions of Coq write no glob data for the names that a hint lists, so they are resolved by scope. A name
 * that the project also cites from another library could be that one, and is left alone.
 */
export function linkHints(file: FileModel, libraries: Libraries, isForeign: (name: string) => boolean): Reference[] {
  return file.parsed.sentences.flatMap((sentence) => {
    const { keyword } = sentence.command;
    if (!/^(?:Hint|Remove Hints|Existing \w+|Typeclasses)$/.test(keyword)) return [];
    const words = argumentsOf(file.parsed, sentence);
    if (/^(?:Hint|Typeclasses)$/.test(keyword) && !listsNames.test(words.shift()?.text ?? '')) return [];
    const ends = [outerIndexOf(words, ':'), outerIndexOf(words, 'using')].filter((at) => at >= 0);
    const listed = words.slice(0, Math.min(...ends));
    if (listed.some(({ text }) => text === 'fun' || text === 'forall')) return [];
    return listed.flatMap(({ kind, text, start, end }) => {
      const [member] =
        kind === 'name' ? membersCalled({ file, scope: sentence.scope, offset: start }, 'term', text, libraries) : [];
      const target = member?.definition;
      return target && !isForeign(text) ? [{ start, end, target, kind: target.kind }] : [];
    });
  });
}
