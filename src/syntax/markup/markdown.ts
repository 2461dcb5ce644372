// This file loads markdown-it: reach it by `import()`.
import type { Token } from 'markdown-it';
import type { Diagnostic } from '../../source/diagnostic.js';
import { limits } from '../../source/limits.js';
import { memoise } from '../../source/memoise.js';
import { warningAt } from '../../source/position.js';
import type { Source, Span } from '../../source/source.js';
import { admonition, applyDirective, optionsIn } from './directives.js';
import { fencedBlock } from './fences.js';
import { glossaryOf } from './glossary.js';
import { withoutMargin } from './layout.js';
import { asCommonMark } from './markdown-lines.js';
import { inlinesOf, labelOf, type NoteAt } from './markdown-inline.js';
import { createMarkdownIt } from './markdown-rules.js';
import type { Alignment, Inline, ParsedProse, Prose } from './tree.js';
import { proseText } from './walk.js';

/** A block token, with what stands between it and its closing token. */
interface Node {
  token: Token;
  children: Node[];
}

interface Context {
  source: Source;
  /** Where each line of the body starts in the source, and last where the body ends. */
  lineStarts: number[];
  diagnostics: Diagnostic[];
  noteAt: NoteAt;
  /** The labels of the notes that the text refers to. */
  cited: ReadonlySet<string>;
  inQuote: boolean;
  isRocqnavi: boolean;
  /** Whether the lines are as in the source, so that Coq can be given them. */
  mayRun: boolean;
  /** How many of MyST's directives lie around. */
  depth: number;
}

export interface MarkdownOptions {
  /** Rocqnavi's, which has definition lists and glossaries, and runs no block of Coq unless it has options. */
  isRocqnavi?: boolean;
  /** What to read in place of the body's own text. It has the same length and the same lines. */
  text?: string;
}

const parserFor = memoise(createMarkdownIt);

/** Parses the body of a comment, or a whole file, as Markdown. It never fails. */
export function parseMarkdown(source: Source, body: Span, options: MarkdownOptions = {}): ParsedProse {
  const { isRocqnavi = false, text = source.text.slice(body.start, body.end) } = options;
  const lines = text.split('\n');
  const lineStarts = [body.start];
  for (const line of lines) lineStarts.push(Math.min(lineStarts.at(-1)! + line.length + 1, body.end));
  // The spaces that fill a box's lines are no line breaks, and its first line is set in like the others.
  const written = options.text ? ['', ...lines.map((line) => line.trimEnd())] : lines;
  const unindented = body.start === 0 ? lines : withoutMargin(source.text, body, written).slice(-lines.length);
  const tokens = parserFor(isRocqnavi).parse(asCommonMark(unindented, body.start === 0).join('\n'), {});

  const definitions = new Map<string, Node>();
  const nodes = nest(tokens, definitions);
  const cited = new Set<string>();
  // A note's mark inside a note stays as typed, which also ends every cycle.
  const asTyped: NoteAt = (label) => ({ kind: 'text', text: `[^${label}]` });
  const context: Context = {
    source,
    lineStarts,
    diagnostics: [],
    noteAt: asTyped,
    cited,
    inQuote: false,
    isRocqnavi,
    mayRun: !options.text,
    depth: 0,
  };
  const noteAt: NoteAt = (label) => {
    const note = definitions.get(label);
    return note ? { kind: 'footnote', content: noteContent(blocksOf(note.children, context)) } : asTyped(label);
  };
  collectCitations(nodes, cited);
  return { blocks: blocksOf(nodes, { ...context, noteAt }), diagnostics: context.diagnostics };
}

/** Also collects the definitions of notes, of which the first with each label counts. */
function nest(tokens: readonly Token[], definitions: Map<string, Node>): Node[] {
  const open: Node[][] = [[]];
  for (const token of tokens) {
    if (token.nesting < 0) {
      open.pop();
      continue;
    }
    const node: Node = { token, children: [] };
    open.at(-1)!.push(node);
    if (token.nesting > 0) open.push(node.children);
    if (token.type !== 'footnote_reference_open') continue;
    if (definitions.has(labelOf(token))) token.type = 'repeated_note';
    else definitions.set(labelOf(token), node);
  }
  return open[0]!;
}

