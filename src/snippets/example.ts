import type { Code } from '../document/tree.js';
import type { Target } from '../links/types.js';
import type { Diagnostic } from '../source/diagnostic.js';
import type { Source, Span } from '../source/source.js';
import type { ExampleOptions } from '../syntax/markup/example-options.js';
import type { Placement } from './place.js';

/** A block of Coq in a host document. Its span is what the woven block replaces. */
export interface Example extends Span {
  /** Where its options are written. */
  header: Span;
  options: ExampleOptions;
  code: string;
  place: Placement;
}

export interface Found<E extends Example> {
  examples: E[];
  diagnostics: Diagnostic[];
}

/** Whole lines of an example, and what Coq said to them. The options may have emptied either. */
export interface Exchange {
  code: Code;
  replies: Reply[];
}

export interface Reply {
  kind: 'message' | 'warning' | 'error' | 'goals';
  code: Code;
}

/** An example with what the reader sees of it. */
export interface Woven<E extends Example> {
  example: E;
  exchanges: Exchange[];
}

/** The address of a definition, if it has one. */
export type Linker = (target: Target) => string | undefined;

/** A kind of document. */
export interface Host<E extends Example = Example> {
  find(source: Source): Found<E>;
  /** Whether it can give a long answer a box that scrolls. Otherwise one is cut. */
  scrolls?: boolean;
  /** The whole woven document. `link` is given if names are to be links. */
  write(
    source: Source,
    woven: readonly Woven<E>[],
    link: Linker | undefined,
  ): { content: Buffer; diagnostics?: Diagnostic[] };
}
