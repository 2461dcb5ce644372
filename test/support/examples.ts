import MarkdownIt from 'markdown-it';
import { describe } from 'vitest';
import { findProgram } from './tools.js';
import { lacksEmbeddedCoq } from './checker.js';

/** For tests that any checker will do for. */
export const describeWithCoq = describe.skipIf(!findProgram('coqc', 'rocq') && lacksEmbeddedCoq());

/** A Markdown example. */
export const fence = (options, code = '') => `\`\`\`coq ${options}\n${code && `${code}\n`}\`\`\`\n\n`;

/** The contents of a page's fences in one language. */
export const fencesIn = (markdown, language) =>
  new MarkdownIt()
    .parse(markdown, {})
    .filter(({ type, info }) => type === 'fence' && info === language)
    .map(({ content }) => content);

/** A LaTeX example. One that is `unchecked` starts no Coq. */
export const environment = (options, code) => `\\begin{coq_example}[${options}]\n${code}\n\\end{coq_example}\n`;
