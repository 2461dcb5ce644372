import { limits } from '../source/limits.js';
import type { Span } from '../source/source.js';
import { colourCode } from './highlight.js';
import type { Part } from './parts.js';
import type { Block, Chunk, Code } from './tree.js';

type CodePart = Extract<Part, { kind: 'code' | 'comment' }>;

/** Joins the parts that a view has kept into blocks. Code from the offset `uncheckedFrom` on is marked. */
export function layOut(
  text: string,
  parts: readonly Part[],
  colour: (part: CodePart) => Code,
  uncheckedFrom = Infinity,
): Block[] {
  const open: Block[][] = [[]];
  let unopenedDetails = 0;
  let wasUnchecked = false;
  let chunks: Chunk[] | undefined;
  let asides: Block[] = [];
  let previous: CodePart | undefined;

  const spaces = new Map<string, Code>();
  const spaceToken = (space: string): Code => spaces.get(space) ?? spaces.set(space, colourCode(space)).get(space)!;

  const endCode = (): void => {
    for (const aside of asides) open.at(-1)!.push(aside);
    asides = [];
    chunks = undefined;
  };
  const addCode = (part: CodePart): void => {
    const gap = chunks && spaceBetween(text, previous!, part);
    const unchecked = part.start >= uncheckedFrom;
    if ((asides.length > 0 || unchecked !== wasUnchecked) && gap?.includes('\n') !== false) endCode();
    if (!chunks) wasUnchecked = unchecked;
    const space = chunks ? gap : indentation(text, part.start);
    if (!chunks) open.at(-1)!.push({ kind: 'code', chunks: (chunks = []), ...(unchecked && { unchecked }) });
    // The space before a proof's first step folds away with it.
    if (space)
      chunks.push({
        tokens: spaceToken(space),
        proof: part.proof === previous?.proof ? part.proof : undefined,
        state: undefined,
      });
    chunks.push({ tokens: colour(part), proof: part.proof, state: part.kind === 'code' ? part.state : undefined });
    if (part.kind === 'comment' && part.remark) chunks.at(-1)!.remark = part.remark;
    previous = part;
  };

  for (const part of parts) {
    if (part.kind === 'code' || part.kind === 'comment') addCode(part);
    else if (part.kind === 'aside') asides.push(part.block);
    else {
      endCode();
      const blocks = open.at(-1)!;
      if (part.kind === 'prose') {
        const place = { proof: part.proof, ...(part.sentence && { inSentence: true as const }) };
        if (part.blocks.length > 0) blocks.push({ kind: 'prose', blocks: part.blocks, ...place });
      } else if (part.kind === 'end-details') {
        if (unopenedDetails > 0) unopenedDetails--;
        else if (open.length > 1) open.pop();
      } else if (open.length > limits.nesting) unopenedDetails++;
      else {
        open.push([]);
        blocks.push({ kind: 'details', summary: part.summary, blocks: open.at(-1)! });
      }
    }
  }
  endCode();
  return open[0]!;
}

const isBlank = (code: number): boolean => code === 32 || (code >= 9 && code <= 12);

function spaceBefore(text: string, offset: number): string {
  let start = offset;
  while (isBlank(text.charCodeAt(start - 1))) start--;
  return text.slice(start, offset);
}

/** The indentation of what starts at `offset`, if it is first on its line. */
function indentation(text: string, offset: number): string {
  const space = spaceBefore(text, offset);
  return space.includes('\n') || space.length === offset ? space.slice(space.lastIndexOf('\n') + 1) : '';
}

export function lineBreaks(text: string, { start, end }: Span): number {
  return text.slice(start, end).split('\n').length - 1;
}

/** The white space as written. Where something was dropped, just enough to keep the lines and paragraphs apart. */
function spaceBetween(text: string, before: Part, after: Part): string {
  const trailing = spaceBefore(text, after.start);
  if (trailing.length >= after.start - before.end) return text.slice(before.end, after.start);
  const gap = text.slice(before.end, after.start);
  const leading = /^\s*/.exec(gap)![0];
  if (before.sentence && before.sentence === after.sentence && after.start === after.sentence.end - 1) return '';
  if (!gap.includes('\n')) return trailing || leading || ' ';
  const isParagraph = /\n[ \t]*\n/.test(leading) || /\n[ \t]*\n/.test(trailing);
  return (isParagraph ? '\n\n' : '\n') + /^[ \t]*/.exec(gap.slice(gap.lastIndexOf('\n') + 1))![0];
}
