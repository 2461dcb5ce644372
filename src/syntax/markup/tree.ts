import type { Diagnostic } from '../../source/diagnostic.js';
import type { Span } from '../../source/source.js';

/**
 * Prose, from coqdoc's markup or from Markdown. The parsers leave Coq in it as `RawCode` and `RawExample`; the
 * document replaces those by linked tokens and evaluated blocks.
 */
export type Prose<Code = RawCode, Example = RawExample> =
  | { kind: 'paragraph'; content: Inline<Code>[] }
  /** The document fills in `anchor`, a readable slug, and `label`, coqdoc's `labN`. One that `isUncounted` has none. */
  | { kind: 'heading'; level: number; content: Inline<Code>[]; anchor?: string; label?: string; isUncounted?: true }
  /** `start` is the first number of a numbered list. If it `hasTerms`, each item's first block is what the rest defines. */
  | { kind: 'list'; start?: number; hasTerms?: true; items: Prose<Code, Example>[][] }
  /** With a `callout`, it is no quotation but set apart, as a note is. Its first block may be its title. */
  | { kind: 'quote'; callout?: Callout; blocks: Prose<Code, Example>[] }
  | { kind: 'rule' }
  /** Coq that is shown but not checked. */
  | { kind: 'code-block'; code: Code }
  /** Aligned lines such as `size s == the length of s`. */
  | { kind: 'glossary'; code: Code; entries: GlossaryEntry[] }
  | { kind: 'verbatim-block'; text: string; language?: string }
  /** A fenced `coq` block, which is checked. */
  | { kind: 'example'; example: Example }
  | { kind: 'inference'; premises: string[]; name?: string; conclusions: string[] }
  | { kind: 'table'; alignments: Alignment[]; head: Inline<Code>[][]; rows: Inline<Code>[][][] }
  | { kind: 'math-block'; tex: string }
  | { kind: 'raw-block'; format: RawFormat; text: string };

export type Inline<Code = RawCode> =
  | { kind: 'text'; text: string }
  | { kind: 'emphasis' | 'strong' | 'strike' | 'subscript' | 'superscript'; content: Inline<Code>[] }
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
export type Callout = 'note' | 'warning' | 'exercise';

export interface RawCode {
  text: string;
  /** The whole of it leads to this definition or, with no name, this library. */
  target?: { library: string; name: string };
  /** It stands for what one of Alectryon's paths finds in the file. With `isLabel`, the text stays if that is found. */
  quotes?: Span & { path: string; isLabel: boolean };
}

/** The spans lie in the glossary's text. */
export interface GlossaryEntry {
  /** Each way to write it, as in `nil, [::]`. */
  terms: Span[];
  sign: string;
  meaning: Span;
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
  /** It is a default one, which is made for Coq's own syntax and the standard library's notations. */
  isBuiltIn?: boolean;
  /** The project has a notation of its own with this symbol, so only a glob can tell which is meant. */
  isContested?: boolean;
}

/** What a parser makes of one comment or file. */
export interface ParsedProse {
  blocks: Prose[];
  diagnostics: Diagnostic[];
}
