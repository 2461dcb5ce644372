import { codeText } from '../../document/highlight.js';
import type { Code, CodeToken } from '../../document/tree.js';
import { splitLines } from '../../render/lines.js';
import type { Host, Linker, Reply, ReplyPart, Woven } from '../example.js';
import { createNumbering } from '../look.js';
import { inkOf, palette, type Ink } from '../palette.js';
import { lineCount, partsOfReply } from '../present.js';
import { splice } from '../splice.js';
import { findTypstExamples, type TypstExample } from './typst-find.js';

const string = (text: string): string =>
  `"${text.replace(/["\\]|[\p{Cc}\u2028\u2029]/gu, (mark) => (/["\\]/.test(mark) ? `\\${mark}` : `\\u{${mark.charCodeAt(0).toString(16)}}`))}"`;

// The author may have a `text` or a `line` of their own, so each function goes by its name in `std`.
const colour = (ink: Ink): string => `std.rgb("#${palette[ink]}")`;
const inked = (ink: Ink | undefined, body: string): string => (ink ? `std.text(fill: ${colour(ink)}, ${body})` : body);

function writeToken({ text, style, link: target }: CodeToken, link: Linker | undefined): string {
  const url = target && link?.(target);
  const body = inked(inkOf(style), string(text));
  return url ? `std.link(${string(url)}, ${body})` : body;
}

/** Raw text, so that it has the document's font for that. A rule gives each line its colours and links. */
function writeRaw(code: Code, link: Linker | undefined, { isBlock = false, margin = (): string => '' } = {}): string {
  const lines = splitLines(code);
  const shown = lines.map(
    (line) => `{${['[]', margin(), ...line.map((token) => writeToken(token, link))].filter(Boolean).join('; ')}}, `,
  );
  const plain = string(lines.map(codeText).join('\n'));
  return `{show std.raw.line: it => (${shown.join('')}).at(it.number - 1, default: it); std.raw(block: ${isBlock}, ${plain})}`;
}

function writeReply(reply: Reply, link: Linker | undefined): string {
  const ink = inkOf(reply.kind)!;
  const writePart = ({ kind, code, narrower = [] }: ReplyPart): string => {
    const raw = writeRaw(code, link);
    const [next, ...rest] = narrower;
    const rule = `std.line(length: 100%, stroke: 0.4pt + ${colour(ink)})`;
    if (kind === 'rule')
      return codeText(code)
        ? `std.grid(columns: (1fr, auto), gutter: 0.4em, align: std.horizon, ${rule}, std.text(size: 0.75em, ${raw}))`
        : rule;
    if (!next) return raw;
    const otherwise = writePart({ kind, code: next, narrower: rest });
    return `{let whole = ${raw}; std.layout(room => if std.measure(whole).width <= room.width {whole} else {${otherwise}})}`;
  };
  const parts = partsOfReply(reply).flatMap((part) => [...(part.startsNextGoal ? ['1.1em'] : []), writePart(part)]);
  const box = `width: 100%, above: 0.6em, below: 0.7em, inset: (left: 1.1em, y: 0.15em), outset: (left: -0.5em), stroke: (left: 0.4pt + ${colour(ink)})`;
  return `std.block(${box}, ${inked(ink, `std.stack(spacing: 0.5em, ${parts.join(', ')})`)})`;
}

function writeBlock({ example: { look = {} }, exchanges }: Woven, link: Linker | undefined): string {
  const numbering = createNumbering(look, lineCount(exchanges));
  const margin = (): string =>
    numbering.width > 0 ? inked('comment', string(`${numbering.next().padStart(numbering.width)} `)) : '';
  const items = exchanges.flatMap(({ code, replies }) => [
    ...(code.length > 0
      ? [`std.block(sticky: ${replies.length > 0}, ${writeRaw(code, link, { isBlock: true, margin })})`]
      : []),
    ...replies.map((reply) => writeReply(reply, link)),
  ]);
  const block = `std.block(width: 100%, {set std.align(std.left); set std.par(justify: false); ${items.join('; ')}})`;
  const { caption, label } = look;
  if (!caption && !label) return block;
  const figure = `std.figure(kind: std.raw, ${caption ? `caption: [${caption.text}], ` : ''}${block})`;
  return label ? `[#${figure}#std.label(${string(label)})]` : figure;
}

/** Typst. The result needs no package, and every line keeps its number. */
export const typstHost: Host<TypstExample> = {
  find: findTypstExamples,
  write({ source }, woven, { link, edits: inclusions = [] }) {
    const edits = woven.map((each) => {
      const { start, end, isInCode, role } = each.example;
      const lineEnds = source.text.slice(start, end).replace(/[^\n]/g, '');
      const [first] = each.exchanges;
      const term = first?.code.map((token) => ({ ...token, text: token.text.replace(/\s+/g, ' ') }));
      const code = !first ? '[]' : role === 'term' ? writeRaw(term!, link) : writeBlock(each, link);
      // The semicolon keeps what follows from being read as a call or a field.
      return { start, end, text: isInCode ? `(${code}${lineEnds})` : `#(${code}${lineEnds});` };
    });
    return { content: splice(source, [...edits, ...inclusions]) };
  },
};
