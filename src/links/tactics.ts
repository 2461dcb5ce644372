import { lastPart } from '../syntax/names.js';
import { argumentsOf, type Sentence } from '../syntax/outline.js';
import { wordsOf, type Word } from '../syntax/words.js';
import type { FileModel, Member, Space } from './model.js';
import { membersCalled, type Libraries, type Place } from './scoping.js';
import { fitsPattern, tacticPattern, type PatternItem } from './tactic-notations.js';
import { boundNames, tacticals, tacticCalls, type TacticCall } from './tactic-positions.js';
import type { Definition, Reference } from './types.js';

/* A glob says nothing of tactics, so their uses are found in the text and resolved by scope. */

export function createTacticLinker(
  files: readonly FileModel[],
  libraries: Libraries,
): (file: FileModel) => Reference[] {
  const names = new Set<string>();
  const takeTactic = new Set<string>();
  const patterns = new Map<Definition, PatternItem[]>();
  for (const { definitions, parsed } of files) {
    for (const definition of definitions.filter(({ kind }) => kind === 'tactic')) {
      const name = lastPart(definition.name);
      const sentence = parsed.sentences[definition.sentence]!;
      const pattern = sentence.command.keyword === 'Tactic Notation' && tacticPattern(argumentsOf(parsed, sentence));
      names.add(name);
      if (pattern) patterns.set(definition, pattern);
      if (pattern && pattern[1]?.takes === 'tactic') takeTactic.add(name);
    }
  }
  // They are not linked, and would make nearly every sentence worth a look.
  for (const word of tacticals) names.delete(word);
  const patternOf = ({ definition }: Member): PatternItem[] => patterns.get(definition) ?? [];

  /** Most sentences mention no tactic of the project, and need no closer look. */
  function mentionsTactic({ parsed: { tokens, source } }: FileModel, sentence: Sentence): boolean {
    for (let at = sentence.firstToken; at < sentence.endToken; at++) {
      if (tokens.kindAt(at) !== 'name') continue;
      if (names.has(lastPart(source.text.slice(tokens.startAt(at), tokens.endAt(at))))) return true;
    }
    return false;
  }

  /** The notation that fits the call: of several, the one with most keywords, then the latest. */
  function notationFor(members: readonly Member[], words: () => Word[]): Member | undefined {
    if (members.length === 0) return undefined;
    const call = words();
    const keywords = (member: Member): number => patternOf(member).filter(({ keyword }) => keyword).length;
    const fitting = members.filter((member) => fitsPattern(patternOf(member), call));
    return fitting.sort((a, b) => keywords(b) - keywords(a))[0];
  }

  function resolve(place: Place, sentence: Sentence, { name, words, language }: TacticCall): Definition | undefined {
    const find = (space: Space): Member[] => membersCalled(place, space, name.text, libraries);
    if (language === 'ltac2') return find('ltac2')[0]?.definition;
    // A notation is not yet in force in its own body.
    const notations = find('tactic-notation').filter((member) => member.sentence !== sentence);
    const ltac = notationFor(notations, words) ?? find('ltac')[0];
    // A proof may be in either language.
    const ltac2 = language === 'either' ? find('ltac2')[0] : undefined;
    return ltac && ltac2 ? undefined : (ltac ?? ltac2)?.definition;
  }

  return (file) => {
    const references: Reference[] = [];
    const { source, tokens, sentences } = file.parsed;
    for (const sentence of names.size > 0 ? sentences : []) {
      if (!mentionsTactic(file, sentence)) continue;
      const words = wordsOf(source.text, tokens, sentence);
      const calls = tacticCalls(sentence, words, takeTactic).filter(({ name }) => names.has(lastPart(name.text)));
      const bound = calls.length > 0 ? boundNames(sentence, words) : undefined;
      for (const call of calls) {
        const { start, end, text } = call.name;
        const place = { file, scope: sentence.scope, offset: start };
        const target = bound!.has(text) ? undefined : resolve(place, sentence, call);
        if (target) references.push({ start, end, target, kind: 'tactic' });
      }
    }
    return references;
  };
}
