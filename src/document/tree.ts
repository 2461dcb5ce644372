import type { Assumed, PrintedAssumption } from '../answers/listing.js';
import type { Message } from '../checker/types.js';
import type { SymbolKind, Target } from '../links/types.js';
import type { Pretty } from '../pretty/types.js';
import type { Inline, PrintingRule, Prose } from '../syntax/markup/tree.js';

/** What a link needs to know of a page. */
export type PageAddress = Pick<Page, 'kind' | 'name' | 'movedTo'> & { anchors: Pick<ReadonlySet<string>, 'has'> };

/** Where everything is in one view of a project. Whatever the view hides is absent from it. */
export interface SiteMap<P extends PageAddress = PageAddress> {
  title: string;
  view: View;
  /** In reading order. */
  pages: P[];
  /** Every library of the project. A link into another is external. */
  libraries: ReadonlySet<string>;
  /** Where a link goes instead if its own target is hidden, by `targetKey`. */
  redirects: ReadonlyMap<string, Target>;
}

/** A view with all its pages at once, for the formats that make one document of a few files. */
export type Site = SiteMap<Page>;

/** `gallina` is coqdoc's `-g`, and `light` its `-l`. */
export type View = 'full' | 'gallina' | 'light' | 'interface';

export const targetKey = ({ library, name }: Target): string => `${library}#${name}`;

export interface Page {
  /** `front` is the guide that opens the site. */
  kind: 'library' | 'guide' | 'front';
  /** A library's logical name; a guide's file name in the site, without `.html`. */
  name: string;
  /** A library's file name, without an extension, where that cannot be `name`. Read it through `fileStem`. */
  movedTo?: string;
  title: string;
  subtitle?: string;
  /** It is a guide whose text has its title. */
  hasOwnTitle?: boolean;
  /** Relative to the project's root, with `/`. */
  sourcePath: string;
  status: Status;
  blocks: Block[];
  /** The names of all anchors in `blocks`, but those of headings. */
  anchors: ReadonlySet<string>;
  /** What the page defines, in order, for the index, search and hover cards. */
  entries: Entry[];
  /** The project's libraries that it requires. */
  requires: string[];
  trust?: Trust | undefined;
  /** It is that of an installed library which the project needs. */
  isDependency?: boolean | undefined;
}

export interface Trust {
  assumed: TakenOnTrust[];
  /** Only if they were asked for. */
  proofs?: { name: string; restsOn: Assumption[] }[] | undefined;
  /** Coq has not said all that the library holds. */
  isFromText?: boolean;
}

/** It has no name if it is a switch, or the view hides it. */
export interface TakenOnTrust extends Partial<Pick<Assumed, 'name' | 'remark'>>, Pick<Entry, 'type'> {
  kind: Assumed['kind'];
  line?: number | undefined;
  /** The sentence that declares it, if it has no type: Coq gives none for a functor's members. */
  statement?: string;
}

/** Something that a proof rests on. `library` is empty for what concerns the whole logic, or if Coq does not say. */
export interface Assumption extends Target, Pick<PrintedAssumption, 'type' | 'remark'> {
  /** In Coq's words. */
  printed: string;
}

/** `prover` reads like "Coq 8.17.1 (embedded)". `note` is for the reader, in place of the usual words. */
export type Status =
  | { kind: 'checked'; prover: string; note?: string }
  /** An interface that nothing implements. */
  | { kind: 'assumed'; prover: string }
  /** Checked only up to an error, which an `error` note marks in the page. */
  | { kind: 'failed'; prover: string; note?: string }
  /** With `isBlocked`, an error in it or in what it needs has kept it from Coq. */
  | { kind: 'unchecked'; note: string; isBlocked?: boolean };

