import { tacticDefinitions } from '../syntax/keywords.js';
import type { Sentence } from '../syntax/outline.js';
import { bracketStep, type Word } from '../syntax/words.js';

/* Where a sentence has a tactic, and not a term, a pattern or a hypothesis. In doubt it has none. */

export interface TacticCall {
  name: Word;
  /** The name and its arguments. */
  words: () => Word[];
  language: 'ltac' | 'ltac2' | 'either';
}

/** The inside of a bracket or of a `match`. */
interface Frame {
  closedBy: 'bracket' | 'end';
  /** In a `pattern`, from `match` or `|` to `=>`, and in a `term`, the words of tactics mean nothing. */
  holds: 'tactics' | 'pattern' | 'term';
  /** How many `let`s wait for their `in`. */
  lets: number;
  /** The name of the tactic whose arguments are being read. */
  head: string;
  language: TacticCall['language'];
}

const set = (words: string): ReadonlySet<string> => new Set(words.split(' '));
export const tacticals = set(
  'try repeat progress now once exactly_once abstract first solve last time timeout do unshelve tryif assert_fails ' +
    'assert_succeeds transparent_abstract only all par by',
);
const solvers = set('intuition dintuition firstorder');
const matches = set('match lazymatch multimatch lazy_match multi_match');
const separators = set('; | then else');
/** No notation is this long, and it keeps the search for a call's end short. */
const longestCall = 200;

/** The index of the first word that is a tactic, or of the end if the sentence has none outside `ltac:(…)`. */
function firstTactic({ command, stepOf }: Sentence, words: readonly Word[]): number {
  const { keyword, keywordStart, firstArgument } = command;
  const after = (...marks: string[]): number =>
    words.findIndex(({ text }, at) => at >= firstArgument && marks.includes(text)) + 1 || words.length;
  if (tacticDefinitions.has(keyword) || keyword === 'Tactic Notation' || keyword === 'Obligation Tactic') {
    return words[firstArgument]?.text === 'Type' ? words.length : after(':=', '::=');
  }
  if (keyword === 'Hint') return after(words[firstArgument]?.text === 'Extern' ? '=>' : 'using');
  if (/^(?:Proof|Solve .*|.*Obligation)$/.test(keyword)) return after('with');
  if (!stepOf) return words.length;
  const afterControls = words.findIndex(({ start }) => start >= keywordStart);
  return Math.max(0, afterControls);
}

/** `takeTactic` has the names of the project's tactics whose first argument is a tactic. */
export function tacticCalls(sentence: Sentence, all: readonly Word[], takeTactic: ReadonlySet<string>): TacticCall[] {
  const { keyword, firstArgument } = sentence.command;
  const databases = keyword === 'Hint' ? all.findLastIndex(({ kind }) => kind !== 'name') : -1;
  const words = all[databases]?.text === ':' ? all.slice(0, databases) : all;
  const language =
    keyword === 'Ltac2' ? 'ltac2' : keyword === 'Ltac' || keyword === 'Tactic Notation' ? 'ltac' : 'either';
  const first = firstTactic(sentence, words);
  const calls: TacticCall[] = [];
  const frames: Frame[] = [{ closedBy: 'bracket', holds: 'term', lets: 0, head: '', language }];
  let expectsTactic = false;

  const call = (at: number): number =>
    calls.push({ name: words[at]!, words: () => callWords(words, at), language: frames.at(-1)!.language });
  if (keyword === 'Ltac' && words[first - 1]?.text === '::=') call(firstArgument);

  for (let at = 0; at < words.length; at++) {
    if (at === first) {
      frames.length = 1;
      frames[0]!.holds = 'tactics';
      expectsTactic = true;
    }
    const word = words[at]!;
    const frame = frames.at(-1)!;
    const { text, kind } = word;
    const expected: boolean = expectsTactic;
    expectsTactic = false;

    if (bracketStep(word) > 0 || matches.has(text)) {
      const isQuoted = words[at - 1]?.text === ':' && /^ltac[12]?$/.test(words[at - 2]?.text ?? '');
      const isMatch = kind === 'name';
      const isOnGoal = isMatch && /^(?:goal|reverse)$/.test(words[at + 1]?.text ?? '') && at >= first;
      const holds: Frame['holds'] = expected || isQuoted || isOnGoal ? (isMatch ? 'pattern' : 'tactics') : 'term';
      const inside = !isQuoted ? frame.language : words[at - 2]!.text === 'ltac2' ? 'ltac2' : 'ltac';
      frames.push({ closedBy: isMatch ? 'end' : 'bracket', holds, lets: 0, head: '', language: inside });
      expectsTactic = holds === 'tactics';
    } else if (frame.closedBy === 'end' ? text === 'end' : bracketStep(word) < 0) {
      if (frames.length > 1) frames.pop();
    } else if (frame.holds === 'pattern') {
      expectsTactic = text === '=>';
      if (expectsTactic) frame.holds = 'tactics';
    } else if (frame.holds === 'term') continue;
    else if (text === '|' && frame.closedBy === 'end' && !isDoubleBar(words, at)) frame.holds = 'pattern';
    // A tactic that may take another, such as `intuition`, has ended without one.
    else if (expected && /^(?:;|in|then|else)$/.test(text)) expectsTactic = startsTactic(frame, words, at);
    else if (expected && kind === 'name' && !tacticals.has(text)) {
      frame.head = text;
      if (text === 'let') frame.lets++;
      // `constr:` starts a quotation.
      if (words[at + 1]?.text !== ':') call(at);
      expectsTactic = takeTactic.has(text) || solvers.has(text);
    } else if (expected) {
      // The count of `do 2`, a goal selector, or the `>` of `[>`.
      expectsTactic = kind !== 'symbol' || /^[:,>!?|-]$/.test(text);
    } else expectsTactic = startsTactic(frame, words, at);
  }
  return calls;
}

