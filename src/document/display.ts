import { orUndefined } from '../source/read.js';
import { escapeRegExp } from '../source/regexp.js';
import type { Flag, Search, Selector } from '../syntax/markup/display-flags.js';

/** What the flags of a sentence, and of the block around it, say of how it is shown. */
export interface Display extends Record<Filter, boolean> {
  /** Whether the output is printed in the text. Undefined leaves that to the kind of sentence and of text. */
  pinned: boolean | undefined;
  /** The `Fail` before the sentence, and Coq's remark that it has indeed failed, are left out. */
  fails: boolean;
  /** "x is defined" and its like are asked for. */
  chatter: boolean;
  /** Those of goals and messages, in order. */
  selectors: readonly Selector[];
}

type Filter = 'in' | 'hyps' | 'ccls' | 'messages';

const everything: Filter[] = ['in', 'hyps', 'ccls', 'messages'];
const groups: Record<string, Filter[]> = {
  out: ['hyps', 'ccls', 'messages'],
  goals: ['hyps', 'ccls'],
  all: everything,
  none: everything,
};

export const usualDisplay: Display = {
  ...{ in: true, hyps: true, ccls: true, messages: true },
  ...{ pinned: undefined, fails: false, chatter: false, selectors: [] },
};

/**
 * As in Alectryon, a first flag that names something shows only that, and a first `no-` flag shows all the rest. The
 * flags of a block go before those of its sentences.
 */
export function displayOf(own: readonly Flag[], sentence: string, ofBlock: readonly Flag[] = []): Display {
  if (own.length + ofBlock.length === 0) return usualDisplay;
  const selectors: Selector[] = [];
  const display = { ...usualDisplay, selectors };
  const set = (names: readonly Filter[], value: boolean): void => names.forEach((name) => (display[name] = value));
  const selected = { sentence: true, input: true };
  let isFirstFilter = true;
  let asksForOutput = false;
  [...ofBlock, ...own].forEach((flag, at) => {
    const isOwn = at >= ofBlock.length;
    if (typeof flag !== 'string') {
      const { path, shows } = flag;
      if (!matches(path.s, [sentence.replace(/\s+/g, ' ')])) return;
      if (path.in !== undefined) selected.input = shows;
      else if (Object.keys(path).join() === 's') selected.sentence = shows;
      else selectors.push(flag);
      display.chatter ||= shows && path.msg !== undefined;
    } else if (flag === 'fold' || flag === 'unfold') {
      display.pinned = flag === 'unfold';
      display.chatter ||= isOwn && display.pinned;
    } else if (flag === 'fails' || flag === 'succeeds') display.fails = flag === 'fails';
    else {
      const shows = flag !== 'none' && !flag.startsWith('no-');
      const name = flag.replace(/^no-/, '');
      const names = groups[name] ?? [name as Filter];
      if (shows && isFirstFilter) set(everything, false);
      set(names, shows);
      asksForOutput ||= isOwn && shows && flag !== 'in';
      display.chatter ||= flag === 'messages' || (isOwn && shows && names.includes('messages'));
      isFirstFilter = false;
    }
  });
  if (!selected.sentence) set(everything, false);
  display.in &&= selected.input;
  if (asksForOutput) display.pinned ??= true;
  // With its sentence hidden, the output has nothing to be called up from.
  if (!display.in && (own.length > 0 || display.pinned === false)) display.pinned = true;
  return display;
}

/** Whether a search finds any of the texts. With no search, all are found. */
export function matches(search: Search | null | undefined, texts: readonly string[]): boolean {
  if (!search) return true;
  const wanted = search.text.replace(/\s+/g, ' ');
  return texts.some((text) => (search.kind === 'part' ? text.includes(wanted) : fitsPattern(wanted, text)));
}

/** A shell's pattern, with `*`, `?` and `[…]`. Each part between two stars is sought once, so no pattern is slow. */
function fitsPattern(pattern: string, text: string): boolean {
  const parts = [''];
  for (const [item, negated, members] of pattern.matchAll(/\[(!?)([^][^\]]*)\]|[^]/gu)) {
    if (item === '*') parts.push('');
    else
      parts[parts.length - 1] += members
        ? `[${negated ? '^' : ''}${escapeRegExp(members)}]`
        : item === '?'
          ? '[^]'
          : escapeRegExp(item);
  }
  let from = 0;
  return parts.every((part, index) => {
    // A range that runs backwards matches nothing.
    const search = orUndefined(
      () => new RegExp(index === parts.length - 1 ? `${part}$` : part, index === 0 ? 'uy' : 'ug'),
    );
    if (!search) return false;
    search.lastIndex = from;
    const isFound = search.test(text);
    from = search.lastIndex;
    return isFound;
  });
}
