// The data that a site keeps beside its pages. Each file is a script, because a page opened from file:// may load
// scripts but not fetch. Rows are tuples to keep the files small, and a number is an index into another list.

import type { SearchedLibrary } from '../patterns/search.js';
import type { Syntax } from '../patterns/syntax.js';
import type { Mark } from '../pretty/types.js';

/** What a page tells the script, as JSON in the `data-page` attribute of the script's element. */
export interface PageSettings {
  /** The page's own address, as the module tree has it. */
  href: string;
  /** The address of its proof states. */
  states?: string;
  /** The names that it has from other projects have cards. */
  hasOutsideCards?: boolean;
  /** The ids of its definitions and headings that the other view's page lacks. */
  notInOtherView?: string[];
}

export interface StatesData {
  texts: string[];
  /** A link's file is a text, and its id is the atom's own text unless it is given. After `card:`, it is only for a card. */
  pieces: (Mark | string | [text: string, className: string, file?: number, id?: string])[];
  /** The width is 0 unless the author has set one. */
  terms: [width: number, ...pieces: number[]][];
  /** Each is a list of hypotheses, which are terms. */
  contexts: number[][];
  /** The conclusion is -1 if it is not shown. */
  goals: [context: number, conclusion: number, number: number, name?: string][];
  states: [
    summary: number,
    focused: number[],
    messages: [level: string, term: number][],
    /** The kind is a text: `closed`, `unfocused`, `shelved` or `given up`. */
    others: [kind: number, ...goals: number[]][],
  ][];
}

/** The module tree. A folder has children, and an address too if a file has its name. */
export type TreeNode = [title: string, href: string, children?: TreeNode[]];

/** The hover cards of one page. */
export interface CardsData {
  library: string;
  /** It is of another project, and has no page here. */
  isOutside?: boolean;
  /** The address of its source, with `{line}` to fill in. */
  source?: string;
  statementsHtml: string[];
  /** The definitions that use this page's, by their pages. */
  users: [href: string, ...users: User[]][];
  cards: Card[];
}

export type Card = [
  id: string,
  name: string,
  kind: string,
  line: number,
  statement: number,
  summaryHtml: string,
  type?: string,
];

/** The name is empty where it equals the id. `used` are the ids of cards. */
export type User = [id: string, name: string, ...used: string[]];

export type SearchData = SearchPage[];

export interface SearchPage {
  href: string;
  title: string;
  /** The logical name; empty for a guide. */
  library: string;
  /** It is an installed library that the project needs. */
  isDependency?: boolean;
  /** `id` is empty where it equals `name`. */
  names: [name: string, kind: string, statement: string, id: string, isPlumbing?: 1 | undefined][];
  passages: [id: string, text: string, isHeading: 0 | 1][];
}

/** The types of a site's names, for search by pattern. */
export interface PatternsData {
  syntax: Syntax;
  libraries: SearchedLibrary[];
}
