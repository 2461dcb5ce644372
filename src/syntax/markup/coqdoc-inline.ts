import { readEscape, type EscapeMark } from './escapes.js';
import {
  closingBracket,
  findNext,
  innerCommentEnd,
  lineEnd,
  matchAt,
  paragraphEnd,
  warn,
  warnUnclosed,
  type Reader,
} from './reader.js';
import type { Inline } from './tree.js';
import { bareUrlAt } from './urls.js';

/** The inlines of a paragraph or heading that is being read. */
export interface Run {
  content: Inline[];
  /** The `_` that may yet turn out to open emphasis: its node in `content`, and its place in the text. */
  underscore?: { index: number; at: number };
}

const special = /[\n[$%#_]|<<|\{\{|\(\*|\bhttps?:\/\//g;
const verbatimClose = />>(?!>)/g;
const verbatimWithStrings = /<<(?:"[^"\n]{0,200}"|[^"\n]){0,200}?>>(?!>)/y;
const link = /\{\{\s*([^\s{}]+)\s*\}([^{}]*)\}/y;
const restIsBlank = /[ \t]*(?:\n|$)/y;
const escapeNames = { $: 'math', '%': 'LaTeX', '#': 'HTML' };

/**
 * Reads up to the end of the line, or of a later one if code or an escape goes on there. It stops early where
 * `readBlock` finds a block, and gives that.
 */
export function readInlines<Block>(reader: Reader, run: Run, readBlock?: () => Block | undefined): Block | undefined {
  const { text } = reader;
  for (;;) {
    const next = Math.min(findNext(reader, special, reader.at), text.length);
    addText(run, text.slice(reader.at, next));
    reader.at = next;
    if (next === text.length || text[next] === '\n') return undefined;
    const block = readBlock?.();
    if (block) return block;
    if (!readMarkup(reader, run)) addText(run, text[reader.at++]!);
  }
}

export function addText(run: Run, text: string): void {
  if (!text) return;
  const last = run.content.at(-1);
  if (last?.kind === 'text' && run.underscore?.index !== run.content.length - 1) last.text += text;
  else run.content.push({ kind: 'text', text });
}

/** The run's inlines, without white space at either end. */
export function finishRun(reader: Reader, run: Run): Inline[] {
  abandonEmphasis(reader, run);
  const [first, last] = [run.content[0], run.content.at(-1)];
  if (first?.kind === 'text') first.text = first.text.trimStart();
  if (last?.kind === 'text') last.text = last.text.trimEnd();
  return run.content.filter((node) => node.kind !== 'text' || node.text);
}

/** False if the character at the reader's place is only text. */
function readMarkup(reader: Reader, run: Run): boolean {
  const mark = reader.text[reader.at];
  if (mark === 'h') return readBareUrl(reader, run);
  if (mark === '{') return readLink(reader, run);
  if (mark === '<') return readVerbatim(reader, run);
  if (mark === '(') return skipComment(reader);
  if (reader.plain) return false;
  if (mark === '[') return readCode(reader, run);
  if (mark === '_') return readUnderscore(reader, run);
  return readSign(reader, run, mark as EscapeMark);
}

function take(reader: Reader, run: Run, node: Inline, end: number): true {
  if (node.kind === 'text') addText(run, node.text);
  else run.content.push(node);
  reader.at = end;
  return true;
}

