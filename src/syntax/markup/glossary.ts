// Lines such as `size s == the number of items in s`, as MathComp's headers have them.
import { linesOf } from '../../source/lines.js';
import type { Span } from '../../source/source.js';
import { indentationOf } from './layout.js';
import type { GlossaryEntry, Inline, Prose } from './tree.js';

const signs = /(?<=\s)(?:==|<->|<=>|:=)(?=\s|$)/g;
const longestLine = 400;
/** No term has these, and most sentences do. */
const english = /(?:^|\s)(?:the|is|are|we|that|which|when|where|this|can|be|have|e\.g\.|i\.e\.),?(?=\s)/i;
const sentenceStart = /^\s*(?:For|If|So|Then|Thus|Here|Note|Since|Given|Hence|In|By|As|Now|Also),? [^=]/;

/** The place of the sign that parts a term from its meaning, if the line has one. Brackets hide a sign. */
export function signIn(line: string): { at: number; sign: string } | undefined {
  if (line.length > longestLine) return undefined;
  const found = [...line.matchAll(signs)].filter(({ index }) => depthAfter(line.slice(0, index)) <= 0);
  // In `x == y <=> x equals y`, the first sign is a part of the term.
  const [first, second] = found;
  const isInTerm =
    first?.[0] === '==' &&
    second &&
    second[0] !== ':=' &&
    /^==\s+\w{1,2}(?:\s+(?::>|%?\[)[^=]*)?\s+$/.test(line.slice(first.index, second.index));
  const match = isInTerm ? second : first;
  if (!match || english.test(line.slice(0, match.index)) || sentenceStart.test(line)) return undefined;
  return { at: match.index, sign: match[0] };
}

function depthAfter(text: string): number {
  // `]a, b]` and `[a, b[` are intervals.
  if (/`[[\]]|^\s*\]/.test(text)) return 0;
  return text.replace(/[^([{]/g, '').length - text.replace(/[^)\]}]/g, '').length;
}

export const hasGlossary = (text: string): boolean =>
  text.split('\n').some((line) => signIn(line)?.sign === '==' && /\p{L}{2}/u.test(line.slice(line.indexOf('=='))));

/** A block of text as a glossary, if it has an entry. A meaning goes on in the lines that are set in further than its term. */
export function glossaryOf(text: string): Prose | undefined {
  const entries: GlossaryEntry[] = [];
  /** Where the lines of the latest meaning may start, at the least. */
  let margin = Infinity;
  let pending: Span | undefined;
  for (const line of linesOf(text)) {
    const indent = indentationOf(line.text).length;
    const found = signIn(line.text);
    const last = entries.at(-1);
    const termless = found?.at === indent;
    const goesOn = indent >= margin && line.text.trim() !== '';
    if (found && (termless ? pending && !goesOn : !goesOn || indent < signColumn(text, last!))) {
      // A list of terms may start on the line above.
      const start = pending && text[pending.end - 1] === ',' ? pending.start : line.start + indent;
      const written = termless ? pending! : { start, end: line.start + found.at };
      const meaning = { start: line.start + found.at + found.sign.length, end: line.end };
      entries.push({ terms: termsIn(text, written), sign: found.sign, meaning });
      margin = Math.min(found.at, Math.max(indent, 2) + 4);
      pending = undefined;
    } else if (goesOn) last!.meaning.end = line.end;
    else {
      margin = Infinity;
      pending =
        line.text.trim() && !english.test(line.text) ? { start: line.start + indent, end: line.end } : undefined;
    }
  }
  return entries.length > 0 ? { kind: 'glossary', code: { text }, entries } : undefined;
}

/** A meaning that starts on the line below a long term is not under its sign. */
function signColumn(text: string, { meaning }: GlossaryEntry): number {
  const lineEnd = text.indexOf('\n', meaning.start);
  const isBelow = text.slice(meaning.start, lineEnd).trim() === '' && meaning.end === lineEnd;
  return isBelow ? 0 : meaning.start - text.lastIndexOf('\n', meaning.start - 1) - 1;
}

/** Commas part the terms, unless they stand in brackets or the term binds something. */
function termsIn(text: string, { start, end }: Span): Span[] {
  const written = text.slice(start, end);
  const commas = /\b(?:forall|exists|fun)\b/.test(written)
    ? []
    : [...written.matchAll(/,(?=\s)/g)].filter(({ index }) => depthAfter(written.slice(0, index)) === 0);
  const cuts = [-1, ...commas.map(({ index }) => index), written.length];
  return cuts.slice(1).flatMap((cut, at) => {
    const piece = written.slice(cuts[at]! + 1, cut);
    const from = start + cuts[at]! + 1 + piece.search(/\S|$/);
    return piece.trim() ? { start: from, end: from + piece.trim().length } : [];
  });
}

/** The name that a term such as `@nth T x0 s i` explains, with its offset in the term. */
export function headOf(term: string): { name: string; at: number } | undefined {
  const [, prefix, name, rest] =
    /^(@?)([\p{L}_][\p{L}\p{N}_']*(?:\.[\p{L}_][\p{L}\p{N}_']*)*)([^]*)$/u.exec(term) ?? [];
  const isApplication = name && /^(?:\s+(?:[\p{L}\p{N}_'-]+|\.{2,3}|\([^()]*\)))*(?:\s+:\s.*)?$/u.test(rest!);
  return isApplication ? { name, at: prefix!.length } : undefined;
}

/** What an entry says of one of its terms, on one line. The term is a part of that, since it names the arguments. */
export function summaryOf(text: string, { sign, meaning }: GlossaryEntry, term: Span): Inline<never>[] {
  const said = text.slice(meaning.start, meaning.end).replace(/\s+/g, ' ').trim();
  return [
    { kind: 'verbatim', text: text.slice(term.start, term.end).replace(/\s+/g, ' ') },
    { kind: 'text', text: ` ${sign} ${said}` },
  ];
}
