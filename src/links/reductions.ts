import { sentenceAt, type ParsedFile, type Sentence } from '../syntax/outline.js';
import type { Word } from '../syntax/words.js';

/*
 * Coq 8 writes no glob data for many of the constants that a reduction lists: `simpl f`, `cbn [f g]`,
 * `Eval unfold f in`.
 */

/** A proof's `unfold`, its `simpl.` and its `cbn in H` do not match: they are everywhere, and need nothing. */
const listing =
  /\b(?:(?:cbn|cbv|lazy|compute|simpl|delta)[\s-]*\[|(?:simpl|vm_compute|native_compute)\s+(?!in\b)[^\s.;|()[\]]|[Ee]val\s+unfold|with_strategy|Reduction)/g;

/** The sentences in which a reduction may list names. */
export function reducingSentences(parsed: ParsedFile): Set<Sentence> {
  const { text } = parsed.source;
  const found = new Set<Sentence>();
  for (const { index } of text.matchAll(listing)) {
    const sentence = sentenceAt(parsed, index);
    if (sentence && index < sentence.end) found.add(sentence);
  }
  return found;
}

/** In the definition of a tactic, Coq does not cite an abbreviation after `unfold` either. */
export function unfoldsInTactic(text: string, { command: { keyword }, start, end }: Sentence): boolean {
  const definesTactic = keyword === 'Ltac' || keyword === 'Tactic Notation' || keyword === 'Hint';
  return definesTactic && text.slice(start, end).includes('unfold');
}

const takesFlags = /^(?:cbv|cbn|lazy|compute|simpl|with_strategy)$/;
const takesName = /^(?:simpl|vm_compute|native_compute)$/;
const flags = /^(?:beta|delta|iota|zeta|match|fix|cofix|head|-|opaque|transparent|expand|\d+)$/;
/** What a reduction can follow. Elsewhere, as after `apply`, its name is that of something else. */
const precedes = /^(?:[Ee]val|:=|::=|=>|[^\p{L}_].*|try|repeat|progress|now|by|in|then|else|with|first|last|Time|)$/u;

/** The constants after `unfold` and its like, or in the brackets of `cbv delta [f g]`. */
export function reducedNames(words: readonly Word[]): Word[] {
  const listed: Word[] = [];
  const textAt = (at: number): string => words[at]?.text ?? '';
  const add = (at: number): void => {
    if (words[at]?.kind === 'name' && !/^(?:in|at|then|else|end|with)$/.test(textAt(at))) listed.push(words[at]!);
  };
  for (let at = 0; at < words.length; at++) {
    const reduction = textAt(at);
    if (!/^(?:cb|laz|comp|simpl|unfold|vm_|native_|with_)/.test(reduction) || !precedes.test(textAt(at - 1))) continue;
    let next = at + 1;
    if (takesFlags.test(reduction)) while (flags.test(textAt(next))) next++;
    if (takesFlags.test(reduction) && textAt(next) === '[') {
      while (words[++next] && textAt(next) !== ']') add(next);
    } else if (takesName.test(reduction)) add(next);
    else if (reduction === 'unfold') {
      do {
        add(next++);
        if (textAt(next) === 'at') while (/^(?:at|-|\d+)$/.test(textAt(next))) next++;
      } while (textAt(next++) === ',');
    }
  }
  return listed;
}
