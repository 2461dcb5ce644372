import { append } from '../source/group.js';
import { importKeywords } from '../syntax/imports.js';
import { outsideSections, sentenceAt, type ParsedFile, type Scope, type Sentence } from '../syntax/outline.js';
import { wordsOf, type Word } from '../syntax/words.js';
import { isBinderName } from './binders.js';
import type { Use } from './citations.js';
import { mayListNames, namesInCommand, term, type Listed } from './commands.js';
import type { UncitedName } from './declarations.js';
import { definesTactic, reducedNames, reducingSentences } from './reductions.js';
import { citationOf, type GlobbedText } from './text.js';

/** The global names that commands and reductions list, and the glob does not cite. `uses` are what it does cite. */
export function findUncited(file: GlobbedText, uses: readonly Use[]): UncitedName[] {
  const { source, tokens, sentences } = file.parsed;
  const reducing = reducingSentences(file.parsed);
  const isBound = createBindingTest(file);
  const found: { sentence: Sentence; listed: Listed }[] = [];
  for (const sentence of sentences) {
    const isCommand = mayListNames(sentence);
    const reduces = reducing.has(sentence) || definesTactic(sentence);
    if (!isCommand && !reduces) continue;
    const words = wordsOf(source.text, tokens, sentence);
    const isUncited = ({ word }: Listed): boolean => !citationOf(file, word);
    const named = isCommand ? namesInCommand(sentence, words).filter(isUncited) : [];
    const reduced = reduces ? reducedNames(words).map((word): Listed => ({ word, spaces: term })) : [];
    for (const listed of [...named, ...reduced.filter(isUncited)]) {
      // Of the commands, only a query sees the hypotheses of a proof.
      const seesBinders = reduced.includes(listed) || /^(?:About|Print)$/.test(sentence.command.keyword);
      if (!seesBinders || !isBound(sentence, listed.word.text)) found.push({ sentence, listed });
    }
  }
  if (found.length === 0) return [];

  const findAlike = createAlikeFinder(file.parsed, uses, new Set(found.map(({ listed }) => listed.word.text)));
  return found.map(({ sentence, listed: { word, spaces, name, isHint } }) => ({
    start: word.start,
    end: word.end,
    scope: sentence.scope.open,
    spaces,
    name,
    isHint,
    like: name === undefined && spaces[0] === 'term' ? findAlike(sentence, word) : undefined,
  }));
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
      if (mayListNames(sentence)) for (const { word } of namesInCommand(sentence, words)) listed.add(word);
      for (const word of words) {
        const citation = word.kind === 'name' ? citationOf(file, word) : undefined;
        if (citation ? isBinderName(citation.name) : !listed.has(word)) read.names.add(word.text);
      }
    }
    return read.names.has(name);
  };
}

/** Makes a function that finds the index of a use that is written as a word is, and has the same imports in force. */
function createAlikeFinder(
  parsed: ParsedFile,
  uses: readonly Use[],
  wanted: ReadonlySet<string>,
): (sentence: Sentence, word: Word) => number | undefined {
  const { source, sentences } = parsed;
  const byText = new Map<string, number[]>();
  const lengths = new Set([...wanted].map(({ length }) => length));
  uses.forEach(({ start, end, to, isIndirect }, index) => {
    if (isIndirect || !lengths.has(end - start) || (typeof to !== 'number' && to.kind === 'binder')) return;
    const text = source.text.slice(start, end);
    if (wanted.has(text)) append(byText, text, index);
  });

  const importing = sentences.filter(opensNames);
  const lastImport = ({ index, scope }: Sentence): Sentence | undefined =>
    importing.findLast((each) => each.index < index && isWithin(scope, each.scope));
  return (sentence, word) => {
    const inForce = lastImport(sentence);
    const isAlike = (index: number): boolean => {
      const other = sentenceAt(parsed, uses[index]!.start)!;
      if (other.module || other.delimits || !isWithin(sentence.scope, outsideSections(other.scope))) return false;
      return lastImport(other) === inForce;
    };
    const all = byText.get(word.text) ?? [];
    const earlier = all.findLast((index) => uses[index]!.start < word.start && isAlike(index));
    return earlier ?? all.find((index) => uses[index]!.start > word.start && isAlike(index));
  };
}

const opensNames = ({ command: { keyword }, module }: Sentence): boolean =>
  module
    ? module.opens !== undefined || module.parameters.some(({ imported }) => imported)
    : importKeywords.has(keyword) || keyword.startsWith('Include');

function isWithin(scope: Scope | undefined, outer: Scope): boolean {
  while (scope && scope !== outer) scope = scope.parent;
  return scope !== undefined;
}