function collectCitations(nodes: readonly Node[], cited: Set<string>): void {
  for (const { token, children } of nodes) {
    for (const inline of token.children ?? []) if (inline.type === 'footnote_ref') cited.add(labelOf(inline));
    if (token.type !== 'footnote_reference_open') collectCitations(children, cited);
  }
}

function noteContent(blocks: readonly Prose[]): Inline[] {
  return blocks.flatMap((block, index): Inline[] => {
    const parting: Inline[] = index > 0 ? [{ kind: 'break' }] : [];
    if ('content' in block) return [...parting, ...block.content];
    if (block.kind === 'raw-block') return [...parting, { ...block, kind: 'raw' }];
    const text = block.kind === 'example' ? block.example.text : proseText([block], (code) => code.text);
    return [...parting, { kind: 'text', text }];
  });
}

function blocksOf(nodes: readonly Node[], context: Context): Prose[] {
  return nodes.flatMap((node) => blockOf(node, context));
}

function contentOf({ children }: Node, context: Context): Inline[] {
  return inlinesOf(children[0]?.token.children ?? [], context.noteAt);
}

function blockOf(node: Node, context: Context): Prose | Prose[] {
  const { token, children } = node;
  switch (token.type) {
    case 'paragraph_open':
      return { kind: 'paragraph', content: contentOf(node, context) };
    case 'heading_open':
      return { kind: 'heading', level: Number(token.tag[1]), content: withoutOverline(contentOf(node, context)) };
    case 'bullet_list_open':
    case 'ordered_list_open': {
      const items = children.map((item) => blocksOf(item.children, context));
      return { kind: 'list', ...(token.tag === 'ol' && { start: Number(token.attrGet('start') ?? 1) }), items };
    }
    case 'blockquote_open':
      return quoteOf(blocksOf(children, { ...context, inQuote: true }));
    case 'dl_open': {
      const items: Prose[][] = [];
      for (const child of children) {
        if (child.token.type === 'dt_open') items.push([{ kind: 'paragraph', content: contentOf(child, context) }]);
        else items.at(-1)!.push(...blocksOf(child.children, context));
      }
      return { kind: 'list', hasTerms: true, items };
    }
    case 'hr':
      return { kind: 'rule' };
    case 'table_open':
      return tableOf(node, context);
    case 'fence':
      return fenceOf(token, context);
    case 'code_block':
      return preformatted(token.content.trimEnd(), context);
    case 'math_block':
      return { kind: 'math-block', tex: token.content };
    case 'html_block':
      return { kind: 'raw-block', format: 'html', text: token.content };
    case 'too_deep':
      if (context.diagnostics.length === 0) {
        warnAtLine(
          context,
          token,
          `Lists and quotes nest too deep here (the limit is ${limits.nesting} levels, and a list takes two), so the rest is text.`,
        );
      }
      return { kind: 'paragraph', content: [{ kind: 'text', text: token.content }] };
    case 'footnote_reference_open':
    case 'repeated_note': {
      // A note that no mark leads to stays where it is written.
      if (token.type !== 'repeated_note' && context.cited.has(labelOf(token))) return [];
      const label: Prose = { kind: 'paragraph', content: [{ kind: 'text', text: `[^${labelOf(token)}]:` }] };
      return [label, ...blocksOf(children, context)];
    }
    default:
      return [];
  }
}

/** Comments written for Alectryon may have a line of `=` above a title as well as below it. */
function withoutOverline(content: Inline[]): Inline[] {
  const [first, ...rest] = content;
  return first?.kind === 'text' ? [{ kind: 'text', text: first.text.replace(/^={3,}\n/, '') }, ...rest] : content;
}

/** GitHub sets one that opens with `[!NOTE]` or the like apart. */
function quoteOf(blocks: Prose[]): Prose {
  const [first, ...others] = blocks;
  const [opening, ...rest] = first?.kind === 'paragraph' ? first.content : [];
  const [, name = '', text = ''] = (opening?.kind === 'text' && /^\[!([A-Z]+)\]\s*([^]*)/.exec(opening.text)) || [];
  const content: Inline[] = [{ kind: 'text', text }, ...rest];
  const inside: Prose[] = text || rest.length > 0 ? [{ kind: 'paragraph', content }, ...others] : others;
  return admonition(name.toLowerCase(), () => inside) ?? { kind: 'quote', blocks };
}

