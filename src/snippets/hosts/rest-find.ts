import { dirname, join } from 'node:path';
import { shellWords } from '../../project/toplevel-flags.js';
import { isFile } from '../../project/folders.js';
import { hang, isBlank, linesOf } from '../../source/lines.js';
import { errorAt, warningAt } from '../../source/position.js';
import type { Source } from '../../source/source.js';
import { columnAfter, indentationOf } from '../../syntax/markup/layout.js';
import type { Example, Found, Reading } from '../example.js';
import { parseBlockOptions } from '../look.js';
import { wovenName } from '../parts.js';
import { termAt } from '../terms.js';

export interface RestExample extends Example {
  /** The column of the directive's `..`. */
  column?: number;
  /** The directive's fields, such as `name` and `class`, with their values. */
  fields?: Map<string, string>;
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

/** The field in which Coq's manual, or Alectryon, gives the toplevel's arguments. */
const argumentsField = /^:(?:(?:COQ|ROCQ)TOP_ARGS|alectryon\/(?:serapi|coq|rocq)\/args):(.*)/;
const unevaluated = /^\.\. (?:(?:code|code-block|sourcecode) ?:: *(?:coq|rocq)\b|(?:coq|rocq)doc ?::)/i;

/** Finds the directives of Coq's manual and of Alectryon. */
export function findRestExamples(source: Source, reading: Reading = {}): Found<RestExample> {
  const found: Found<RestExample> = { examples: [], diagnostics: [], startsAfresh: true };
  const lines = linesOf(source.text);
  let paragraphEnd = 0;
  for (let at = 0; at < lines.length;) {
    const line = lines[at++]!;
    const start = textStart(line.text);
    const column = columnAfter(line.text.slice(0, start));
    const text = line.text.slice(start).trimEnd();
    const name = directive.exec(text)?.[1]!.toLowerCase();
    const isExample = /^(?:coq|rocq)(?:top)?$/.test(name ?? '');
    const endsParagraph = isBlank(lines[at]?.text ?? '');
    const isComment = !name && (text === '..' ? !endsParagraph : /^\.\.\s+[^\s[_|]/.test(text));
    const isLiteral = name ? literalDirectives.has(name) : text.endsWith('::') && endsParagraph;
    const own = { start: line.start + start, end: line.end, text };
    if (!isExample && /^(?:\|.*)?\.\. ?(?:coq|rocq)(?:top ?:| ?::| ?:$)/.test(text)) {
      const message = 'This example is not evaluated. Write ".. coqtop:: OPTIONS", with its spaces, outside any table.';
      found.diagnostics.push(warningAt(source, line, message));
    }
    const flags = argumentsField.exec(line.text)?.[1];
    if (flags) (found.flags ??= []).push(...shellWords(flags));
    if (unevaluated.test(text)) (found.passedOver ??= []).push({ ...own, kind: name! });
    if (name === 'include' && !/^\s+:/.test(lines[at]?.text ?? '')) follow(source, own, reading, found);
    if (!isExample && !isComment && line.end > paragraphEnd)
      paragraphEnd = readTerms(source, line, paragraphEnd, found);
    if (!isExample && !isComment && !isLiteral) continue;
    const end = blockEnd(lines, at, column);
    if (isExample) readDirective(source, own, lines.slice(at, end), column, found);
    at = end;
  }
  return found;
}

/** Adds the terms that start in a line, from `from` on, and gives where the last piece of inline markup ends. */
function readTerms(source: Source, line: Line, from: number, found: Found<RestExample>): number {
  const start = Math.max(line.start, from);
  if (!line.text.includes('`')) return from;
  const text = source.text.slice(start, line.end + 500);
  for (const { 0: whole, 1: term, index } of text.matchAll(
    /``(?:.|\n(?!\s*\n))+?``|(?<![\w`\\]):coqterm:`((?:[^`\n]|\n(?!\s*[\n.]))+)`/g,
  )) {
    if (start + index >= line.end) break;
    from = start + index + whole.length;
    if (term)
      found.examples.push(
        termAt(source, { start: start + index, end: from }, { start: from - 1 - term.length, end: from - 1 }),
      );
  }
  return from;
}

/** Sphinx has other places to look in, so a file that is not there is left to it. */
function follow(source: Source, line: Line, reading: Reading, found: Found<RestExample>): void {
  const name = directive.exec(line.text)![2] ?? '';
  const path = join(dirname(source.path), name);
  if (!reading.follow || !isFile(path)) return;
  const part = reading.follow(source, line, path, (other) => findRestExamples(other, reading));
  if ('severity' in part) return void found.diagnostics.push(part);
  const margin = ' '.repeat(line.start - source.text.lastIndexOf('\n', line.start) - 1);
  const renaming = { start: line.start + line.text.length - name.length, end: line.end, text: wovenName(name, '.rst') };
  (found.inclusions ??= []).push({ ...line, part, renaming, inline: (text) => hang(text.trimEnd(), margin) });
}

function readDirective(source: Source, first: Line, rest: Line[], column: number, found: Found<RestExample>): void {
  const blank = rest.findIndex(({ text }) => isBlank(text));
  const settings = rest.slice(0, blank < 0 ? undefined : blank).map(({ text }) => text.trim());
  const [, name, written = ''] = directive.exec(first.text)!;
  const fields = new Map<string, string>();
  const words = [written];
  for (const setting of settings) {
    const [, field, value] = /^:([\w-]+):(?:\s+(.*))?$/.exec(setting) ?? [];
    if (field) fields.set(field, value ?? '');
    else words.push(setting);
  }
  const parsed = parseBlockOptions(words.join(' '));
  if ('problem' in parsed) {
    const hint = words.length > 1 ? ' A blank line must stand between the directive and its code.' : '';
    found.diagnostics.push(errorAt(source, first, parsed.problem + hint));
    return;
  }
  const body = rest.slice(settings.length);
  found.examples.push({
    source,
    start: first.start,
    end: (rest.at(-1) ?? first).end,
    header: { start: first.start, end: first.end },
    options: parsed.options,
    look: parsed.look,
    code: body.map(({ text }) => text).join('\n'),
    place: (offset) => (body[0]?.start ?? first.end) + offset,
    isStrict: /top$/i.test(name!),
    column,
    fields,
  });
}
