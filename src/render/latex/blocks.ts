import { codeText } from '../../document/highlight.js';
import type { Block, Code, Output, ProseBlock } from '../../document/tree.js';
import { outputParts } from '../output.js';
import { inferenceLines, plainInlines } from '../wording.js';
import { writeCodeText, indentWidth, writeCode, writeTokens } from './code.js';
import { headingLabel, type Context } from './context.js';
import { escapeBookmark } from './escape.js';
import { writeText, writeInlines } from './inline.js';
import { cutText, layOut } from './layout.js';
import { writeMath } from './math.js';
import type { Heading } from './outline.js';
import { writeTable } from './table.js';

type ProseOf<Kind> = ProseBlock & { kind: Kind };

/** LaTeX refuses a fifth level of lists. Deeper items are indented paragraphs. */
const deepestList = 4;
const longestTitle = 300;
const sections = ['section', 'subsection', 'subsubsection', 'paragraph', 'subparagraph'];

const environment = (name: string, body: string): string => `\\begin{${name}}\n${body}\\end{${name}}\n`;

export function writeBlocks(blocks: readonly Block[], context: Context): string {
  let margin = 0;
  const written = blocks.map((block, index) => {
    const previous = blocks[index - 1];
    if (previous?.kind === 'code' && (block.kind === 'output' || block.kind === 'note')) margin = lastIndent(previous);
    return writeBlock(block, margin, context);
  });
  return written.join('');
}

/** The indentation of the line on which the last sentence starts. Coq's answer to it is set in as far. */
function lastIndent({ chunks }: Block & { kind: 'code' }): number {
  const texts = chunks.map(({ tokens }) => codeText(tokens));
  const last = texts.findLastIndex((text) => text.trim() !== '');
  const upToSentence = texts.slice(0, last).join('') + (/^\s*/.exec(texts[last] ?? '')?.[0] ?? '');
  return Math.min(upToSentence.slice(upToSentence.lastIndexOf('\n') + 1).search(/[^ ]|$/), 24);
}

function aside(margin: number, lines: string): string {
  return lines && `\\begin{tsqdocoutput}{${indentWidth(margin)}}\n${lines}\\end{tsqdocoutput}\n`;
}

function writeBlock(block: Block, margin: number, context: Context): string {
  switch (block.kind) {
    case 'prose':
      return writeProse(block.blocks, context);
    case 'code': {
      const code = writeCode(
        block.chunks.flatMap(({ tokens }) => tokens),
        context,
      );
      return block.unchecked && code ? environment('tsqdocunchecked', code) : code;
    }
    case 'details':
      return `\\tsqdocdetails{${writeText(block.summary || 'Details', context)}}\n${writeBlocks(block.blocks, context)}`;
    case 'output':
      return aside(margin, writeOutput(block, context));
    case 'note': {
      // A short note has its code on the label's line.
      const label = `\\tsqdocnotelabel{${block.tone}}{${writeText(block.label, context)}}`;
      const lines = layOut(block.code);
      const body =
        lines.length > 1
          ? answerLine(block.tone, 0, label) + answerLines(block.tone, block.code, context)
          : answerLine(block.tone, 0, `${label} ${writeTokens(lines[0]!.tokens, context)}`);
      return aside(margin, body);
    }
  }
}

function answerLine(kind: string, indent: number, latex: string): string {
  return `\\tsqdocanswer{${kind}}{${indentWidth(indent)}}{${latex}}\n`;
}

function answerLines(kind: string, code: Code, context: Context): string {
  const lines = layOut(code);
  const shared = lines.reduce((least, { indent }) => Math.min(least, indent), Infinity);
  return lines.map(({ indent, tokens }) => answerLine(kind, indent - shared, writeTokens(tokens, context))).join('');
}

function writeOutput(output: Output, context: Context): string {
  const lines = outputParts(output, { isCut: true }).map(({ kind, code, startsNextGoal }) => {
    const latex =
      kind === 'rule'
        ? answerLine(kind, 0, `\\tsqdocgoalrule{${writeCodeText(codeText(code), context)}}`)
        : answerLines(kind, code, context);
    return startsNextGoal ? `\\tsqdocnextgoal\n${latex}` : latex;
  });
  return lines.join('');
}

function writeProse(blocks: readonly ProseBlock[], context: Context): string {
  return blocks.map((block) => writeProseBlock(block, context)).join('');
}

