import { codeText } from '../../document/highlight.js';
import type { Code } from '../../document/tree.js';
import { errorAt, warningAt } from '../../source/position.js';
import type { Source } from '../../source/source.js';
import { parseExampleOptions } from '../../syntax/markup/example-options.js';
import { columnAfter, indentationOf } from '../../syntax/markup/layout.js';
import type { Example, Found, Host, Linker, Woven } from '../example.js';
import { hang, isBlank, linesOf } from '../../source/lines.js';
import { replyText } from '../present.js';
import { splice } from '../splice.js';

interface RestExample extends Example {
  /** The column of the directive's `..`. */
  column: number;
  /** The directive's `:name:`, which other text may refer to. */
  label?: string;
}

type Line = ReturnType<typeof linesOf>[number];

/** Directives whose content is not reST. */
const literalDirectives = new Set(
  `code code-block sourcecode parsed-literal raw math coqdoc rocqdoc prodn productionlist inference preamble graphviz
  doctest testcode csv-table`.split(/\s+/),
);

const listMarker = /(?:[-+*•‣⁃]|\(?(?:\d+|#|[a-zA-Z]|[ivx]+)[.)]|:[\w -]+:)[ \t]+/y;
const directive = /^\.\.[ \t]+(\w[\w:.+-]*?) ?::(?:[ \t]+(.*))?$/s;

/** Where a line's own text starts, after its indentation and list markers. */
function textStart(line: string): number {
  let start = indentationOf(line).length;
  for (listMarker.lastIndex = start; listMarker.test(line);) start = listMarker.lastIndex;
  return start;
}

/** The index after the last line, from `first` on, that is indented beyond `column`. */
function blockEnd(lines: readonly Line[], first: number, column: number): number {
  let end = first;
  for (let at = first; at < lines.length; at++) {
    const { text } = lines[at]!;
    if (isBlank(text)) continue;
    if (columnAfter(indentationOf(text)) <= column) break;
    end = at + 1;
  }
  return end;
}

function find(source: Source): Found<RestExample> {
  const found: Found<RestExample> = { examples: [], diagnostics: [] };
  const lines = linesOf(source.text);
  for (let at = 0; at < lines.length;) {
    const line = lines[at++]!;
    const start = textStart(line.text);
    const column = columnAfter(line.text.slice(0, start));
    const text = line.text.slice(start).trimEnd();
    const name = directive.exec(text)?.[1]!.toLowerCase();
    const isExample = name === 'coqtop' || name === 'rocqtop';
    const endsParagraph = isBlank(lines[at]?.text ?? '');
    const isComment = !name && (text === '..' ? !endsParagraph : /^\.\.\s+[^\s[_|]/.test(text));
    const isLiteral = name ? literalDirectives.has(name) : text.endsWith('::') && endsParagraph;
    if (!isExample && /^(?:\|.*)?\.\. ?(?:coq|rocq)top ?:/.test(text)) {
      const message = 'This example is not evaluated. Write ".. coqtop:: OPTIONS", with its spaces, outside any table.';
      found.diagnostics.push(warningAt(source, line, message));
    }
    if (!isExample && !isComment && !isLiteral) continue;
    const end = blockEnd(lines, at, column);
    if (isExample)
      readDirective(source, { ...line, start: line.start + start, text }, lines.slice(at, end), column, found);
    at = end;
  }
  return found;
}

function readDirective(source: Source, first: Line, rest: Line[], column: number, found: Found<RestExample>): void {
  const blank = rest.findIndex(({ text }) => isBlank(text));
  const settings = rest.slice(0, blank < 0 ? undefined : blank).map(({ text }) => text.trim());
  const label = settings.find((text) => text.startsWith(':name:'));
  const words = [directive.exec(first.text)![2] ?? '', ...settings.filter((text) => text !== label)];
  const parsed = parseExampleOptions(words.join(' '));
  if ('problem' in parsed) {
    const hint = words.length > 1 ? ' A blank line must stand between the directive and its code.' : '';
    found.diagnostics.push(errorAt(source, first, parsed.problem + hint));
    return;
  }
  const body = rest.slice(settings.length);
  const code = body.map(({ text }) => text).join('\n');
  found.examples.push({
    start: first.start,
    end: (rest.at(-1) ?? first).end,
    header: { start: first.start, end: first.end },
    options: parsed.options,
    code,
    place: (offset) => (body[0]?.start ?? first.end) + offset,
    column,
    label: label?.slice(':name:'.length).trim(),
  });
}

// reST ends a line at these too, so they could lead an answer out of its block.
// eslint-disable-next-line no-control-regex
const lineBreaks = /[\r\v\f\x1c-\x1e\x85\u2028\u2029]/g;

function writeExample({ example, exchanges }: Woven<RestExample>, link: Linker | undefined): string {
  const block = (head: string, role: string, content: string): string =>
    hang(`.. ${head}\n:class: ${role}\n\n${content.replace(lineBreaks, '\n')}`, '   ');
  const blocks = exchanges.flatMap(({ code, replies }) => {
    const input = link
      ? block('parsed-literal::', 'coq-input', linkedCode(code, link))
      : block('code-block:: coq', 'coq-input', codeText(code));
    const output = link
      ? block('parsed-literal::', 'coq-output', replies.map((reply) => linkedCode(reply.code, link)).join('\n'))
      : block('code-block:: text', 'coq-output', replyText(replies));
    return [...(code.length > 0 ? [input] : []), ...(replies.length > 0 ? [output] : [])];
  });
  if (example.label) blocks.unshift(`.. _${example.label}:`);
  // A comment keeps apart what the directive kept apart, and fills a directive that has no other content.
  return hang(blocks.join('\n\n') || '.. (hidden Coq example)', ' '.repeat(example.column));
}

/** For `parsed-literal`, which reads inline markup. An escaped space sets a link off, and is not shown. */
function linkedCode(code: Code, link: Linker): string {
  const escape = (text: string): string => text.replace(/[\\*`_|<>[\]:@]/g, '\\$&');
  const written = code.map((token) => {
    const url = token.link && token.text.trim() && link(token.link);
    const address = url && url.replace(/[\\`<> ]|_$/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
    return address ? `\\ \`${escape(token.text)} <${address}>\`__\\ ` : escape(token.text);
  });
  return written.join('').replace(/\\ $/gm, '');
}

/** reStructuredText, with the directives of Coq's reference manual. */
export const restHost: Host<RestExample> = {
  find,
  write(source, woven, link) {
    const edits = woven.map((each) => ({ ...each.example, text: writeExample(each, link) }));
    return { content: splice(source, edits) };
  },
};
