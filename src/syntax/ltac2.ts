import { groupEnd, splitOuter, type Word } from './words.js';

/** A name that an `Ltac2` command declares. An `extension` names an open type again, to add constructors. */
export interface Ltac2Name {
  word: Word;
  sort: 'value' | 'type' | 'extension' | 'constructor' | 'field';
}

const flags = new Set(['rec', 'mutable', 'Type', '@', 'external']);

/** The word that stands where the name of a plain definition does. `words` are those after `Ltac2`. */
export const firstAfterFlags = (words: readonly Word[]): Word | undefined => words.find(({ text }) => !flags.has(text));

/** `words` are those after `Ltac2`. */
export function ltac2Names(words: readonly Word[]): Ltac2Name[] {
  const first = words[0]?.text ?? '';
  if (/^(?:Eval|Set|Check|Globalize|Custom|Import)$/.test(first)) return [];
  if (first === 'Notation' || first === 'Abbreviation')
    return words[1] && words[2]?.text === ':=' ? [{ word: words[1], sort: 'value' }] : [];
  if (first === 'Type') return splitOuter(words, 'with').flatMap(typeNames);
  const name = firstAfterFlags(words);
  return [...(name ? [name] : []), ...laterValues(words)].map((word) => ({ word, sort: 'value' }));
}

function typeNames(words: readonly Word[]): Ltac2Name[] {
  const assign = words.findIndex(({ text }) => text === ':=' || text === '::=');
  const word = words[(assign < 0 ? words.length : assign) - 1];
  if (!word) return [];
  const own: Ltac2Name = { word, sort: words[assign]?.text === '::=' ? 'extension' : 'type' };
  const bracket = assign < 0 ? undefined : words[assign + 1]?.text;
  if (bracket !== '[' && bracket !== '{') return [own];
  const inner = words.slice(assign + 2, groupEnd(words, assign + 1) - 1);
  const members = splitOuter(inner, bracket === '[' ? '|' : ';').flatMap((member): Ltac2Name[] => {
    const start = member[0]?.text === '#[' ? groupEnd(member, 0) : Number(member[0]?.text === 'mutable');
    return member[start] ? [{ word: member[start], sort: bracket === '[' ? 'constructor' : 'field' }] : [];
  });
  return [own, ...members];
}

/** Those after the `with` of mutual definitions, unlike that of a `match`, a `let` or a tactic. */
function laterValues(words: readonly Word[]): Word[] {
  const names: Word[] = [];
  let depth = 0;
  for (let at = 0; at < words.length; at = groupEnd(words, at)) {
    const { text } = words[at]!;
    if (/^(?:let|(?:lazy_|multi_)?match)$/.test(text)) depth++;
    else if (text === 'in' || text === 'end') depth = Math.max(0, depth - 1);
    else if (text === 'with' && depth === 0 && words[at + 1]?.kind === 'name' && startsDefinition(words, at + 1))
      names.push(words[at + 1]!);
  }
  return names;
}

/** Whether a name, its parameters and then `:=` or a type follow. */
export function startsDefinition(words: readonly Word[], at: number): boolean {
  while (words[at] && (words[at]!.kind === 'name' || words[at]!.text === '(') && words[at]!.text !== 'with')
    at = groupEnd(words, at);
  return words[at]?.text === ':=' || words[at]?.text === ':';
}
