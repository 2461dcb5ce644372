import { lastPart } from '../syntax/names.js';
import type { Scope, Sentence } from '../syntax/outline.js';
import { wordsOf, type Word } from '../syntax/words.js';
import { isBinderName } from './binders.js';
import { namespaceOf, type FileModel, type Member, type Namespace } from './model.js';
import { citationOf, isUnknownModule } from './namespaces.js';
import { membersCalled, type Libraries, type Place } from './scoping.js';
import type { Reference } from './types.js';

/*
 * Coq 8 writes no glob data for the constants that a reduction lists outside a tactic: `Eval cbv [f g] in`,
 * `Eval unfold f in`. A link can make a privacy error, so one is made only where the name can mean nothing else.
 */

export function linkReductions(file: FileModel, libraries: Libraries): Reference[] {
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
    return [...listed].flatMap((word) => {
      const { text, start, end } = word;
      if (maybeBound.has(text) || citationOf(file, word)) return [];
      const place = { file, scope: sentence.scope, offset: start };
      const [member] = membersCalled(place, 'term', text, libraries);
      if (!member || (text === lastPart(text) && mayBeShadowed(member, place))) return [];
      return { start, end, target: member.definition, kind: member.definition.kind };
    });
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

/** Whether the names of a module that the project does not define came into scope after the member did. */
function mayBeShadowed({ owner, since }: Member, { file, scope, offset }: Place): boolean {
  const scopes: Scope[] = [];
  for (let at: Scope | undefined = scope; at; at = at.parent) scopes.unshift(at);
  const open = scopes.map((each) => namespaceOf(file, each));
  const from = open.includes(owner) ? since : 0;
  // The latest is last.
  let pending = open.flatMap(({ imports }) => imports.filter((each) => from < each.since && each.since <= offset));
  const seen = new Set<Namespace>();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { module, only } = next;
    if (isUnknownModule(module)) return true;
    if (seen.has(module)) continue;
    seen.add(module);
    const exported = module.imports.filter(({ exports }) => exports);
    if (module === owner && !only) pending = exported.filter((each) => each.since > since);
    else pending.push(...exported);
  }
  return false;
}
