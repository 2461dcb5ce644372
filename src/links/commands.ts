import { importKeywords, parseImport } from '../syntax/imports.js';
import { qualify } from '../syntax/names.js';
import type { Sentence } from '../syntax/outline.js';
import { bracketStep, outerIndices, type Word } from '../syntax/words.js';
import type { Space } from './types.js';

/* The commands that name something for which some version of Coq writes no glob line. */

/** A name in a command or a reduction. */
export interface Listed {
  word: Word;
  /** What it may be, the likeliest first. */
  spaces: readonly Space[];
  /** How it would be written by itself, if that differs: `M.x` for the `x` of `Import M(x)`. */
  name?: string;
  isHint?: true;
}

export const term: readonly Space[] = ['term'];
const module: readonly Space[] = ['module'];
const termOrModule: readonly Space[] = ['term', 'module'];

interface Form {
  /** Matches the command's words, joined by spaces, up to the first of the names. */
  start: RegExp;
  /** The words after that, up to the first of these, are its names. With `one`, just the first is. */
  until?: string[] | 'one';
  spaces?: readonly Space[];
  isHint?: true;
}

const hint = { until: [':', 'using'], isHint: true } satisfies Partial<Form>;

/** The first that matches counts. */
const forms: Form[] = [
  { start: /^Hint (?:Resolve|Immediate|Rewrite|Constructors|Unfold|Transparent|Opaque|Mode|Cut) /, ...hint },
  { start: /^(?:Remove Hints|Existing \w+|Typeclasses (?:Opaque|Transparent)) /, ...hint },
  { start: /^(?:Identity Coercion \S+ : |Coercion (?=\S+ (?:$|: \S+ > -> )))/ },
  { start: /^Canonical (?:Structure )?(?=\S+ $)/ },
  { start: /^(?:Bind Scope \S+ with|Prenex Implicits|Opaque|Transparent|Strategy|Declare Equivalent Keys) / },
  { start: /^(?:Add|Remove|Test) (?:Printing \w+|Keep Equalities) (?:for )?/ },
  { start: /^(?:Register (?:Inline |Scheme )?|Arguments |Show Match )/, until: 'one' },
  { start: /^(?:Number|String) Notation /, until: [':'] },
  { start: /^(?:Enable|Disable) Notation (?!in )/, until: 'one' },
  { start: /^(?:Scheme (?:Boolean )?Equality for|Combined Scheme \S+ from|Derive (?:[A-Z]\w* )+for) / },
  { start: /^Functional (?:Scheme|Case) \S+ := Induction for /, until: 'one' },
  { start: /^(?:Extract (?:Inlined |Foreign )?(?:Constant|Inductive)|Extraction Implicit) /, until: 'one' },
  { start: /^(?:Extraction (?:No)?Inline|Extract Callback) / },
  {
    start: /^(?:Recursive |Separate )?Extraction (?!Language |Library |Blacklist )(?:TestCompile )?/,
    spaces: termOrModule,
  },
  { start: /^(?:(?:Next |Final |Solve |Admit )?Obligations? (?:\d+ )?|Preterm )of /, until: 'one' },
  { start: /^(?:Proof (?:with .* )?using|Collection \S+ :=) /, until: ['with'] },
  { start: /^(?:Print|Locate) Ltac /, until: 'one', spaces: ['ltac'] },
  { start: /^(?:Print|Locate) Ltac2 Type /, until: 'one', spaces: ['ltac2-type'] },
  { start: /^(?:Print|Locate) Ltac2 /, until: 'one', spaces: ['ltac2', 'ltac2-constructor'] },
  { start: /^(?:Print|Locate) Module (?:Type )?/, until: 'one', spaces: module },
  { start: /^Search\w* .* (?:inside|outside) /, spaces: module },
  { start: /^Print (?:Coercion Paths|Canonical Projections|(?:Opaque|Transparent|All) Dependencies) / },
  { start: /^(?:Print (?:Term|Assumptions|Implicit|Instances|Hint|Strategy)|Locate Term) /, until: 'one' },
  { start: /^(?:Print|About|Locate) (?=\S+ (?:$|@))/, until: 'one', spaces: termOrModule },
];

