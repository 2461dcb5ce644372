import { describe } from 'vitest';
import { findProgram } from './tools.js';
import { lacksEmbeddedCoq } from './checker.js';

/** For tests that any checker will do for. */
export const describeWithCoq = describe.skipIf(!findProgram('coqc', 'rocq') && lacksEmbeddedCoq());

/** A Markdown example. */
export const fence = (options, code = '') => `\`\`\`coq ${options}\n${code && `${code}\n`}\`\`\`\n\n`;
