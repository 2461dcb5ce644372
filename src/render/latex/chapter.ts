import type { Block, Page } from '../../document/tree.js';
import { describeStatus, plainInlines } from '../wording.js';
import { movingTitle, shortenTitle, writeBlocks, writeHeadingTarget } from './blocks.js';
import { labelOf, type Context, type Document } from './context.js';
import { writeText } from './inline.js';
import { headingsOf } from './outline.js';

export interface ChapterOptions {
  /** No chapter title for a library. */
  short?: boolean;
  /** The word before a library's name: "Library" unless given. Empty for none. */
  libName?: string;
  /** Whether a library's title is followed by its subtitle. True unless given. */
  subtitles?: boolean;
  /** Neither preamble nor `\begin{document}`, for inclusion in an author's document. */
  bodyOnly?: boolean;
}

export function writeChapter(page: Page, document: Document, options: ChapterOptions): string {
  const context: Context = { ...document, page, headingShift: 0, listDepth: 0 };
  return page.kind === 'library' ? writeLibrary(context, options) : writeGuide(context);
}

function writeTitle(title: string, context: Context): string {
  const plain = shortenTitle(title);
  return movingTitle(writeText(plain, context), plain);
}

function writeLibrary(context: Context, options: ChapterOptions): string {
  const { page } = context;
  const { short, bodyOnly, libName = 'Library', subtitles = true } = options;
  const label = labelOf(context, page, '');
  const title = subtitles && page.subtitle ? `${page.title}: ${page.subtitle}` : page.title;
  const head = short
    ? `\\tsqdoctarget{${label}}\n`
    : `\\coqlibrary{${label}}{${libName && `${writeTitle(libName, context)} `}}{${writeTitle(title, context)}}\n\n`;
  // In a part of an author's own text, only a fault is worth a remark.
  const isQuiet = (short || bodyOnly) && (page.status.kind === 'checked' || page.status.kind === 'unchecked');
  const status = isQuiet ? '' : describeStatus(page.status);
  return head + (status && `\\tsqdocstatus{${writeText(status, context)}}\n`) + writeBlocks(page.blocks, context);
}

/** A guide's opening heading is its chapter's title, and the other headings move up to take its level. */
function writeGuide(context: Context): string {
  const { page } = context;
  const [first] = headingsOf(page.blocks);
  const title = first?.level === 1 && plainInlines(first.content) === page.title ? first : undefined;
  const blocks = page.blocks.map((block): Block =>
    block.kind === 'prose' ? { ...block, blocks: block.blocks.filter((prose) => prose !== title) } : block,
  );
  const topLevel = headingsOf(blocks).reduce((top, { level }) => Math.min(top, level), 6);
  return [
    `\\tsqdocguide{${labelOf(context, page, '')}}{${writeTitle(page.title, context)}}\n`,
    title ? writeHeadingTarget(title, context) : '',
    page.status.kind === 'failed' ? `\\tsqdocstatus{${writeText(describeStatus(page.status), context)}}\n` : '',
    writeBlocks(blocks, { ...context, headingShift: 1 - topLevel }),
  ].join('');
}
