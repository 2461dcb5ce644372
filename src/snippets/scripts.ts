import { resetsEverything, type Evaluation } from './evaluate.js';
import type { Copy } from './excerpt.js';
import type { Block } from './runs.js';

/** What Coq accepted of some examples, as a file: only compiling one gives glob data. */
export interface Script {
  sentences: string[];
  /** By the index of a block in its run: where its phrases lie in `scriptText(sentences)`, and where in its code. */
  copies: Map<number, Copy[]>;
}

/** The scripts of a run: one, and another after each `Reset Initial`. */
export function scriptsOf(blocks: readonly Block[], evaluations: readonly Evaluation[]): Script[] {
  const scripts: Script[] = [];
  let length = 0;
  const begin = (): void => {
    scripts.push({ sentences: [], copies: new Map() });
    length = 0;
  };
  const add = (sentence: string): void => {
    scripts.at(-1)!.sentences.push(sentence);
    length += sentence.length + 1;
  };
  begin();
  evaluations.forEach(({ phrases, aborted }, index) => {
    const { code, options } = blocks[index]!;
    if (options.restart) add('Restart.');
    for (const { start, end, messages } of phrases) {
      const sentence = code.slice(start, end);
      if (resetsEverything(sentence)) begin();
      else if (messages.at(-1)?.level !== 'error') {
        const { copies } = scripts.at(-1)!;
        if (!copies.has(index)) copies.set(index, []);
        copies.get(index)!.push({ start: length, end: length + sentence.length, at: start });
        add(sentence);
      }
    }
    if (aborted) add('Abort All.');
  });
  return scripts;
}
