import type { Sentence } from '../syntax/outline.js';
import { wordsOf, type Word } from '../syntax/words.js';
import { isBinderName } from './binders.js';
import type { Mentions } from './declarations.js';
import { citationOf, type GlobbedText } from './text.js';

/*
 * Coq 8 writes no glob data for the constants that a reduction lists outside a tactic: `Eval cbv [f g] in`,
 * `Eval unfold f in`.
 */

export function reducedNames(file: GlobbedText): Mentions['reduced'] {
  const { source, tokens, sentences } = file.parsed;
  return sentences.flatMap((sentence) => {
    // In a proof, a name may be a hypothesis.
    if (sentence.stepOf || !/[Ee]val|Reduction/.test(source.text.slice(sentence.start, sentence.end))) return [];
    const words = wordsOf(source.text, tokens, sentence);
    const listed = listedNames(sentence, words);
    const isGlobal = (word: Word): boolean => {
      const citation = citationOf(file, word);
      return citation !== undefined && !isBinderName(citation.name);
    };
    const maybeBound = new Set(words.filter((word) => !listed.has(word) && !isGlobal(word)).map(({ text }) => text));
    return [...listed]
      .filter((word) => !maybeBound.has(word.text) && !citationOf(file, word))
      .map(({ start, end }) => ({ start, end, scope: sentence.scope.open }));
  });
}

const takesFlags = /^(?:cbv|cbn|lazy|compute|simpl)$/;
const takesNames = /^(?:unfold|simpl|vm_compute|native_compute)$/;
const flags = /^(?:beta|delta|iota|zeta|match|fix|cofix|head|-)$/;

/** The constants after `unfold` and its like, or in the brackets of `cbv delta [f g]`. */
function listedNames({ command }: Sentence, words: readonly Word[]): Set<Word> {
  const listed = new Set<Word>();
  const isDeclaration = command.keyword === 'Declare' && words[command.firstArgument]?.text === 'Reduction';
  const textAt = (at: number): string => words[at]?.text ?? '';
  for (let at = 0; at < words.length; at++) {
    if (!/^[Ee]val$/.test(textAt(at)) && !(isDeclaration && textAt(at) === ':=')) continue;
    const reduction = textAt(at + 1);
    let next = at + 2;
    if (takesFlags.test(reduction)) while (flags.test(textAt(next))) next++;
    if (takesFlags.test(reduction) && textAt(next) === '[') next++;
    else if (!takesNames.test(reduction)) continue;
    for (; words[next] && !/^(?:in|[\]();|])$/.test(textAt(next)); next++) {
      if (words[next]!.kind === 'name' && textAt(next) !== 'at') listed.add(words[next]!);
    }
    at = next - 1;
  }
  return listed;
}
