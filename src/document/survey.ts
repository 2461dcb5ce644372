import { formulaAsText } from '../syntax/markup/tex-symbols.js';
import { plainText } from '../syntax/markup/walk.js';
import { codeText } from './highlight.js';
import type { Block, Page, ProseBlock } from './tree.js';
import { visitPageProse } from './walk.js';

/** What the prose of a page has. */
export interface Survey {
  headings: Heading[];
  /** Whether its very first block is a first-level heading. */
  opensWithTitle: boolean;
  /** Whether it is a guide with a heading, the first of which is its title. */
  hasOwnTitle: boolean;
  /** The first sentence of the prose that a library has before its first declaration. */
  introduction?: string | undefined;
  hasMath: boolean;
  /** Those of its fenced blocks. */
  languages: string[];
}

export interface Heading {
  level: number;
  text: string;
  anchor: string;
  /** coqdoc's anchor. */
  label?: string;
}

const isTitle = (block: ProseBlock | undefined): boolean => block?.kind === 'heading' && block.level === 1;

export function surveyPage(page: Page): Survey {
  const firstProse = page.blocks.find((block) => block.kind === 'prose');
  const survey: Survey = {
    headings: [],
    opensWithTitle: page.blocks[0] === firstProse && isTitle(firstProse?.blocks[0]),
    hasOwnTitle: page.hasOwnTitle ?? false,
    introduction: page.kind === 'library' ? introductionOf(page) : undefined,
    hasMath: false,
    languages: [],
  };
  visitPageProse(page.blocks, {
    block(prose) {
      if (prose.kind === 'heading' && prose.anchor) {
        const { level, anchor, label } = prose;
        survey.headings.push({ level, text: plainText(prose.content, codeText, formulaAsText) || '…', anchor, label });
      } else if (prose.kind === 'math-block') survey.hasMath = true;
      else if (prose.kind === 'verbatim-block' && prose.language) survey.languages.push(prose.language);
    },
    inline: ({ kind }) => void (survey.hasMath ||= kind === 'math'),
  });
  return survey;
}

const longestIntroduction = 240;
const legalese = /copyright|\(c\)|©|licen[sc]e|all rights reserved|^authors?\b/i;

function introductionOf({ blocks, entries }: Page): string | undefined {
  const declares = (block: Block): boolean =>
    block.kind === 'code' && block.chunks.some(({ tokens }) => tokens.some(({ anchors }) => anchors));
  const first = blocks.findIndex(declares);
  const paragraphs = blocks
    .slice(0, first < 0 ? undefined : first)
    .flatMap((block) => (block.kind === 'prose' ? block.blocks.filter((prose) => prose.kind === 'paragraph') : []));
  // A comment that stands right above a definition is about that, unless it opens the file.
  const isOfFirst = ({ content }: (typeof paragraphs)[number]): boolean =>
    content === entries[0]?.summary && !/^(?:module|section)/.test(entries[0].kind) && blocks[0]?.kind !== 'prose';
  const text = paragraphs
    .filter((paragraph) => !isOfFirst(paragraph))
    .map(({ content }) => plainText(content, codeText, formulaAsText))
    .find((each) => /\p{L}/u.test(each) && !legalese.test(each));
  const sentence = text && (/^.*?(?<!\b(?:e\.g|i\.e|cf|etc|al|\p{Lu}))[.!?](?= [^\p{Ll}]|$)/u.exec(text)?.[0] ?? text);
  return sentence && sentence.length > longestIntroduction
    ? `${sentence.slice(0, longestIntroduction).replace(/\s+\S*$/, '')} …`
    : sentence;
}
