import { plainText } from '../syntax/markup/walk.js';
import { codeText } from './highlight.js';
import type { Page, ProseBlock } from './tree.js';
import { visitPageProse } from './walk.js';

/** What the prose of a page has. */
export interface Survey {
  headings: Heading[];
  /** Whether its very first block is a first-level heading. */
  opensWithTitle: boolean;
  /** Whether it is a guide with a first-level heading, which is then its title. */
  hasOwnTitle: boolean;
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
    hasOwnTitle: page.kind !== 'library' && (firstProse?.blocks.some(isTitle) ?? false),
    hasMath: false,
    languages: [],
  };
  visitPageProse(page.blocks, {
    block(prose) {
      if (prose.kind === 'heading' && prose.anchor) {
        const { level, anchor, label } = prose;
        survey.headings.push({ level, text: plainText(prose.content, codeText) || '…', anchor, label });
      } else if (prose.kind === 'math-block') survey.hasMath = true;
      else if (prose.kind === 'verbatim-block' && prose.language) survey.languages.push(prose.language);
    },
    inline: ({ kind }) => void (survey.hasMath ||= kind === 'math'),
  });
  return survey;
}
