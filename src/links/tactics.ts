import type { Span } from '../source/source.js';
import { lastPart } from '../syntax/names.js';
import type { ParsedFile, Sentence } from '../syntax/outline.js';
import { wordsOf, type Word } from '../syntax/words.js';
import { fitsPattern } from './tactic-notations.js';
import { boundNames, tacticals, tacticCalls, type TacticCall } from './tactic-positions.js';
import type { Found, FoundTactic, NameLookup, TacticSpace } from './types.js';

/* A glob says nothing of tactics, so their uses are found in the text and resolved by scope. */

/** The commands that may bring a tactic into scope. Between two of them, one question serves for all uses of a name. */
const changesTactics = /^(?:Ltac|Tactic|Import|Export|Require|From|Include|Module|Declare Module|End)/;

export function linkTactics(parsed: ParsedFile, lookup: NameLookup, link: (span: Span, to?: Found) => void): void {
  const { source, tokens, sentences } = parsed;
  const known = lookup.tacticWords();
  const takeTactic = new Set(known.flatMap(([word, takesTactic]) => (takesTactic ? word : [])));
  // Tacticals are not linked, and would make nearly every sentence worth a look.
  const names = new Set(known.map(([word]) => word).filter((word) => !tacticals.has(word)));

  /** Most sentences mention no tactic of the project, and need no closer look. */
  function mentionsTactic(sentence: Sentence): boolean {
    for (let at = sentence.firstToken; at < sentence.endToken; at++) {
      if (tokens.kindAt(at) !== 'name') continue;
      if (names.has(lastPart(source.text.slice(tokens.startAt(at), tokens.endAt(at))))) return true;
    }
    return false;
  }

  let since = 0;
  for (const sentence of names.size > 0 ? sentences : []) {
    const isChange = changesTactics.test(sentence.command.keyword);
    if (mentionsTactic(sentence)) {
      const words = wordsOf(source.text, tokens, sentence);
      const calls = tacticCalls(sentence, words, takeTactic).filter(({ name }) => names.has(lastPart(name.text)));
      const bound = calls.length > 0 ? boundNames(sentence, words) : undefined;
      for (const call of calls.filter(({ name }) => !bound!.has(name.text))) {
        const find = (space: TacticSpace): FoundTactic[] =>
          lookup.tactics(sentence.scope.open, isChange ? sentence.start : since, space, call.name.text);
        link(call.name, resolve(find, sentence, call));
      }
    }
    if (isChange) since = sentence.end;
  }
}

function resolve(
  find: (space: TacticSpace) => FoundTactic[],
  { index }: Sentence,
  { words, language }: TacticCall,
): Found | undefined {
  if (language === 'ltac2') return find('ltac2')[0];
  // A notation is not yet in force in its own body.
  const notations = find('tactic-notation').filter(({ sentence }) => sentence !== index);
  const ltac = notationFor(notations, words) ?? find('ltac')[0];
  // A proof may be in either language.
  const ltac2 = language === 'either' ? find('ltac2')[0] : undefined;
  return ltac && ltac2 ? undefined : (ltac ?? ltac2);
}

/** The notation that fits the call: of several, the one with most keywords, then the latest. */
function notationFor(notations: readonly FoundTactic[], words: () => Word[]): Found | undefined {
  if (notations.length === 0) return undefined;
  const call = words();
  const keywords = ({ pattern = [] }: FoundTactic): number => pattern.filter(({ keyword }) => keyword).length;
  const fitting = notations.filter(({ pattern = [] }) => fitsPattern(pattern, call));
  return fitting.sort((a, b) => keywords(b) - keywords(a))[0];
}
