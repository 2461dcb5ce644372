// Rocq 9 calls the standard library Stdlib and Corelib, where Coq 8.17 calls it Coq.
import { byteLength } from '../../source/bytes.js';
import { lex } from '../../syntax/lexer.js';
import { isTrivia } from '../../syntax/tokens.js';
import type { Environment } from '../types.js';

const oldRoot = 'Coq';

/** The new names that stand for `Coq` here: those that are not the root of one of the project's own libraries. */
export function aliasedRoots({ library, loadPaths }: Environment): string[] {
  const taken = [library, ...loadPaths.map(({ prefix }) => prefix)].flatMap((name) => name.split('.'));
  return ['Stdlib', 'Corelib'].filter((root) => !taken.includes(root));
}

/** For a library's name in a flag. */
export function withOldRoot(name: string, roots: readonly string[]): string {
  return name.replace(/^[^.]+/, (root) => (roots.includes(root) ? oldRoot : root));
}

export interface Translation {
  /** As long as the original: spaces go before each `Coq`, so that nothing else moves. */
  text: string;
  /** From the byte at which a name now starts to the one at which it was written. */
  starts: Map<number, number>;
}

export function translateRoots(sentence: string, roots: readonly string[]): Translation {
  const starts = new Map<number, number>();
  if (!roots.some((root) => sentence.includes(root))) return { text: sentence, starts };
  let text = '';
  let bytes = 0;
  let previous = '';
  for (const token of lex(sentence).tokens) {
    let word = sentence.slice(token.start, token.end);
    const root = token.kind === 'name' ? word.split('.')[0]! : '';
    if (roots.includes(root) && (word !== root || previous === 'From')) {
      starts.set(bytes + root.length - oldRoot.length, bytes);
      word = oldRoot.padStart(root.length) + word.slice(root.length);
    }
    if (!isTrivia(token)) previous = word;
    text += word;
    bytes += byteLength(word);
  }
  return { text, starts };
}
