// The blocks that start with two periods: directives, targets, notes, substitutions and comments.
import { admonition, applyDirective, imageOf, optionsIn, type Directive } from '../directives.js';
import type { Inline, Prose } from '../tree.js';
import { visitProse } from '../walk.js';
import {
  count,
  dedented,
  indentOf,
  isEmpty,
  nameOf,
  textOf,
  warnOnce,
  type Line,
  type RestDocument,
} from './document.js';
import { inlinesOf } from './inline.js';
import { tableOf } from './tables.js';

type ReadBlocks = (lines: readonly Line[], document: RestDocument) => Prose[];

/** `body` is without the periods, and `typed` has them. */
export function explicitBlocks(
  body: Line[],
  typed: readonly Line[],
  document: RestDocument,
  read: ReadBlocks,
): Prose[] {
  const after = (mark: string): Line[] => [{ ...body[0]!, text: body[0]!.text.slice(mark.length) }, ...body.slice(1)];
  const first = body[0]!.text;

  const [targetMark, target] = /^_(_|`[^`]+`|(?:[^:\\]|\\.)+):(?: +|$)/.exec(first) ?? [];
  if (targetMark) return defineTarget(target!, textOf(after(targetMark)), document);

  const [noteMark, label] = /^\[(\*|#?[\p{L}\p{N}_.:+-]*)\](?: +|$)/u.exec(first) ?? [];
  if (noteMark && label) {
    const name = /^[#*]$/.test(label) ? `${label} ${count(document, `note ${label}`)}` : nameOf(label);
    const lines = after(noteMark);
    if (!document.notes.has(name)) document.notes.set(name, lines);
    // A note that no mark leads to stays where it is written, as a citation does.
    const isAtMark = document.cited.has(name) && document.notes.get(name)![0]!.start === lines[0]!.start;
    return isAtMark
      ? []
      : read([{ ...lines[0]!, text: `[${label}] ${lines[0]!.text}` }, ...lines.slice(1)], {
          ...document,
          isInNote: true,
        });
  }

  const [mark, substitution, name] = /^(?:\|([^|]+)\| +)?([\w.+-]+(?::[\w.+-]+)*) ?::(?: +|$)/.exec(first) ?? [];
  if (!mark) return [];
  const lines = after(mark);
  const directive = directiveOf(name!.toLowerCase(), lines, document, read);
  const blocks = substitution
    ? substitute(substitution, directive, document)
    : (ownDirective(directive, lines, document) ?? applyDirective(directive));
  if (blocks) return blocks;
  const message = `The directive "${name}" is not understood here, so it is shown as typed.`;
  warnOnce(document, `directive ${name}`, body[0]!, message);
  return [{ kind: 'verbatim-block', text: textOf(withoutHiddenCode(typed)).trimEnd() }];
}

/** What is shown as typed may hold code that its author has hidden. */
function withoutHiddenCode(lines: readonly Line[]): Line[] {
  let margin = Infinity;
  return lines.filter((line) => {
    if (!isEmpty(line) && indentOf(line) <= margin)
      margin = /^\s*\.\. +(?:coq|rocq)::.*\b(?:none|no-in|out)\b/i.test(line.text.replaceAll('no-out', ''))
        ? indentOf(line)
        : Infinity;
    return margin === Infinity;
  });
}

export function defineTarget(written: string, address: string, document: RestDocument): Prose[] {
  const url = address.trim().replace(/\s+/g, address.trim().endsWith('`_') ? ' ' : '');
  const name = nameOf(written.replace(/^`|`$|\\/g, ''));
  if (written === '_') document.anonymousTargets[count(document, 'anonymous target')] = url;
  else if (url || !document.targets.has(name)) document.targets.set(name, url);
  if (!url) document.labels.push(name);
  return [];
}

/** These have no argument that could go on for several lines, so their content may start right below. */
const withOneLine = /^(?:code|code-block|sourcecode|raw|coq|rocq|container|class)$/;

