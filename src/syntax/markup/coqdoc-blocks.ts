// The blocks of coqdoc's markup that run from an opening mark to a closing one.
import { fencedBlock } from './fences.js';
import { dedent } from './layout.js';
import { closingBracket, findNext, lineEnd, matchAt, warnUnclosed, type Reader } from './reader.js';
import type { Prose } from './tree.js';

const opening = /(<<|\[\[\[?)[ \t]*\n/y;
const verbatimClose = /(?<=\n)(?:>>(?![>=])|[ \t]+>>(?=[ \t]*(?:\n|$)))/g;
const verbatimCloseAfterText = />>[ \t]*(?:\n|$)/g;
const codeClose = /(?<=\n)[ \t]*\]\]/g;
const rulesClose = /\]\]\][ \t]*(?:\n|$)/g;
const fenceOpening = /(`{3,}(?=[^`\n]*\n)|~{3,}(?=[ \t]*[a-z][^~\n]*\n))(.*)\n/y;
const fenceLine = { '`': /(?<=\n)[ \t]*```+[ \t]*(?=\n|$)/g, '~': /(?<=\n)[ \t]*~~~+[ \t]*(?=\n|$)/g };

export function startsDelimitedBlock(reader: Reader): boolean {
  return matchAt(reader, opening) !== null;
}

/** Reads `<< >>`, `[[ ]]` or `[[[ ]]]`, if one opens at the reader's place and is closed. */
export function readDelimitedBlock(reader: Reader): Prose[] | undefined {
  const [line, mark] = matchAt(reader, opening) ?? [];
  if (!line || !mark || (reader.plain && mark !== '<<')) return undefined;
  const start = reader.at + line.length;
  const close = findClose(reader, mark, start);
  if (close === Infinity) return undefined;
  const text = dedent(reader.text.slice(start, close));
  reader.at = reader.text.indexOf(mark === '<<' ? '>' : ']', close) + mark.length;
  if (mark === '<<') return [{ kind: 'verbatim-block', text }];
  return mark === '[[' ? [{ kind: 'code-block', code: { text } }] : inferenceRules(text);
}

function findClose(reader: Reader, mark: string, start: number): number {
  if (mark === '[[[') return findNext(reader, rulesClose, start);
  if (mark === '[[') {
    const inner = closingBracket(reader, reader.at + 1);
    const isBalanced = inner < Infinity && closingBracket(reader, reader.at) === inner + 1;
    return isBalanced ? inner : findNext(reader, codeClose, start);
  }
  const close = findNext(reader, verbatimClose, start);
  return close < Infinity ? close : findNext(reader, verbatimCloseAfterText, start);
}

/** Blank lines part the rules. Each has its premises, a line of dashes with perhaps a name, and its conclusions. */
function inferenceRules(text: string): Prose[] {
  return text.split(/\n(?:[ \t]*\n)+/).map((rule): Prose => {
    const lines = rule.split('\n').map((line) => line.trim());
    const bar = lines.findIndex((line) => line.startsWith('---'));
    // A derivation of several steps is only legible as it is laid out.
    if (bar < 0 || bar !== lines.findLastIndex((line) => line.startsWith('---'))) {
      return { kind: 'verbatim-block', text: rule };
    }
    const name = lines[bar]!.replace(/^-+\s*/, '');
    return {
      kind: 'inference',
      premises: lines.slice(0, bar),
      ...(name && { name }),
      conclusions: lines.slice(bar + 1),
    };
  });
}

/** Reads a fence as in Markdown, if one opens at the reader's place, which starts a line, and is closed. */
export function readFence(reader: Reader): Prose[] | undefined {
  const [line, fence, info = ''] = matchAt(reader, fenceOpening) ?? [];
  if (!line || !fence) return undefined;
  const start = reader.at + line.length;
  const closing = fenceLine[fence[0] as '`' | '~'];
  const first = findNext(reader, closing, start);
  if (first === Infinity) {
    warnUnclosed(reader, reader.at, fence.slice(0, 3), 'End the block with the same fence on a line of its own.');
    return undefined;
  }
  // A longer fence can hold shorter ones. If none is long enough, the last one ends it.
  let close = first;
  while (!reader.text.slice(close, lineEnd(reader, close)).includes(fence)) {
    const next = findNext(reader, closing, close + 1);
    if (next === Infinity) break;
    close = next;
  }
  reader.at = lineEnd(reader, close);
  const span = { start: reader.base + start, end: reader.base + close };
  const block = fencedBlock(reader.source, info, span, dedent(reader.text.slice(start, close)));
  // Only an example has options. After another language, further words are kept as a caption.
  const caption = block.kind === 'verbatim-block' && info.trim().slice(block.language?.length).trim();
  return caption ? [{ kind: 'paragraph', content: [{ kind: 'text', text: caption }] }, block] : [block];
}