const firstWords = new Set(
  `About Add Admit Arguments Bind Canonical Coercion Collection Combined Declare Derive Disable Enable Existing
   Extract Extraction Final Functional Hint Identity Include Locate Module Next Number Obligation Obligations
   Opaque Prenex Preterm Print Proof Recursive Register Remove Scheme Search SearchPattern SearchRewrite Separate
   Show Solve Strategy String Test Transparent Typeclasses`.split(/\s+/),
);

/** Words of these commands that stand among the names. */
const notNames =
  /^(?:_|Type|All|Funclass|Sortclass|opaque|transparent|expand|emp|eps|via|mapping|warning|abstract|after)$/;

/** A quick test. A sentence of two tokens, such as `Proof.`, names nothing. */
export function mayListNames(
  text: string,
  { command: { keyword }, start, end, firstToken, endToken }: Sentence,
): boolean {
  if (keyword.charCodeAt(0) > 90 || endToken - firstToken <= 2) return false;
  if (importKeywords.has(keyword)) return text.slice(start, end).includes('(');
  return firstWords.has(keyword.includes(' ') ? keyword.slice(0, keyword.indexOf(' ')) : keyword);
}

/** `all` are the sentence's words. */
export function namesInCommand({ command }: Sentence, all: readonly Word[]): Listed[] {
  const { keyword, keywordStart, firstArgument } = command;
  if (importKeywords.has(keyword)) return filteredNames(keyword, all.slice(firstArgument));
  if (/Module|^Include/.test(keyword)) return constrainedNames(all);
  const words = all.filter(({ start }) => start >= keywordStart);
  const text = words.map((word) => `${word.kind === 'string' ? '""' : word.text} `).join('');
  for (const { start, until = [], spaces = term, isHint } of forms) {
    const opening = start.exec(text)?.[0];
    if (opening === undefined) continue;
    const rest = words.slice(opening.split(' ').length - 1);
    const end = until === 'one' ? 1 : outerIndices(rest).find((at) => until.includes(rest[at]!.text));
    const listed = rest.slice(0, end);
    if (listed.some(({ text }) => /^(?:fun|forall|let|match|λ|∀)$/.test(text))) return [];
    // What follows `%` is the key of a scope, and what precedes `:=` is the name of an argument.
    const isName = ({ kind, text }: Word, at: number): boolean =>
      kind === 'name' && !notNames.test(text) && listed[at - 1]?.text !== '%' && listed[at + 1]?.text !== ':=';
    return listed.filter(isName).map((word) => ({ word, spaces, isHint }));
  }
  return [];
}

/** The `x` of `Import M(x)`. */
function filteredNames(keyword: string, words: readonly Word[]): Listed[] {
  return (parseImport(keyword, words)?.modules ?? []).flatMap(({ name, filter = [] }) =>
    filter
      .filter(({ kind }) => kind === 'name')
      .map((word) => ({ word, spaces: term, name: qualify(name.text, word.text) })),
  );
}

/** The `t` of `T with Definition t := …`, where `T` starts the expression. */
function constrainedNames(words: readonly Word[]): Listed[] {
  const listed: Listed[] = [];
  /** For each bracket that is open, the module type that is being read. */
  const heads: (string | undefined)[] = [undefined];
  words.forEach((word, at) => {
    const [before, previous] = [words[at - 2]?.text, words[at - 1]?.text ?? ''];
    if (bracketStep(word) > 0) heads.push(undefined);
    else if (bracketStep(word) < 0 && heads.length > 1) heads.pop();
    else if (before === 'with' && /^(?:Definition|Module)$/.test(previous)) {
      const head = heads.at(-1);
      if (head) listed.push({ word, spaces: previous === 'Module' ? module : term, name: qualify(head, word.text) });
    } else if (/^(?::|<:|<\+|:=|Include)$/.test(previous) && words[at - 4]?.text !== 'with') {
      heads[heads.length - 1] = word.kind === 'name' ? word.text : undefined;
    }
  });
  return listed;
}