function readBareUrl(reader: Reader, run: Run): boolean {
  const url = bareUrlAt(reader.text, reader.at);
  if (!url) return false;
  // Written for coqdoc, an address has its signs doubled.
  const meant = url.replace(/([#%])\1/g, '$1');
  // Between `#<a href="…">#` and `#</a>#` the address is a link already.
  const previous = run.content.at(-1);
  const isLabel = previous?.kind === 'raw' && /<a\s[^<>]*>\s*$/i.test(previous.text);
  const label: Inline = { kind: 'text', text: meant };
  return take(reader, run, isLabel ? label : { kind: 'link', url: meant, content: [label] }, reader.at + url.length);
}

function readLink(reader: Reader, run: Run): boolean {
  const [whole, url, label] = matchAt(reader, link) ?? [];
  // `{{P}}` is an assertion of Hoare logic, not an address.
  if (!whole || !url || !/\w[.:/]|^[#./]/.test(url)) return false;
  const content: Inline[] = [{ kind: 'text', text: label?.trim() || url }];
  return take(reader, run, { kind: 'link', url, content }, reader.at + whole.length);
}

function readVerbatim(reader: Reader, run: Run): boolean {
  const first = findNext(reader, verbatimClose, reader.at + 2);
  if (first < lineEnd(reader)) {
    const close = reader.at + (matchAt(reader, verbatimWithStrings)?.[0].length ?? first + 2 - reader.at) - 2;
    return take(reader, run, { kind: 'verbatim', text: reader.text.slice(reader.at + 2, close).trim() }, close + 2);
  }
  const where = matchAt(reader, restIsBlank, reader.at + 2) ? 'a line of its own' : 'the same line';
  warnUnclosed(reader, reader.at, '<<', `End verbatim text with ">>" on ${where}.`);
  return take(reader, run, { kind: 'text', text: '<<' }, reader.at + 2);
}

function skipComment(reader: Reader): boolean {
  const end = reader.dropComments ? innerCommentEnd(reader, reader.at) : undefined;
  if (end !== undefined) reader.at = end;
  return end !== undefined;
}

function readCode(reader: Reader, run: Run): boolean {
  const close = closingBracket(reader, reader.at);
  if (close > paragraphEnd(reader)) {
    warnUnclosed(reader, reader.at, '[', 'End the code with "]" in the same paragraph.');
    return false;
  }
  const text = reader.text.slice(reader.at + 1, close);
  // `[]` is the box that ends a proof, but within a sentence it can only be the empty list.
  if (!text && matchAt(reader, restIsBlank, close + 1))
    return take(reader, run, { kind: 'text', text: '☐' }, close + 1);
  const code = text.replace(/\s+/g, (space) => (space.includes('\n') ? ' ' : space)).trim() || `[${text}]`;
  return take(reader, run, { kind: 'code', code: { text: code } }, close + 1);
}

function readSign(reader: Reader, run: Run, mark: EscapeMark): boolean {
  if (reader.text[reader.at + 1] === mark) return take(reader, run, { kind: 'text', text: mark }, reader.at + 2);
  const nodes = readEscape(reader, mark);
  for (const node of nodes ?? []) take(reader, run, node, reader.at);
  if (!nodes) {
    const message = `This "${mark}" is shown as typed, since no ${escapeNames[mark]} closed by "${mark}" follows it.`;
    warn(reader, reader.at, 1, `${message} Write "${mark}${mark}" for the sign itself.`);
  }
  return nodes !== undefined;
}

/** An underscore inside a name, after an operator or a quotation mark, or standing for a hole, is no markup. */
function readUnderscore(reader: Reader, run: Run): boolean {
  const { text, at } = reader;
  const [before, after] = [text[at - 1] ?? ' ', text[at + 1] ?? ' '];
  if (run.underscore && /[^\s_(,]/.test(before) && !/[\p{L}\p{N}_]/u.test(after)) {
    const content = run.content.splice(run.underscore.index).slice(1);
    run.underscore = undefined;
    return take(reader, run, { kind: 'emphasis', content }, at + 1);
  }
  if (!/[\s({/,.:;!?#%*“‘«–—-]/.test(before) || !/[\p{L}\p{N}["'`@“‘]/u.test(after)) return false;
  abandonEmphasis(reader, run);
  run.underscore = { index: run.content.push({ kind: 'text', text: '_' }) - 1, at };
  reader.at++;
  return true;
}

function abandonEmphasis(reader: Reader, run: Run): void {
  if (!run.underscore) return;
  warnUnclosed(reader, run.underscore.at, '_', 'End emphasis with "_", or put a name in [brackets].');
  run.underscore = undefined;
}