function tableOf({ children: [head, body] }: Node, context: Context): Prose {
  const cellsOf = (row: Node) => row.children.map((cell) => contentOf(cell, context));
  const headRow = head!.children[0]!;
  const alignments = headRow.children.map(
    ({ token }) => (/center|right/.exec(String(token.attrGet('style')))?.[0] ?? 'left') as Alignment,
  );
  return { kind: 'table', alignments, head: cellsOf(headRow), rows: body?.children.map(cellsOf) ?? [] };
}

function preformatted(text: string, { isRocqnavi }: Context): Prose {
  return (isRocqnavi && glossaryOf(text)) || { kind: 'verbatim-block', text };
}

/** MyST's, as in ```` ```{note} ````. */
function directiveOf(token: Token, name: string, argument: string, context: Context): Prose[] | undefined {
  const lines = token.content.trimEnd().split('\n');
  const { options, length } = optionsIn(lines);
  const text = lines.slice(length).join('\n').replace(/^\n+/, '');
  const inner = { ...context, mayRun: false, depth: context.depth + 1 };
  const parse = (part: string): Prose[] => {
    const tokens = parserFor(false).parse(part, {});
    for (const each of tokens) each.map &&= [token.map![0], token.map![0] + each.map[1] - each.map[0]];
    return blocksOf(nest(tokens, new Map()), inner);
  };
  const title = (): Inline[] =>
    inlinesOf(parserFor(false).parseInline(argument, {})[0]?.children ?? [], context.noteAt);
  const blocks = (withArgument?: boolean): Prose[] => parse(withArgument ? `${argument}\n${text}` : text);
  return context.depth < deepestDirective
    ? applyDirective({ name, argument, options, text, blocks, title })
    : undefined;
}

const deepestDirective = 8;

function fenceOf(token: Token, context: Context): Prose | Prose[] {
  const { source, lineStarts } = context;
  const [opening, after] = token.map!;
  const shown = token.content.replace(/\n$/, '');
  const closing = opening + 1 + (token.content ? shown.split('\n').length : 0);
  if (closing >= after)
    warnAtLine(context, token, `This fence is not closed. End it with ${token.markup} on a line of its own.`);
  if (token.info.trim() === 'math') return { kind: 'math-block', tex: shown };
  const [, directive, argument = ''] = /^\{([a-z-]+)\}\s*(.*)$/.exec(token.info.trim()) ?? [];
  const isCoq = /^(?:coq|rocq)$/.test(directive ?? '') && lineStarts[0]! > 0;
  const applied = directive && !isCoq && directiveOf(token, directive, argument, context);
  if (applied) return applied;
  const info = isCoq ? `coq ${argument}` : token.info;
  const fields = isCoq ? optionsIn(shown.split('\n')).length : 0;
  const block = fencedBlock(
    source,
    info,
    { start: lineStarts[opening + 1 + fields]!, end: lineStarts[closing]! },
    shown,
  );
  // In a box, the first line of a glossary may stand beside its fence.
  if (block.kind === 'verbatim-block' && context.isRocqnavi && /\S\s+\S/.test(info))
    return preformatted(`${info.trim()}\n${shown}`, context);
  if (block.kind === 'verbatim-block' && !block.language) return preformatted(shown, context);
  if (block.kind === 'example' && (!context.mayRun || (context.isRocqnavi && !block.example.options)))
    return (context.isRocqnavi && glossaryOf(shown)) || { kind: 'code-block', code: { text: shown } };
  if (block.kind === 'example' && context.inQuote) {
    // The quote's marks become spaces, which leaves every position as it is.
    block.example.text = block.example.text.replace(/^[ \t>]+/gm, (margin) => margin.replaceAll('>', ' '));
  }
  return block;
}

function warnAtLine({ source, lineStarts, diagnostics }: Context, token: Token, message: string): void {
  const start = lineStarts[token.map![0]]!;
  diagnostics.push(warningAt(source, { start, end: Math.max(start, lineStarts[token.map![0] + 1]! - 1) }, message));
}