function writeProseBlock(block: ProseBlock, context: Context): string {
  switch (block.kind) {
    case 'paragraph':
      return `${writeInlines(block.content, context)}\n\n`;
    case 'heading':
      return writeHeading(block, context);
    case 'list':
      return writeList(block, context);
    case 'quote': {
      const body = writeProse(block.blocks, { ...context, listDepth: context.listDepth + 1 });
      return context.listDepth < deepestList ? environment('quote', body) : body;
    }
    case 'rule':
      return '\\par\\noindent\\hrulefill\\par\n';
    case 'code-block':
    case 'glossary':
      return writeCode(block.code, context);
    case 'verbatim-block':
      return writeCode([{ text: block.text }], context, 'tsqdocverbatim');
    case 'example':
      return writeBlocks(block.example, context);
    case 'inference':
      return writeInference(block, context);
    case 'table':
      return writeTable(block, context);
    case 'math-block':
      return `${writeMath(block.tex.trim(), 'display', context)}\n\n`;
    case 'raw-block':
      return block.format === 'latex' ? `${context.raw(block.text)}\n` : '';
  }
}

/** A title as the contents and the PDF's bookmarks take it. */
export function movingTitle(latex: string, plain: string): string {
  return latex === plain ? latex : `\\texorpdfstring{${latex}}{${escapeBookmark(plain)}}`;
}

export const shortenTitle = (title: string): string =>
  title.length > longestTitle ? `${cutText(title, longestTitle / 2)[0]}…` : title;

export function writeHeadingTarget({ anchor }: Heading, context: Context): string {
  return anchor ? `\\tsqdoctarget{${headingLabel(context.page, anchor)}}\n` : '';
}

function writeHeading(heading: Heading, context: Context): string {
  const level = Math.max(heading.level + context.headingShift, 1);
  const command = sections[Math.min(level, sections.length) - 1]!;
  const target = writeHeadingTarget(heading, context);
  const withoutNotes = heading.content.filter(({ kind }) => kind !== 'footnote');
  const plain = plainInlines(withoutNotes);
  const full = writeInlines(heading.content, context);
  if (plain.length > longestTitle) {
    const start = shortenTitle(plain);
    return `\\${command}{${movingTitle(writeText(start, context), start)}}${target}${full}\n\n`;
  }
  const inContents = { ...context, noLinks: true, noFootnotes: true, noImages: true };
  const short = movingTitle(writeInlines(withoutNotes, inContents), plain);
  return `\\${command}${short === full ? '' : `[{${short}}]`}{${full}}${target}\n`;
}

function writeList({ start, items, hasTerms }: ProseOf<'list'>, context: Context): string {
  const listDepth = context.listDepth + 1;
  const body = items.map((item, index) => {
    const [term, ...meaning] = item;
    const shown: ProseBlock[] =
      hasTerms && term?.kind === 'paragraph'
        ? [{ ...term, content: [{ kind: 'strong', content: term.content }] }, ...meaning]
        : item;
    const content = writeProse(shown, { ...context, listDepth });
    const number = start === undefined ? undefined : `${start + index}.`;
    if (listDepth > deepestList) {
      return `\\tsqdocdeepitem{${Math.min(listDepth - deepestList, 12)}}{${number ?? '\\textendash'}}${content}`;
    }
    // `\relax` keeps a bracket that opens the text from being read as the item's label.
    if (hasTerms) return `\\item[] ${content}`;
    return `\\item${number && start !== 1 ? `[${number}]` : '\\relax'} ${content}`;
  });
  if (listDepth > deepestList || items.length === 0) return body.join('');
  return environment(start === undefined ? 'itemize' : 'enumerate', body.join(''));
}

function writeInference(rule: ProseOf<'inference'>, context: Context): string {
  const lines = inferenceLines(rule);
  // A rule is one box. One that would not fit the page is shown as typed.
  if (lines.length > 30 || lines.some(({ length }) => length > 76)) {
    return writeCode([{ text: lines.join('\n') }], context, 'tsqdocverbatim');
  }
  const rows = (texts: string[]): string =>
    texts.map((text) => `{${writeCodeText(text.trim(), context)}}\\\\`).join('');
  return `\\tsqdocinference{${rows(rule.premises)}}{${writeText(rule.name ?? '', context)}}{${rows(rule.conclusions)}}\n`;
}