const isDoubleBar = (words: readonly Word[], at: number): boolean =>
  [-1, 1].some((step) => words[at + step]?.text === '|' && Math.abs(words[at + step]!.start - words[at]!.start) === 1);

/** Whether a tactic follows this word among the arguments of another. */
function startsTactic(frame: Frame, words: readonly Word[], at: number): boolean {
  const { text } = words[at]!;
  if (text === '|' && words[at + 1]?.text === '-') return false;
  if (text === 'in' && frame.lets > 0 && frame.head !== 'eval') return frame.lets-- > 0;
  if (text === 'in') frame.head = '';
  if (text === ':=') return frame.head === 'let';
  if (text === '=>') return frame.head === 'fun';
  if (text === 'using') return frame.head === 'autorewrite';
  if (text === '+') return words[at - 1]?.text === frame.head || bracketStep(words[at - 1]!) < 0;
  return separators.has(text) || text === 'by';
}

function callWords(words: readonly Word[], first: number): Word[] {
  let depth = 0;
  let end = first;
  for (; end < Math.min(words.length, first + longestCall); end++) {
    const word = words[end]!;
    depth += matches.has(word.text) ? 1 : word.text === 'end' ? -1 : bracketStep(word);
    const isTurnstile = word.text === '|' && words[end + 1]?.text === '-';
    if (depth < 0 || (depth === 0 && (separators.has(word.text) || word.text === '=>') && !isTurnstile)) break;
  }
  return words.slice(first, end);
}

/** The names that the sentence binds anywhere: parameters, `let`s, `fun`s and the variables of patterns. */
export function boundNames({ command, names }: Sentence, words: readonly Word[]): Set<string> {
  const bound = new Set<string>();
  const declared = new Set(names.map(({ start }) => start));
  const isDefinition = tacticDefinitions.has(command.keyword) || command.keyword === 'Tactic Notation';
  let binding = false;
  for (let at = 0; at < words.length; at++) {
    const { text, kind, start } = words[at]!;
    const previous = words[at - 1]?.text;
    if (isDefinition && at === command.firstArgument + 1) binding = true;
    if (text === ':=' || text === '::=' || text === '=>') binding = false;
    else if (text === 'let' || text === 'fun' || (text === 'with' && startsBinding(words, at + 1))) binding = true;
    else if (kind === 'name' && !declared.has(start)) {
      if (binding || previous === '?' || (words[at + 1]?.text === ':' && /^[[|,]$/.test(previous ?? '')))
        bound.add(text);
    }
  }
  return bound;
}

/** Whether names and `:=` follow, as after the `with` of mutual definitions. */
function startsBinding(words: readonly Word[], at: number): boolean {
  while (words[at]?.kind === 'name' && words[at]!.text !== 'with') at++;
  return words[at]?.text === ':=';
}
