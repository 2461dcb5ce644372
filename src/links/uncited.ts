import type { Sentence } from '../syntax/outline.js';
import { wordsOf } from '../syntax/words.js';
import { isBinderName } from './binders.js';
import { mayListNames, namesInCommand, term, type Listed } from './commands.js';
import type { UncitedName } from './declarations.js';
import { reducedNames, reducingSentences, unfoldsInTactic } from './reductions.js';
import { citationOf, type GlobbedText } from './text.js';

/** The global names that commands and reductions list, and the glob does not cite. */
export function findUncited(file: GlobbedText): UncitedName[] {
  const { source, tokens, sentences } = file.parsed;
  const reducing = reducingSentences(file.parsed);
  const isBound = createBindingTest(file);
  const found: UncitedName[] = [];
  for (const sentence of sentences) {
    const isCommand = mayListNames(source.text, sentence);
    const reduces = reducing.has(sentence) || unfoldsInTactic(source.text, sentence);
    if (!isCommand && !reduces) continue;
    const words = wordsOf(source.text, tokens, sentence);
    const isUncited = ({ word }: Listed): boolean => !citationOf(file, word);
    const named = isCommand ? namesInCommand(sentence, words).filter(isUncited) : [];
    const reduced = reduces ? reducedNames(words).map((word): Listed => ({ word, spaces: term })) : [];
    const isFree = ({ word }: Listed): boolean => !isBound(sentence, word.text);
    // Of the commands, only a query sees the hypotheses of a proof.
    const globals = /^(?:About|Print)$/.test(sentence.command.keyword) ? named.filter(isFree) : named;
    for (const { word, ...rest } of [...globals, ...reduced.filter(isUncited).filter(isFree)])
      found.push({ start: word.start, end: word.end, scope: sentence.scope.open, ...rest });
  }
  return found;
}

/**
 * Makes a function that says whether a name may be a variable in a sentence: it stands there, or earlier in the proof,
 * other than as a global name or in the list of a reduction. Sentences must be asked about in order.
 */
function createBindingTest(file: GlobbedText): (sentence: Sentence, name: string) => boolean {
  const { source, tokens, sentences } = file.parsed;
  let read = { first: -1, next: 0, names: new Set<string>() };
  return ({ index, stepOf }, name) => {
    if (name.includes('.')) return false;
    const first = stepOf?.statement ?? index;
    if (first !== read.first) read = { first, next: first, names: new Set() };
    for (; read.next <= index; read.next++) {
      const sentence = sentences[read.next]!;
      const words = wordsOf(source.text, tokens, sentence);
      const listed = new Set(reducedNames(words));
      if (mayListNames(source.text, sentence)) for (const { word } of namesInCommand(sentence, words)) listed.add(word);
      for (const word of words) {
        const citation = word.kind === 'name' ? citationOf(file, word) : undefined;
        if (citation ? isBinderName(citation.name) : !listed.has(word)) read.names.add(word.text);
      }
    }
    return read.names.has(name);
  };
}
