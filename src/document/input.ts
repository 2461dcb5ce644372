import type { Listing, Relation } from '../answers/listing.js';
import type { PrintedMessage, ProofState } from '../checker/types.js';
import type { ExampleScope, FileSymbols, Found, Target } from '../links/types.js';
import type { Source, Span } from '../source/source.js';
import type { Box } from '../syntax/markup/boxes.js';
import type { Dialect } from '../syntax/markup/comments.js';
import type { LiterateMarkup } from '../syntax/markup/literate.js';
import type { Inline, ParsedProse } from '../syntax/markup/tree.js';
import type { ParsedFile } from '../syntax/outline.js';
import type { PrintingTable } from './printing.js';
import type { Global } from './terms.js';
import type { Assumption, Status } from './tree.js';

/** All that the earlier stages know of one file. */
export interface LibraryInput {
  path: string;
  library: string;
  parsed: ParsedFile;
  status: Status;
  requires: string[];
  findings?: Findings;
  isDependency?: boolean | undefined;
  listing?: Listing | undefined;
  /** Those of its flags that switch a check of the kernel off. */
  unsafeFlags?: string[] | undefined;
  symbols: FileSymbols;
  /** What a name in prose at `offset` means, if exactly one definition in scope has it. */
  findInProse(offset: number, name: string, example?: ExampleScope): Found | undefined;
  /** As in coqdoc, the printing rules and the count of headings carry over from the files before it. */
  printing: PrintingTable;
  headingsBefore: number;
}

/** What making a page needs besides its own file. */
export interface Assembly {
  options: DocumentOptions;
  parseProse: ProseParser;
  secrets: Secrets;
  /** What a name in a guide means, for which the whole project is in scope. */
  findAnywhere(name: string, example?: ExampleScope): Found | undefined;
  /** Where a name that Coq has printed is documented. `path` is the file in which it did, unless that is a guide. */
  findGlobal(global: Global, path?: string): Found | undefined;
  /** What a module's member hands on to its copies. */
  originOf(target: Target): Origin | undefined;
  /** The instances and the like, anywhere in the project, of a library's classes, types and module types. */
  relatedTo(library: string): Related[];
}

export interface Origin {
  /** The first paragraph of its documentation. */
  doc?: Inline[] | undefined;
  assumed?: 'axiom' | 'admitted' | undefined;
  /** It lies in a module type. */
  isPromise?: boolean;
  /** The interface view leaves it out. */
  isHidden?: boolean;
}

export interface Related extends Found {
  relation: Relation | 'implementation';
  /** The anchor name of the class, type or module type. */
  to: string;
  label: string;
}

/** A public proof, with what Coq's `Print Assumptions` says of it. */
export interface PublicProof {
  /** With its modules. */
  name: string;
  /** The index of the sentence that states or makes it. */
  sentence: number;
  restsOn: Assumption[];
}

/** A comment, a box of them, or a whole guide. */
export type WrittenProse = { kind: Dialect | 'guide'; body: Span } | Box;

export type ProseParser = (source: Source, prose: WrittenProse) => ParsedProse;

/** What the interface view leaves out of a project. */
export interface Secrets {
  hasTargets(): boolean;
  /** A private definition must never show; a local one may where it has to. */
  secrecyOf(target: Target): 'private' | 'local' | undefined;
  hasSpellings(): boolean;
  /** Whether Coq writes a hidden name so, as `x` or `Module.x`, and nothing visible is called the same. */
  isSpelling(name: string): boolean;
  /** Whether something of this name shows no body: printing it would give a proof or an implementation away. */
  isBodiless(name: string): boolean;
  /** The abbreviations, and by their `syntaxKey` the notations, that are private or that no view shows. */
  unseenSyntax(): string[];
}

/** A Markdown file. */
export interface GuideInput {
  kind: 'guide' | 'front';
  path: string;
  /** Its page's name. */
  name: string;
  source: Source;
  status: Status;
  examples?: Examples;
}

/** What Coq said to one sentence. */
export interface Said {
  messages: PrintedMessage[];
  /** Absent if no proof is open after it. */
  goals?: ProofState | undefined;
  /** Those that it started from. */
  before?: ProofState | undefined;
}

/** What the checker said of a file. */
export interface Findings {
  /** By the index of the sentence. */
  outputs: ReadonlyMap<number, Said>;
  /** Coq's answers to `About` for names that need a type, by the index of the sentence that declares them. */
  types: ReadonlyMap<number, { name: string; about: PrintedMessage }[]>;
  /** The plain Coq that a `Use`, `Prove` or `Provide` stands for, by the index of the sentence. */
  expansions: ReadonlyMap<number, string>;
  /** Only if assumptions were asked for. */
  proofs?: readonly PublicProof[] | undefined;
  examples: Examples;
  /** Where checking stopped. */
  failure?: { sentence: number; message: string };
}

/** By the offset at which an example's code starts in its file. */
export type Examples = ReadonlyMap<number, EvaluatedExample>;

export interface EvaluatedExample {
  /** The block's own text, or what it quotes. */
  code: string;
  /** The spans lie in `code`. */
  phrases: EvaluatedPhrase[];
}

export interface EvaluatedPhrase extends Span, Said {
  /** It has changed the goals, or their focus. */
  hasNewGoals?: boolean | undefined;
}

export interface DocumentOptions {
  /** The markup of `(** … *)`. */
  prose?: 'coqdoc' | 'markdown';
  /** That of `(*| … |*)`. By default, each file's own text tells. */
  literate?: LiterateMarkup;
  /** Shows raw HTML and LaTeX as text. */
  safe?: boolean;
  /** Ordinary comments: left out, shown as typed (the default), or shown with their `[code]` coloured and linked. */
  comments?: 'dropped' | 'plain' | 'linked';
  /** Reads only headings, verbatim text and links in `(** … *)`: coqdoc's `--plain-comments`. */
  plainComments?: boolean;
  /** Takes a first heading of the form `Name: Subtitle` for the page's subtitle. */
  subtitles?: boolean;
  /** Lists binders among a page's entries. */
  binderEntries?: boolean;
  /** Leaves out the notes that mark axioms and admitted proofs. */
  noTrustNotes?: boolean;
  /** How many of a sentence's unwritten members, and of a class's instances, are listed. Default: all. */
  mostListed?: number;
  /** Keeps of each page only the definition or module with this anchor name. */
  excerpt?: string;
  /**
   * Rewrites the URL of a link or an image in the file at `path`. Undefined leaves only the text, but
   * keeps a URL in raw HTML as it is.
   */
  locateUrl?: (url: string, path: string, role: 'link' | 'image' | 'html-image') => string | undefined;
}
