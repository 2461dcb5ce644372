import type { Page, ProseBlock } from '../../document/tree.js';
import { visitPageProse } from '../../document/walk.js';
import { plainInlines } from '../wording.js';

/** What must be known of a page before it is written. */
export interface Survey {
  headings: Heading[];
  /** Whether its very first block is a first-level heading. */
  opensWithTitle: boolean;
  /** Whether it is a guide with a first-level heading, which is then its title. */
  hasOwnTitle: boolean;
  hasMath: boolean;
  /** Those of its fenced blocks. */
  languages: Set<string>;
}

export interface Heading {
  level: number;
  text: string;
  anchor: string;
}

const isTitle = (block: ProseBlock | undefined): boolean => block?.kind === 'heading' && block.level === 1;

export function surveyPage(page: Page): Survey {
  const firstProse = page.blocks.find((block) => block.kind === 'prose');
  const survey: Survey = {
    headings: [],
    opensWithTitle: page.blocks[0] === firstProse && isTitle(firstProse?.blocks[0]),
    hasOwnTitle: page.kind !== 'library' && (firstProse?.blocks.some(isTitle) ?? false),
    hasMath: false,
    languages: new Set(),
  };
  visitPageProse(page.blocks, {
    block(prose) {
      if (prose.kind === 'heading' && prose.anchor) {
        survey.headings.push({ level: prose.level, text: plainInlines(prose.content) || '…', anchor: prose.anchor });
      } else if (prose.kind === 'math-block') survey.hasMath = true;
      else if (prose.kind === 'verbatim-block' && prose.language) survey.languages.add(prose.language);
    },
    inline: ({ kind }) => void (survey.hasMath ||= kind === 'math'),
  });
  return survey;
}
