import { symbols } from '../../../render/latex/symbols.js';
import type { Span } from '../../../source/source.js';
import type { Found, Reading } from '../../example.js';
import { Conditionals } from './conditionals.js';
import { expand, type Definition } from './definitions.js';
import { ListingStyles } from './listing-styles.js';

/** The environments of the usual packages whose content LaTeX does not read. */
const verbatimEnvironments = `verbatim spverbatim verbatimtab boxedverbatim Verbatim BVerbatim LVerbatim SaveVerbatim
  VerbatimOut tcblisting comment filecontents`.split(/\s+/);

const mathSymbols = new Set(symbols.values());

/** What TeX has been told so far. All files of a document share it. */
export class Setup {
  readonly macros = new Map<string, Definition>();
  readonly verbatim = new Set(verbatimEnvironments);
  /** Environments of the author's that only wrap one of coq-tex's. */
  readonly wrappers = new Set<string>();
  /** `\coqterm`, and the author's other names for it. */
  readonly termMacros = new Set(['coqterm']);
  /** Macros such as `\ignore`, which are sure to show nothing of their arguments. */
  readonly swallowers = new Set<string>();
  readonly conditionals = new Conditionals();
  readonly listings = new ListingStyles(this.macros);
  /** The Unicode characters that the author defines, and whether each definition is meant for a formula. */
  readonly characters = new Map<string, { needsMath: boolean }>();
  /** Files that need not exist. */
  readonly optional = new Set<string>();
  readonly packages = new Set<string>();
  isInPreamble = false;
  hasBegun = false;
  hasEnded = false;

  /** `folders` are where TeX looks for a file. */
  constructor(
    readonly folders: readonly string[],
    readonly reading: Reading,
  ) {}

  defineCharacter(character: string, body: string): void {
    const latex = expand(body, this.macros).trim();
    const isText = /\$|\\\(|\\(?:ensuremath|text|[mh]box|ifmmode|[a-zA-Z](?![a-zA-Z]))|^[^\\_^]|^\\[^a-zA-Z]/.test(
      latex,
    );
    this.characters.set(character, { needsMath: !isText || mathSymbols.has(`\\ensuremath{${latex}}`) });
  }
}

export interface LatexFound extends Found {
  setup: Setup;
  /** Where `\begin{document}` starts. */
  bodyStart?: number;
  /** The names in `\includeonly`. */
  includeOnly: (Span & { text: string })[];
}
