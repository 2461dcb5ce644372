import type { Block, Page, ProseBlock, Text } from '../../document/tree.js';
import { words } from './words.js';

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

  const visitText = (text: Text) => {
    for (const inline of text) {
      if (inline.kind === 'math') survey.hasMath = true;
      else if ('content' in inline) visitText(inline.content);
    }
  };
  const visitProse = (block: ProseBlock) => {
    if ('content' in block) visitText(block.content);
    if (block.kind === 'heading' && block.anchor) {
      survey.headings.push({ level: block.level, text: words(block.content) || '…', anchor: block.anchor });
    } else if (block.kind === 'list') block.items.flat().forEach(visitProse);
    else if (block.kind === 'quote') block.blocks.forEach(visitProse);
    else if (block.kind === 'table') [block.head, ...block.rows].flat().forEach(visitText);
    else if (block.kind === 'example') block.example.forEach(visitBlock);
    else if (block.kind === 'math-block') survey.hasMath = true;
    else if (block.kind === 'verbatim-block' && block.language) survey.languages.add(block.language);
  };
  const visitBlock = (block: Block) => {
    if (block.kind === 'prose') block.blocks.forEach(visitProse);
    else if (block.kind === 'details') block.blocks.forEach(visitBlock);
  };
  page.blocks.forEach(visitBlock);
  return survey;
}
