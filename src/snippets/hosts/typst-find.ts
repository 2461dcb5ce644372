import { dirname, join } from 'node:path';
import { lineEndAt } from '../../source/lines.js';
import { errorAt } from '../../source/position.js';
import type { Source, Span } from '../../source/source.js';
import type { Example, Found, Reading } from '../example.js';
import { parseBlockOptions } from '../look.js';
import { wovenName } from '../parts.js';
import { termAt } from '../terms.js';

export interface TypstExample extends Example {
  /** It stands in an expression, where code needs no `#` before it. */
  isInCode: boolean;
}

/** What closes a stretch of markup or code. A statement such as `#let` ends with its line. */
type Closer = ']' | ')' | '}' | '\n';

const inMarkup =
  /\\[^]|https?:\/\/[^\s\]]*|\/\/.*|\/\*|`+|[[\]]|#(?:(let|set|show|import|include|if|for|while|context)(?![\w-])|[\p{L}_][\p{L}\p{N}_.-]*\(|[({"])/gu;
const inCode = /"(?:\\[^]|[^"\\])*"|\/\/.*|\/\*|`+|[[\](){}\n]|(?<![\w-])include(?![\w-])/g;

/** Finds the raw blocks of Coq, but not in comments, strings or other raw text. `root` is where a path with `/` starts. */
export function findTypstExamples(
  source: Source,
  reading: Reading = {},
  root = dirname(source.path),
): Found<TypstExample> {
  const { text } = source;
  const found: Found<TypstExample> = { examples: [], diagnostics: [] };
  const open: Closer[] = [];
  for (let at = 0; ;) {
    const isInCode = (open.at(-1) ?? ']') !== ']';
    const landmark = isInCode ? inCode : inMarkup;
    landmark.lastIndex = at;
    const match = landmark.exec(text);
    if (!match) return found;
    const [mark, keyword] = match;
    at = landmark.lastIndex;
    if (mark === '/*') at = commentEnd(text, at);
    else if (mark.startsWith('`')) at = readRaw(source, { start: match.index, end: at }, isInCode, found);
    else if (mark === '#"') at += /^(?:\\[^]|[^"\\])*"?/.exec(text.slice(at, at + 10_000))![0].length;
    else if (keyword) open.push('\n');
    else if (/^[[({]$|^#.*[({]$/.test(mark)) open.push(mark === '[' ? ']' : mark.endsWith('(') ? ')' : '}');
    else if (mark === open.at(-1)) open.pop();
    else if (mark === ']' && open.at(-1) === '\n') open.splice(-2);
    if ((keyword ?? mark) === 'include') follow(source, { start: match.index, end: at }, { reading, root }, found);
  }
}

function commentEnd(text: string, from: number): number {
  const mark = /\/\*|\*\//g;
  mark.lastIndex = from;
  for (let depth = 1, match; (match = mark.exec(text));)
    if ((depth += match[0] === '/*' ? 1 : -1) === 0) return mark.lastIndex;
  return text.length;
}

function follow(
  source: Source,
  keyword: Span,
  { reading, root }: { reading: Reading; root: string },
  found: Found,
): void {
  const [whole, name] = /^[ \t]*"([^"\\@]+)"/.exec(source.text.slice(keyword.end, keyword.end + 500)) ?? [];
  if (!name || !reading.follow) return;
  const span = { start: keyword.start, end: keyword.end + whole!.length };
  const path = join(name.startsWith('/') ? root : dirname(source.path), name);
  const part = reading.follow(source, span, path, (other) => findTypstExamples(other, reading, root));
  if ('severity' in part) return void found.diagnostics.push(part);
  const renaming = { start: span.end - 1 - name.length, end: span.end - 1, text: wovenName(name, '.typ') };
  const inline = (text: string): string => `${source.text[span.start] === '#' ? '#' : ''}[${text}\n]`;
  (found.inclusions ??= []).push({ ...span, part, renaming, inline });
}

/** Adds the raw text that `ticks` open, if it is Coq, and gives where it ends. */
function readRaw(source: Source, ticks: Span, isInCode: boolean, found: Found<TypstExample>): number {
  const { text } = source;
  const fence = text.slice(ticks.start, ticks.end);
  if (fence.length === 2) return ticks.end;
  const closing = text.indexOf(fence, ticks.end);
  const language =
    fence.length > 2 ? /^(?:coqterm|coq|rocq)(?=\s)/i.exec(text.slice(ticks.end, ticks.end + 9))?.[0] : undefined;
  const inside = ticks.end + (language?.length ?? 0);
  const header = { start: ticks.start, end: lineEndAt(text, inside) };
  if (closing < 0 && language)
    found.diagnostics.push(errorAt(source, header, `This block is never closed. End it with ${fence}.`));
  if (closing < 0) return text.length;
  const whole = { start: ticks.start, end: closing + fence.length };
  if (language === 'coqterm')
    found.examples.push({ ...termAt(source, whole, { start: inside + 1, end: closing }), isInCode });
  // Raw text on one line stands in running text, and may be any piece of Coq.
  else if (language && header.end > closing) (found.passedOver ??= []).push({ ...whole, kind: 'one-line coq' });
  else if (language) {
    const lineStart = text.lastIndexOf('\n', ticks.start);
    const before = text.slice(text.lastIndexOf('\n', Math.max(lineStart - 1, 0)) + 1, Math.max(lineStart, 0));
    const parsed = parseBlockOptions(
      `${/^\s*\/\/\s*tsqdoc:(.*)/.exec(before)?.[1] ?? ''} ${text.slice(inside, header.end)}`,
    );
    if ('problem' in parsed) found.diagnostics.push(errorAt(source, header, parsed.problem));
    else {
      const { options, look } = parsed;
      const code = text.slice(header.end + 1, closing).trimEnd();
      found.examples.push({
        ...whole,
        source,
        header,
        options,
        look,
        code,
        place: (offset) => header.end + 1 + offset,
        isInCode,
      });
    }
  }
  return whole.end;
}