export interface Entry {
  /** The anchor name: `Stack.push`. */
  name: string;
  label: string;
  kind: SymbolKind;
  /** Its name is not written in the source. */
  generated: boolean;
  line: number;
  /** The sentence that declares it, as this view shows it. Its anchors are not to be written again. */
  statement: Code;
  /** The first paragraph of the comment that documents it. */
  summary: Text;
  /** Its summary is from a glossary, far from the definition. */
  isInGlossary?: boolean;
  /** Its closed type, as Coq prints it. */
  type?: string | undefined;
  /** It is machinery, which stays out of the index. */
  isPlumbing?: boolean;
  /** A client cannot unfold it. */
  isOpaque?: boolean;
  /** What its attribute says, if it is deprecated. */
  deprecation?: string | undefined;
}

export type Text = Inline<Code>[];
export type ProseBlock = Prose<Code, Block[]>;

/** `proof` is set on what stands inside a proof: the proof's number in its page. */
export type Block =
  /** `inSentence` marks a comment inside a sentence, such as that of a field. */
  | { kind: 'prose'; blocks: ProseBlock[]; proof?: number; inSentence?: true }
  /** Whole lines, without a final line end. `unchecked` marks those after an error. */
  | { kind: 'code'; chunks: Chunk[]; unchecked?: boolean }
  /** With `listing`, it is tsqdoc's own list of names, and not the author's text. */
  | { kind: 'details'; summary: string; blocks: Block[]; listing?: 'open' | 'folded' }
  /** Coq's answer to the line before, printed in the text. */
  | ({ kind: 'output'; proof?: number } & Output)
  /** tsqdoc's remark on the line before. `label` is plain text, and `code` follows it. */
  | { kind: 'note'; tone: NoteTone; label: string; code: Code; proof?: number };

/** `type`: Coq's type for an item. `expansion`: what a `Use` stands for. `trust`: an axiom, or what rests on one. */
export type NoteTone = 'type' | 'expansion' | 'trust' | 'error';

/** A sentence, or what stands between two. A documentation comment inside a sentence cuts it into several chunks. */
export interface Chunk {
  tokens: Code;
  proof?: number;
  /** The state after this sentence, for the reader to call up. It is on the sentence's last chunk. */
  state?: Output;
  /** It is a comment that stands beside its line, as prose. */
  remark?: Text;
}

/** What the presenter shows of Coq's output for a sentence. */
export interface Output {
  messages: ShownMessage[];
  goals?: ShownGoals | undefined;
  /** A flag has asked for it, so it is not to be cut. */
  isWhole?: boolean;
}

/** Coloured and linked, with its lines yet to be broken. */
export type Term = Pretty<CodeToken>;

/** A warning or an error starts with that word. */
export interface ShownMessage {
  level: Message['level'];
  term: Term;
}

/** Each count is Coq's, whichever goals the flags have left. */
export interface ShownGoals {
  count: number;
  focused: ShownGoal[];
  waiting: { kind: 'unfocused' | 'shelved' | 'given up'; count: number; goals: ShownGoal[] }[];
  /** Those that the sentence has solved. */
  closed: ShownGoal[];
}

export interface ShownGoal {
  /** Its place among those of its kind, from 1. */
  number: number;
  name?: string | undefined;
  hypotheses: Term[];
  conclusion?: Term | undefined;
}

export type Code = CodeToken[];

/**
 * One object may stand in many places, so never change it. Its text may hold line ends, and may be empty if the token
 * is there only for its anchors.
 */
export interface CodeToken {
  text: string;
  /** Absent for white space and punctuation. */
  style?: Style;
  /** Whether the target exists is for the router to say. */
  link?: Target;
  /** Anchor names, unique in the page. The first is the token's own name, if it has one. */
  anchors?: string[];
  printing?: PrintingRule;
}

/** `command` is a keyword such as `Lemma`; `keyword` one of terms, such as `match`; `name` is of no known kind. */
export type Style = 'command' | 'keyword' | 'tactic-keyword' | 'comment' | 'string' | 'number' | 'name' | SymbolKind;
