import type { Diagnostic } from '../../source/diagnostic.js';
import type { Span } from '../../source/source.js';

/**
 * Prose, from coqdoc's markup or from Markdown. The parsers leave Coq in it as `RawCode` and `RawExample`; the
 * document replaces those by linked tokens and evaluated blocks.
 */
export type Prose<Code = RawCode, Example = RawExample> =
  | { kind: 'paragraph'; content: Inline<Code>[] }
  /** The document fills in `anchor`, a readable slug, and `label`, coqdoc's `labN`. */
  | { kind: 'heading'; level: number; content: Inline<Code>[]; anchor?: string; label?: string }
  /** `start` is the first number of a numbered list. */
  | { kind: 'list'; start?: number; items: Prose<Code, Example>[][] }
  | { kind: 'quote'; blocks: Prose<Code, Example>[] }
  | { kind: 'rule' }
  /** Coq that is shown but not checked. */
  | { kind: 'code-block'; code: Code }
  | { kind: 'verbatim-block'; text: string; language?: string }
  /** A fenced `coq` block, which is checked. */
  | { kind: 'example'; example: Example }
  | { kind: 'inference'; premises: string[]; name?: string; conclusions: string[] }
  | { kind: 'table'; alignments: Alignment[]; head: Inline<Code>[][]; rows: Inline<Code>[][][] }
  | { kind: 'math-block'; tex: string }
  | { kind: 'raw-block'; format: RawFormat; text: string };

export type Inline<Code = RawCode> =
  | { kind: 'text'; text: string }
  | { kind: 'emphasis' | 'strong' | 'strike'; content: Inline<Code>[] }
  | { kind: 'code'; code: Code }
  | { kind: 'verbatim'; text: string }
  /** The URL is as typed: whoever writes it out decides whether it is safe. */
  | { kind: 'link'; url: string; content: Inline<Code>[] }
  | { kind: 'image'; url: string; description: string }
  | { kind: 'footnote'; content: Inline<Code>[] }
  | { kind: 'break' }
  | { kind: 'math'; tex: string }
  /** Passed unchanged to its own format, and left out of the others. */
  | { kind: 'raw'; format: RawFormat; text: string };

export type RawFormat = 'html' | 'latex';
export type Alignment = 'left' | 'center' | 'right';

export interface RawCode {
  text: string;
}

/** The span is that of the code in the source, between the fences. `options` is what follows the language. */
export interface RawExample extends Span {
  text: string;
  options: string;
}

/** How a token is shown instead of its own text. A format with no entry shows the token itself. */
export interface PrintingRule {
  latex?: string;
  html?: string;
  /** Plain text, for the built-in symbols. */
  unicode?: string;
}

/** What a parser makes of one comment or file. */
export interface ParsedProse {
  blocks: Prose[];
  diagnostics: Diagnostic[];
}
