import { parseExampleOptions, showsAnswers, showsPhrases } from '../syntax/markup/example-options.js';
import type { RawExample } from '../syntax/markup/tree.js';
import type { EvaluatedExample } from './input.js';
import type { Block, Code } from './tree.js';

/** An example with Coq's answers, each under the line of its phrase. One that was not evaluated is only code. */
export function exampleBlocks(
  example: RawExample,
  evaluated: EvaluatedExample | undefined,
  colour: (text: string) => Code,
): Block[] {
  const parsed = parseExampleOptions(example.options);
  const options = 'options' in parsed ? parsed.options : undefined;
  const code = evaluated?.code ?? example.text;
  // An example is indented with its comment.
  const margin = code.match(/^[ \t]*(?=\S)/gm)?.reduce((least, { length }) => Math.min(least, length), Infinity) ?? 0;
  const dedent = (text: string): string => text.replace(new RegExp(`^[ \\t]{0,${margin}}`, 'gm'), '');
  const blocks: Block[] = [];
  let shownUpTo = 0;
  const showCode = (end: number): void => {
    const text = code
      .slice(shownUpTo, end)
      .replace(/^\s*\n/, '')
      .trimEnd();
    if (text && (!options || showsPhrases(options)))
      blocks.push({ kind: 'code', chunks: [{ tokens: colour(dedent(text)) }] });
    shownUpTo = end;
  };

  const phrases = options && showsAnswers(options) ? (evaluated?.phrases ?? []) : [];
  phrases.forEach(({ end, goals, messages }, index) => {
    if (!goals && messages.length === 0) return;
    // A comment that ends the phrase's line stays with it.
    const rest = code.slice(end, phrases[index + 1]?.start);
    showCode(end + (/^[ \t]*\(\*.*\*\)(?=[ \t]*(?:\n|$))/.exec(rest)?.[0].length ?? 0));
    blocks.push({ kind: 'output', goals, messages });
  });
  showCode(code.length);
  return blocks;
}
