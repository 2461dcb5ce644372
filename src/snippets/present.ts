import { presentExample } from '../document/examples.js';
import { codeText } from '../document/highlight.js';
import { createTermPainter, type Global } from '../document/terms.js';
import type { Code, Output } from '../document/tree.js';
import type { FileSymbols, Found } from '../links/types.js';
import { outputParts, ruleText } from '../render/output.js';
import type { ExampleOptions } from '../syntax/markup/example-options.js';
import type { Phrase } from './evaluate.js';
import type { Exchange, Reply } from './example.js';

/** Code with what Coq made of it. Offsets count in `code`. */
export interface Transcript {
  code: string;
  phrases: Phrase[];
  symbols?: FileSymbols;
}

export interface Medium {
  /** Where a global is documented, if names are to be links. */
  find?: ((global: Global) => Found | undefined) | undefined;
  /** A long answer cannot scroll there. */
  isPaper: boolean;
}

/** An example as a host draws it: what the presenter shows, in lines. */
export function present(transcript: Transcript, options: ExampleOptions, { find, isPaper }: Medium): Exchange[] {
  const { symbols } = transcript;
  const painter = createTermPainter((global) => find?.(global), symbols);
  return presentExample(transcript, options, { colouring: { symbols }, painter }).map(({ code, outputs }) => ({
    code,
    replies: outputs.flatMap((output) => repliesOf(output, isPaper)),
  }));
}

/** Parts of one kind that follow one another are one reply. */
function repliesOf(output: Output, isCut: boolean): Reply[] {
  const replies: Reply[] = [];
  for (const part of outputParts(output, { isCut })) {
    const kind = part.kind === 'message' || part.kind === 'warning' || part.kind === 'error' ? part.kind : 'goals';
    const code: Code = part.kind === 'rule' ? [{ text: ruleText(part.code) }] : part.code;
    const last = replies.at(-1);
    if (last?.kind !== kind) replies.push({ kind, code: [...code] });
    else for (const token of [{ text: part.startsNextGoal ? '\n\n' : '\n' }, ...code]) last.code.push(token);
  }
  return replies.filter(({ code }) => code.length > 0);
}

export const replyText = (replies: readonly Reply[]): string => replies.map(({ code }) => codeText(code)).join('\n');
