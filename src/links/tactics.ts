import type { Span } from '../source/source.js';
import { lastPart } from '../syntax/names.js';
import type { ParsedFile, Sentence } from '../syntax/outline.js';
import { groupEnd, wordsOf, type Word } from '../syntax/words.js';
import { usesInLtac2, usesInLtac2Command, usesInLtac2Quotation } from './ltac2.js';
import { fitsPattern } from './tactic-notations.js';
import { boundNames, tacticals, tacticCalls, type TacticCall } from './tactic-positions.js';
import type { Found, FoundTactic, NameLookup, TacticSpace } from './types.js';

/* A glob says nothing of tactics, so their uses are found in the text and resolved by scope. */

/** The commands that may bring a tactic into scope. Between two of them, one question serves for all uses of a name. */
const changesTactics = /^(?:Ltac|Tactic|Import|Export|Require|From|Include|Module|Declare Module|End)/;

type Finder = (space: TacticSpace, name: string) => FoundTactic[];
type Linker = (span: Span, to?: Found) => void;

export function linkTactics(parsed: ParsedFile, lookup: NameLookup, link: Linker): void {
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
      const offset = isChange ? sentence.start : since;
      const find: Finder = (space, name) =>
        names.has(lastPart(name)) ? lookup.tactics(sentence.scope.open, offset, space, name) : [];
      linkSentence(sentence, wordsOf(source.text, tokens, sentence), takeTactic, find, link);
    }
    if (isChange) since = sentence.end;
  }
}

function linkSentence(
  sentence: Sentence,
  words: readonly Word[],
  takeTactic: ReadonlySet<string>,
  find: Finder,
  link: Linker,
): void {
  const { keyword, firstArgument } = sentence.command;
  const calls = tacticCalls(sentence, words, takeTactic).filter(({ language }) => language !== 'ltac2');
  let bound: Set<string> | undefined;
  let isLtac2 = false;
  for (const call of calls) {
    const { text } = call.name;
    const ltac = findLtac(find, sentence, call);
    // A proof may be in either language.
    const ltac2 = call.language === 'either' ? find('ltac2', text)[0] : undefined;
    if (call.language === 'either' && !ltac && (ltac2 || ltac2Library.test(text))) isLtac2 = true;
    if (ltac && !ltac2 && !(bound ??= boundNames(sentence, words)).has(text)) link(call.name, ltac);
  }

  const isValue = (name: string): boolean => find('ltac2', name).length > 0;
  const uses = keyword === 'Ltac2' ? usesInLtac2Command(words.slice(firstArgument), isValue) : [];
  if (isLtac2) uses.push(...usesInLtac2(words.slice(words.indexOf(calls[0]!.name)), isValue));
  words.forEach(({ text }, at) => {
    const isQuotation = /^ltac2(?:val)?$/.test(text) && words[at + 1]?.text === ':' && words[at + 2]?.text === '(';
    if (isQuotation) uses.push(...usesInLtac2Quotation(words.slice(at + 3, groupEnd(words, at + 2) - 1), isValue));
  });
  for (const { name, space } of uses) link(name, find(space, name.text)[0]);
}

/** The modules of Ltac2's own library that a step of a proof may start with. */
const ltac2Library = /^(?:Control|Message|Std|List|Array|Option|Constr|Fresh|Pattern)\.[a-z]/;

function findLtac(find: Finder, { index }: Sentence, { name, words }: TacticCall): Found | undefined {
  // A notation is not yet in force in its own body.
  const notations = find('tactic-notation', name.text).filter(({ sentence }) => sentence !== index);
  return notationFor(notations, words) ?? find('ltac', name.text)[0];
}

/** The notation that fits the call: of several, the one with most keywords, then the latest. */
function notationFor(notations: readonly FoundTactic[], words: () => Word[]): Found | undefined {
  if (notations.length === 0) return undefined;
  const call = words();
  const keywords = ({ pattern = [] }: FoundTactic): number => pattern.filter(({ keyword }) => keyword).length;
  const fitting = notations.filter(({ pattern = [] }) => fitsPattern(pattern, call));
  return fitting.sort((a, b) => keywords(b) - keywords(a))[0];
}
