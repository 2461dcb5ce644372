import { mapAtoms } from '../pretty/edit.js';
import { isAtom, type Atom, type Pretty, type Referent } from '../pretty/types.js';
import { binderNames, isName, namesAt, patternNames } from './bound.js';
import type { Notation } from './locate.js';

/** What Coq has said of names and of symbols in one state. */
export interface Meanings {
  names: Map<string, Referent | undefined>;
  notations: Map<string, Notation[]>;
}

/** What a term has that may mean something. */
export interface Vocabulary {
  /** Those that it does not plainly bind. */
  names: string[];
  symbols: Set<string>;
  /** The untagged name that an answer is about. */
  head: Atom | undefined;
}

const binder: Referent = { kind: 'binder' };

export function vocabularyOf({ pieces }: Pretty, isAnswer: boolean): Vocabulary {
  const head = isAnswer ? headOf(pieces) : undefined;
  const names = new Set<string>();
  const symbols = new Set<string>();
  for (const piece of pieces) {
    if (isAtom(piece) && piece.tag === 'name') names.add(piece.text);
    else if (isAtom(piece) && piece.tag === 'notation') symbols.add(piece.text);
  }
  for (const name of binderNames(pieces)) names.delete(name);
  if (head) names.add(head.text);
  return { names: [...names], symbols, head };
}

/** The name in `name : type` or `name = body`, as `About`, `Print` and `Search` start their answers. */
function headOf(pieces: Pretty['pieces']): Atom | undefined {
  const [first, second] = pieces.filter((piece) => isAtom(piece));
  return first && !first.tag && isName(first.text) && /^\s*(?::|=|@\{)/.test(second?.text ?? '') ? first : undefined;
}

/** `hidden` are the names of hypotheses. A symbol has a referent if only one of its notations can be in this term. */
export function withReferents(
  pretty: Pretty,
  { symbols, head }: Vocabulary,
  hidden: readonly string[],
  meanings: Meanings,
): Pretty {
  const { pieces } = pretty;
  const candidates = new Map<string, Notation[]>();
  for (const symbol of symbols) {
    const all = meanings.notations.get(symbol) ?? [];
    candidates.set(
      symbol,
      all.filter((notation) => notation.symbols.every((each) => symbols.has(each))),
    );
  }
  const places = [...candidates.values()].flat().flatMap(({ binders }) => binders);
  const bound = new Set([
    ...binderNames(head ? pieces.filter((piece) => piece !== head) : pieces),
    ...namesAt(pieces, places),
  ]);
  for (const name of patternNames(pieces)) if (meanings.names.get(name)?.kind !== 'constructor') bound.add(name);

  return mapAtoms(pretty, (atom): Atom => {
    const { tag, text } = atom;
    if (tag === 'notation') {
      const [only, rival] = candidates.get(text)!;
      return only && !rival ? { text, tag, referent: only.referent } : atom;
    }
    if (tag !== 'name' && atom !== head) return atom;
    const isLocal = hidden.includes(text) || (bound.has(text) && atom !== head);
    return { text, tag: 'name', referent: isLocal ? binder : meanings.names.get(text) };
  });
}
