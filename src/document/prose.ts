import { createSnippetLinker, type Resolver, type Snippet } from '../links/snippets.js';
import type { Definition, Found, Target } from '../links/types.js';
import { parseExampleOptions, usualOptions } from '../syntax/markup/example-options.js';
import { slugOf } from '../syntax/markup/slugs.js';
import type { Inline, Prose, RawCode, RawExample, RawFormat } from '../syntax/markup/tree.js';
import { mapProse, plainText, visitProse, withoutRaw } from '../syntax/markup/walk.js';
import { exampleBlocks } from './examples.js';
import { linkGlossary } from './glossary.js';
import { codeText, colourCode } from './highlight.js';
import type { DocumentOptions, Examples } from './input.js';
import type { PrintingTable } from './printing.js';
import type { TermPainter } from './terms.js';
import type { Code, ProseBlock } from './tree.js';

/** Gives the headings of one page their anchors. */
export type HeadingNamer = (title: string, isUncounted?: boolean) => { anchor: string; label?: string };

/** `taken` holds the page's other anchors. `nextLabel` counts headings over the whole site, as coqdoc does. */
export function headingNamer(taken: ReadonlySet<string>, nextLabel?: () => number): HeadingNamer {
  const uses = new Map<string, number>();
  return (title, isUncounted) => {
    const slug = slugOf(title);
    let anchor = slug;
    while (uses.has(anchor) || taken.has(anchor) || /^lab\d+$/.test(anchor)) {
      uses.set(slug, (uses.get(slug) ?? 0) + 1);
      anchor = `${slug}-${uses.get(slug)}`;
    }
    uses.set(anchor, 0);
    const label = nextLabel && !isUncounted ? `lab${nextLabel()}` : undefined;
    return { anchor, label: label && !taken.has(label) ? label : undefined };
  };
}

export interface ProseContext {
  path: string;
  options: DocumentOptions;
  printing?: PrintingTable;
  examples: Examples | undefined;
  resolve: Resolver;
  painter: TermPainter;
  nameHeading: HeadingNamer;
  /** Those of its file. */
  definitions?: readonly Definition[];
  quote?(quotes: NonNullable<RawCode['quotes']>): Code | undefined;
}

/** Colours and links the code in parsed prose, fills in its examples, and names its headings. */
export function linkProse(blocks: readonly Prose[], context: ProseContext): ProseBlock[] {
  const { printing, painter, examples } = context;
  const snippets = new Map<RawExample, Snippet>();
  visitProse(blocks, {
    block(block) {
      if (block.kind === 'example') snippets.set(block.example, snippetOf(block.example, examples));
    },
  });
  const linker = createSnippetLinker([...snippets.values()], context.resolve);
  return mapProse(context.options.safe ? withoutRaw(blocks) : blocks, {
    code({ text, target, quotes }, place) {
      if (target) return referenceTo(target, text, context);
      const quoted = quotes && context.quote?.(quotes);
      if (quotes) return quoted && !quotes.isLabel ? quoted : [{ text }];
      return colourCode(text, { printing, resolve: place === 'block' ? linker.block(text) : linker.phrase(text) });
    },
    glossary: ({ text }, entries) => linkGlossary(text, entries, context.resolve, context.definitions ?? []),
    example(example) {
      const colouring = { printing, resolve: linker.example(snippets.get(example)!) };
      return exampleBlocks(example, examples?.get(example.start), { colouring, painter });
    },
    inline: (node) => relocate(node, context),
    block(block) {
      if (block.kind === 'raw-block') return relocateRaw(block, context);
      if (block.kind !== 'heading') return block;
      return { ...block, ...context.nameHeading(plainText(block.content, codeText), block.isUncounted) };
    },
  });
}

/** What the project does not know by that name is taken to be where the author says. */
function referenceTo(target: Target, text: string, { resolve }: ProseContext): Code {
  const { library, name, kind }: Partial<Found> & Target =
    resolve([target.library, target.name].filter(Boolean).join('.')) ?? target;
  return [{ text, style: kind ?? (name ? 'definition' : 'library'), link: library ? { library, name } : undefined }];
}

function snippetOf({ start, text, options: written }: RawExample, examples: Examples | undefined): Snippet {
  const parsed = parseExampleOptions(written);
  const { unchecked, reset } = 'options' in parsed ? parsed.options : usualOptions;
  const evaluated = examples?.get(start);
  const standing = evaluated ? (evaluated.phrases.length > 0 ? 'run' : 'sketch') : unchecked ? 'sketch' : 'untried';
  return { code: evaluated?.code ?? text, standing, resets: reset };
}

/** The start of an `<img>` or a `<source>` up to its address, and that URL. A README often has one, to set a picture's size. */
export const htmlImage = /(<(?:img\s(?:[^<>]{0,2000}?\s)?src|source\s(?:[^<>]{0,2000}?\s)?srcset)=["'])([^"'<>]+)/gi;

function relocateRaw<Raw extends { format: RawFormat; text: string }>(raw: Raw, { options, path }: ProseContext): Raw {
  const { locateUrl } = options;
  if (!locateUrl || raw.format !== 'html') return raw;
  const located = (_: string, start: string, url: string) => start + (locateUrl(url, path, 'html-image') ?? url);
  return { ...raw, text: raw.text.replace(htmlImage, located) };
}

function relocate(node: Inline<Code>, context: ProseContext): Inline<Code> {
  if (node.kind === 'raw') return relocateRaw(node, context);
  const { options, path } = context;
  if (!options.locateUrl || (node.kind !== 'link' && node.kind !== 'image')) return node;
  const url = options.locateUrl(node.url, path, node.kind);
  if (url !== undefined) return { ...node, url };
  return { kind: 'text', text: node.kind === 'image' ? node.description : plainText(node.content, codeText) };
}
