import type { Code } from '../document/tree.js';
import type { Target } from '../links/types.js';
import type { Typesetter } from '../render/html/math.js';
import type { OutputPart } from '../render/output.js';
import type { Diagnostic } from '../source/diagnostic.js';
import type { Source, Span } from '../source/source.js';
import type { ExampleOptions } from '../syntax/markup/example-options.js';
import type { Look } from './look.js';
import type { Placement } from './place.js';
import type { Edit } from './splice.js';

/** Some Coq in a host document. Its span is what the woven text replaces. */
export interface Example extends Span {
  source: Source;
  /** Where its options are written. */
  header: Span;
  options: ExampleOptions;
  code: string;
  place: Placement;
  /** A `term` stands in running text. A `listing` is checked, and stays as it is. Any other is a block. */
  role?: 'term' | 'listing';
  look?: Look;
  /** The variables of a term, as binders. */
  binders?: string;
  /** A listing that is run even if it declares a name of the project. */
  isOwn?: boolean;
  /** It is a directive of Coq's manual, and is judged as there. */
  isStrict?: boolean;
}

/** What one file holds. */
export interface Found<E extends Example = Example> {
  /** In order. */
  examples: E[];
  diagnostics: Diagnostic[];
  inclusions?: Inclusion[];
  passedOver?: PassedOver[];
  /** The arguments of coqc that the file asks for. */
  flags?: string[];
  /** The tool that it is written for gives each file a Coq of its own. */
  startsAfresh?: boolean;
}

/** A block that seems to be Coq, and that nothing checks. */
export interface PassedOver extends Span {
  /** Such as "lstlisting". */
  kind: string;
  /** Without one, it is named only if there is no example at all. */
  remedy?: string;
}

/** One file of a document. */
export interface Part<F extends Found = Found> {
  source: Source;
  found: F;
}

/** A command that takes another file in. */
export interface Inclusion extends Span {
  part: Part;
  /** Makes the command name the woven file. */
  renaming: Edit;
  /** What stands for the command if the woven text is to be in its place. */
  inline(text: string): string;
}

/** Whole lines of an example, and what Coq said to them. The options may have emptied either. */
export interface Exchange {
  code: Code;
  replies: Reply[];
}

export interface Reply {
  kind: 'message' | 'warning' | 'error' | 'goals';
  /** All of it, for a host that has only text. */
  code: Code;
  /** The same, for a host that can draw. Absent for the toplevel's text. */
  parts?: ReplyPart[];
  /** Such as "2 goals". */
  summary?: string;
  /** The reader has to call it up. */
  isFolded?: boolean;
}

export interface ReplyPart extends OutputPart {
  /** Its other layouts, each narrower than the one before. */
  narrower?: Code[];
}

/** An example with what the reader sees of it. */
export interface Woven<E extends Example = Example> {
  example: E;
  exchanges: Exchange[];
}

/** The address of a definition, if it has one. */
export type Linker = (target: Target) => string | undefined;

export interface Reading {
  /** Reads the file at `path` for the command at `at`. Without it, no inclusion is followed. */
  follow?: (from: Source, at: Span, path: string, find: (source: Source) => Found) => Part | Diagnostic;
  listings?: boolean | undefined;
  /** As coq-tex does, it reads what a conditional or a macro would make TeX skip. */
  readsSkipped?: boolean;
}

export interface Writing {
  /** Given if names are to be links. */
  link?: Linker | undefined;
  /** Those of its inclusions. */
  edits?: Edit[];
  /** Markdown and reST are to have their examples as HTML. */
  html?: boolean | undefined;
  /** Given for the main file: the examples of all files of the document. */
  whole?: readonly Woven[];
  /** The files whose woven text has a name of its own. */
  renamed?: ReadonlySet<Part>;
  loadMath?: () => Promise<{ typeset: Typesetter; style: string }>;
}

export interface Written {
  content: Buffer;
  diagnostics?: Diagnostic[];
  /** A file that the source needs beside it. */
  companion?: { name: string; content: string };
}

/** A kind of document. */
export interface Host<E extends Example = Example, F extends Found<E> = Found<E>> {
  find(source: Source, reading?: Reading): F;
  /** It is a web page, where a long answer scrolls and a goal folds. */
  isPage?: boolean;
  /** The whole woven file. `woven` has no listings. */
  write(part: Part<F>, woven: readonly Woven<E>[], writing: Writing): Written | Promise<Written>;
}
