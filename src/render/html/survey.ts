import type { Block, Page } from '../../document/tree.js';
import { visitProse } from '../../syntax/markup/walk.js';
import { plainInlines } from '../wording.js';

/** What must be known of a page before it is written. */
export interface Survey {
  headings: Heading[];
  hasMath: boolean;
  /** Those of its fenced blocks. */
  languages: Set<string>;
}

export interface Heading {
  level: number;
  text: string;
  anchor: string;
}

export function surveyPage(page: Page): Survey {
  const survey: Survey = { headings: [], hasMath: false, languages: new Set() };
  const visit = (block: Block): void => {
    if (block.kind === 'details') block.blocks.forEach(visit);
    if (block.kind !== 'prose') return;
    visitProse(block.blocks, {
      block(prose) {
        if (prose.kind === 'heading' && prose.anchor) {
          survey.headings.push({ level: prose.level, text: plainInlines(prose.content) || '…', anchor: prose.anchor });
        } else if (prose.kind === 'example') prose.example.forEach(visit);
        else if (prose.kind === 'math-block') survey.hasMath = true;
        else if (prose.kind === 'verbatim-block' && prose.language) survey.languages.add(prose.language);
      },
      inline: ({ kind }) => void (survey.hasMath ||= kind === 'math'),
    });
  };
  page.blocks.forEach(visit);
  return survey;
}
