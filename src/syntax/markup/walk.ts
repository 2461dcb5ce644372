import type { GlossaryEntry, Inline, Prose, RawCode, RawExample } from './tree.js';

export interface InlineMapper<Code, NewCode> {
  code(code: Code, place: 'inline' | 'block'): NewCode;
  /** Gets each node after its children. */
  inline?(node: Inline<NewCode>): Inline<NewCode>;
}

export interface ProseMapper<Code, Example, NewCode, NewExample> extends InlineMapper<Code, NewCode> {
  example(example: Example): NewExample;
  /** Without it, a glossary is a block of code. Its text must stay as it is. */
  glossary?(code: Code, entries: readonly GlossaryEntry[]): NewCode;
  /** Gets each block after its children: the place to give a heading its anchor. */
  block?(block: Prose<NewCode, NewExample>): Prose<NewCode, NewExample>;
}

/** A copy of the prose with its code and examples replaced. The mapper is called in reading order. */
export function mapProse<Code, Example, NewCode, NewExample>(
  blocks: readonly Prose<Code, Example>[],
  mapper: ProseMapper<Code, Example, NewCode, NewExample>,
): Prose<NewCode, NewExample>[] {
  const inlines = (content: Inline<Code>[]) => mapInlines(content, mapper);
  const mapChildren = (block: Prose<Code, Example>): Prose<NewCode, NewExample> => {
    switch (block.kind) {
      case 'paragraph':
      case 'heading':
        return { ...block, content: inlines(block.content) };
      case 'list':
        return { ...block, items: block.items.map((item) => mapProse(item, mapper)) };
      case 'quote':
        return { ...block, blocks: mapProse(block.blocks, mapper) };
      case 'table':
        return { ...block, head: block.head.map(inlines), rows: block.rows.map((row) => row.map(inlines)) };
      case 'code-block':
        return { ...block, code: mapper.code(block.code, 'block') };
      case 'glossary':
        return { ...block, code: mapper.glossary?.(block.code, block.entries) ?? mapper.code(block.code, 'block') };
      case 'example':
        return { ...block, example: mapper.example(block.example) };
      default:
        return block;
    }
  };
  return blocks.map((block) => (mapper.block ? mapper.block(mapChildren(block)) : mapChildren(block)));
}

function mapInlines<Code, NewCode>(
  content: readonly Inline<Code>[],
  mapper: InlineMapper<Code, NewCode>,
): Inline<NewCode>[] {
  const mapChildren = (node: Inline<Code>): Inline<NewCode> => {
    if (node.kind === 'code') return { ...node, code: mapper.code(node.code, 'inline') };
    return 'content' in node ? { ...node, content: mapInlines(node.content, mapper) } : node;
  };
  return content.map((node) => (mapper.inline ? mapper.inline(mapChildren(node)) : mapChildren(node)));
}

export interface ProseVisitor<Code, Example> {
  block?(block: Prose<Code, Example>): void;
  inline?(node: Inline<Code>): void;
}

/** Visits every node in reading order, each before its children. */
export function visitProse<Code, Example>(
  blocks: readonly Prose<Code, Example>[],
  visitor: ProseVisitor<Code, Example>,
): void {
  const visitInlines = (content: readonly Inline<Code>[]): void => {
    for (const node of content) {
      visitor.inline?.(node);
      if ('content' in node) visitInlines(node.content);
    }
  };
  for (const block of blocks) {
    visitor.block?.(block);
    if ('content' in block) visitInlines(block.content);
    else if (block.kind === 'list') for (const item of block.items) visitProse(item, visitor);
    else if (block.kind === 'quote') visitProse(block.blocks, visitor);
    else if (block.kind === 'table') for (const row of [block.head, ...block.rows]) row.forEach(visitInlines);
  }
}

/** What a reader sees of some inlines, on one line. Raw escapes are left out. */
export function plainText<Code>(
  content: readonly Inline<Code>[],
  codeText: (code: Code) => string,
  formulaText = (tex: string) => tex,
): string {
  const textOf = (node: Inline<Code>): string => {
    switch (node.kind) {
      case 'text':
      case 'verbatim':
        return node.text;
      case 'code':
        return codeText(node.code);
      case 'math':
        return formulaText(node.tex);
      case 'image':
        return node.description;
      case 'break':
        return ' ';
      case 'raw':
        return '';
      case 'footnote':
        return ` (${node.content.map(textOf).join('')})`;
      default:
        return node.content.map(textOf).join('');
    }
  };
  return content.map(textOf).join('').replace(/\s+/g, ' ').trim();
}

/** What a reader sees of some blocks, a line for each paragraph. Raw escapes and examples are left out. */
export function proseText<Code, Example>(
  blocks: readonly Prose<Code, Example>[],
  codeText: (code: Code) => string,
): string {
  const lines: string[] = [];
  const cells = (row: Inline<Code>[][]) => row.map((cell) => plainText(cell, codeText)).join(' ');
  visitProse(blocks, {
    block(block) {
      if ('content' in block) lines.push(plainText(block.content, codeText));
      else if ('code' in block) lines.push(codeText(block.code));
      else if (block.kind === 'verbatim-block') lines.push(block.text);
      else if (block.kind === 'math-block') lines.push(block.tex);
      else if (block.kind === 'table') lines.push([block.head, ...block.rows].map(cells).join('\n'));
      else if (block.kind === 'inference')
        lines.push([...block.premises, block.name ?? [], block.conclusions].flat().join(' '));
    },
  });
  return lines.join('\n');
}

/** For `--safe`: what a raw escape holds is shown, in every format, instead of being passed on. */
export function withoutRaw<Code, Example>(blocks: readonly Prose<Code, Example>[]): Prose<Code, Example>[] {
  return mapProse<Code, Example, Code, Example>(blocks, {
    code: (code) => code,
    example: (example) => example,
    inline: (node) => (node.kind === 'raw' ? { kind: 'text', text: node.text } : node),
    block: (block) => (block.kind === 'raw-block' ? { kind: 'verbatim-block', text: block.text } : block),
  });
}

/** Without what needs its own page: footnotes, pictures, and raw HTML, which may be half of an element. */
export function selfContained<Code>(text: readonly Inline<Code>[]): Inline<Code>[] {
  return text.flatMap((inline): Inline<Code>[] => {
    if (inline.kind === 'raw' || inline.kind === 'footnote' || inline.kind === 'image') return [];
    if (inline.kind === 'math') return [{ kind: 'verbatim', text: inline.tex }];
    if (inline.kind === 'link') return selfContained(inline.content);
    return ['content' in inline ? { ...inline, content: selfContained(inline.content) } : inline];
  });
}

/** The first paragraph after the last heading: what a comment says of the declaration below it. */
export function openingParagraph<Code, Example>(blocks: readonly Prose<Code, Example>[]): Inline<Code>[] | undefined {
  const own = blocks.slice(blocks.findLastIndex(({ kind }) => kind === 'heading') + 1);
  return own.find((block) => block.kind === 'paragraph')?.content;
}

/** coqdoc would not see these headings, so they must not shift its `labN`. */
export function withUncountedHeadings(blocks: readonly Prose[]): Prose[] {
  return mapProse<RawCode, RawExample, RawCode, RawExample>(blocks, {
    code: (code) => code,
    example: (example) => example,
    block: (block) => (block.kind === 'heading' ? { ...block, isUncounted: true } : block),
  });
}