function partsOf(name: string, lines: readonly Line[]) {
  const isOption = (at: number): boolean => optionsIn([lines[at]!.text]).length > 0;
  let optionsStart = 1;
  while (!withOneLine.test(name) && !isEmpty(lines[optionsStart]) && !isOption(optionsStart)) optionsStart++;
  const { options, length } = optionsIn(lines.slice(optionsStart).map(({ text }) => text));
  // A note has no option but these, so any other field is a part of its text.
  if (admonition(name, () => []) && [...options.keys()].some((key) => key !== 'class' && key !== 'name'))
    return { head: lines.slice(0, 1), options, content: lines.slice(1) };
  return { head: lines.slice(0, optionsStart), options, content: lines.slice(optionsStart + length) };
}

function directiveOf(name: string, lines: readonly Line[], document: RestDocument, read: ReadBlocks): Directive {
  const { head, options, content } = partsOf(name, lines);
  return {
    name,
    argument: textOf(head).trim(),
    options,
    text: textOf(dedented(content)),
    blocks: (withArgument) => read(withArgument ? [...head, ...content] : dedented(content), document),
    title: () => inlinesOf(head, document),
  };
}

/** Those that only reStructuredText has, or that act on the document. */
function ownDirective(directive: Directive, lines: readonly Line[], document: RestDocument): Prose[] | undefined {
  const { name, argument, options } = directive;
  if (name === 'coq' || name === 'rocq') {
    const content = dedented(partsOf(name, lines).content);
    if (content.length === 0) return [];
    const [start, end] = [content[0]!.start, content.at(-1)!.end];
    return [
      { kind: 'example', example: { start, end, text: document.source.text.slice(start, end), options: argument } },
    ];
  }
  if (name === 'default-role') document.defaultRole = argument || 'title-reference';
  else if (name === 'role') {
    const [, role, base = ''] = /^([^\s(]+)\s*(?:\(\s*([^\s)]+)\s*\))?$/.exec(argument.toLowerCase()) ?? [];
    if (!role) return undefined;
    const parent = document.roles.get(base);
    document.roles.set(role, {
      base: parent?.base ?? base,
      options: new Map([...(parent?.options ?? []), ...options]),
    });
  } else if (name === 'massert') warnOnce(document, name, lines[0]!, 'The assertions of "massert" are not checked.');
  else return name === 'list-table' ? listTable(directive) : undefined;
  return [];
}

/** Only if each cell is at most one paragraph. Any other is shown as its lists. */
function listTable({ argument, options, blocks, title }: Directive): Prose[] {
  const all = blocks();
  const caption: Prose[] = argument ? [{ kind: 'paragraph', content: [{ kind: 'strong', content: title() }] }] : [];
  const itemsOf = ([list, other]: Prose[]): Prose[][] => (list?.kind === 'list' && !other ? list.items : []);
  const rows = itemsOf(all).map(itemsOf);
  let isPlain = rows.length > 0 && rows.every((row) => row.length > 0 && row.every((cell) => cell.length <= 1));
  visitProse(rows.flat(2), { block: ({ kind }) => void (isPlain &&= kind === 'paragraph') });
  if (!isPlain) return [...caption, ...all];
  const cells = rows.map((row) => row.map(([cell]) => (cell && 'content' in cell ? cell.content : [])));
  return [...caption, tableOf(cells, Number(options.get('header-rows')) > 0)];
}

function substitute(name: string, directive: Directive, document: RestDocument): Prose[] | undefined {
  const character = (code: string): string => {
    const [, hex, decimal] = /^(?:(?:0x|x|\\x|U\+|u|\\u|&#x)([\da-f]+);?|(\d+))$/i.exec(code) ?? [];
    const point = hex ? parseInt(hex, 16) : Number(decimal);
    return point <= 0x10ffff ? String.fromCodePoint(point) : code;
  };
  const codes = directive.argument.replace(/ \.\. .*/s, '').split(/\s+/);
  const contents: Record<string, () => Inline[]> = {
    replace: directive.title,
    image: () => [imageOf(directive.argument, directive.options)],
    unicode: () => [{ kind: 'text', text: codes.map(character).join('') }],
  };
  if (!Object.hasOwn(contents, directive.name)) return undefined;
  // One that names others many times over could grow without bound.
  const content = contents[directive.name]!();
  if (JSON.stringify(content).length > 20_000) return undefined;
  document.substitutions.set(nameOf(name), content);
  return [];
}
