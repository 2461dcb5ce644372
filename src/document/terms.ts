import type { PrintedMessage } from '../checker/types.js';
import { typeSpanIn } from '../interfaces/questions.js';
import type { FileSymbols, Found, Target } from '../links/types.js';
import { cutPrettyIfHuge, mapAtoms } from '../pretty/edit.js';
import { layOut } from '../pretty/layout.js';
import { isAtom, type Atom, type Pretty, type Referent } from '../pretty/types.js';
import { cutIfHuge } from '../source/limits.js';
import { codeText, colourCode } from './highlight.js';
import type { Code, CodeToken, Style, Term } from './tree.js';
import { wordStyles } from './vocabulary.js';

export type Global = Extract<Referent, { library: string }>;

/** Colours and links what Coq has printed. */
export interface TermPainter {
  term(pretty: Pretty): Term;
  message(message: PrintedMessage): Term;
}

/** `find` says where a global is documented. A notation is linked if `symbols` know of just one of its name. */
export function createTermPainter(find: (global: Global) => Found | undefined, symbols?: FileSymbols): TermPainter {
  const terms = new Map<Pretty, Term>();
  const tokens = new Map<Atom, CodeToken>();
  let notations: Map<string, Target | undefined> | undefined;

  function paint({ text, tag, referent }: Atom): CodeToken {
    const isKeyword = tag === 'keyword' || tag === 'sort' || (tag !== 'name' && wordStyles.get(text) === 'keyword');
    if (referent?.kind === 'notation') {
      const link = (notations ??= notationsIn(symbols)).get(referent.name);
      return { text, style: isKeyword ? 'keyword' : 'notation', link };
    }
    if (referent && referent.kind !== 'binder') {
      const found = referent.library ? find(referent) : undefined;
      return { text, style: found?.kind ?? referent.kind, link: found && { library: found.library, name: found.name } };
    }
    return { text, style: isKeyword ? 'keyword' : referent || tag === 'evar' ? 'binder' : literalStyle(text) };
  }

  function term(pretty: Pretty): Term {
    if (!terms.has(pretty)) {
      const tokenOf = (atom: Atom): CodeToken => tokens.get(atom) ?? tokens.set(atom, paint(atom)).get(atom)!;
      terms.set(pretty, mapAtoms(cutPrettyIfHuge(pretty), tokenOf));
    }
    return terms.get(pretty)!;
  }

  function message({ level, text, pretty }: PrintedMessage): Term {
    if (!pretty)
      return {
        pieces: looksLikeTerm(text) && level === 'notice' ? colourCode(cutIfHuge(text)) : [{ text: cutIfHuge(text) }],
      };
    // In English, `in` and `with` are no keywords.
    const isEnglish = level !== 'notice' || !pretty.pieces.some((piece) => isAtom(piece) && piece.tag);
    return mapAtoms(cutPrettyIfHuge(pretty), (atom) => (isEnglish && !atom.tag ? { text: atom.text } : paint(atom)));
  }
  return { term, message };
}

/** The type in an answer to `About`, with its later lines set in. */
export function typeIn(about: PrintedMessage, painter: TermPainter): Code {
  const whole: Code = about.pretty ? layOut(painter.term(about.pretty)) : colourCode(cutIfHuge(about.text));
  const { start, end } = typeSpanIn(codeText(whole)) ?? { start: 0, end: 0 };
  let offset = 0;
  return whole.flatMap((token) => {
    const from = offset;
    offset += token.text.length;
    const text = token.text.slice(Math.max(start - from, 0), Math.max(end - from, 0));
    return text ? { ...token, text: text.replaceAll('\n', '\n  ') } : [];
  });
}

const literalStyle = (text: string): Style | undefined => (/^-?\d[\w.]*$/.test(text) ? 'number' : undefined);

/** For what coqc prints, which has no tags: an answer that gives a type or a value is Coq. */
const looksLikeTerm = (text: string): boolean => /^\s*[=:] |^\S+:\s| :=\s/m.test(text) && !/^The /.test(text);

/** By their names in glob data. Where a file has several of one name, nothing says which a goal shows. */
function notationsIn(symbols: FileSymbols | undefined): Map<string, Target | undefined> {
  const notations = new Map<string, Target | undefined>();
  const note = ({ library, name }: Target): void => {
    const bare = name.slice(name.indexOf(':')).replace(/-\d+$/, '');
    const known = notations.get(bare);
    if (!notations.has(bare)) notations.set(bare, { library, name });
    else if (known?.library !== library || known.name !== name) notations.set(bare, undefined);
  };
  for (const { kind, target } of symbols?.references ?? []) if (kind === 'notation') note(target);
  for (const definition of symbols?.definitions ?? []) if (definition.kind === 'notation') note(definition);
  return notations;
}
