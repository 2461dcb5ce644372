import { InputError } from '../../source/diagnostic.js';
import { limits } from '../../source/limits.js';
import { locate } from '../../source/position.js';
import type { Source } from '../../source/source.js';
import type { Argument } from '../flags.js';

/** An atom or a string has `text`; a list has `items`, and its `text` is empty. */
export interface Sexp extends Argument {
  items?: Sexp[];
  /** A string is one word, whatever its variables stand for. */
  quoted?: boolean;
}

const escapes: Record<string, string> = { n: '\n', t: '\t', r: '\r', b: '\b' };

/** Reads dune's S-expressions. */
export function parseSexps(source: Source): Sexp[] {
  const { text } = source;
  const token = /\s+|;[^\n]*|[()]|"\\[|>][^\n]*|"|[^\s();"]+/y;
  const top: Sexp[] = [];
  const open: Sexp[] = [];
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const [written] = match;
    const span = { start: match.index, end: token.lastIndex };
    const node: Sexp = { text: written, location: () => locate(source, span) };
    if (/^[\s;]/.test(written)) continue;
    if (written === ')') {
      if (!open.pop()) throw new InputError('This parenthesis closes nothing.', node.location());
      continue;
    }
    (open.at(-1)?.items ?? top).push(node);
    if (written === '(') {
      open.push(Object.assign(node, { text: '', items: [] }));
      if (open.length > limits.nesting) {
        throw new InputError(`Lists nest deeper here than the limit of ${limits.nesting}.`, node.location());
      }
    } else if (/^"\\[|>]/.test(written)) {
      // A string that runs to the end of its line.
      Object.assign(node, { text: written.slice(3).replace(/^ /, ''), quoted: true });
    } else if (written === '"') {
      let end = span.end;
      while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
      if (end >= text.length) throw new InputError('This string is never closed.', node.location());
      node.text = unescape(text.slice(span.end, end));
      node.quoted = true;
      span.end = token.lastIndex = end + 1;
    }
  }
  if (open[0]) throw new InputError('This parenthesis is never closed.', open[0].location());
  return top;
}

function unescape(text: string): string {
  return text.replace(/\\(?:\n[ \t]*|(\d{3}|x[\da-fA-F]{2}|.))/g, (_, code: string = '') =>
    code.length === 3 ? String.fromCharCode(Number(`0${code}`)) : (escapes[code] ?? code),
  );
}

/** The arguments of each list among `nodes` that starts with one of `names`. */
export function fieldsOf(nodes: readonly Sexp[], ...names: string[]): Sexp[][] {
  return nodes.flatMap(({ items }) => (items?.[0] && names.includes(items[0].text) ? [items.slice(1)] : []));
}

export const fieldOf = (nodes: readonly Sexp[], ...names: string[]): Sexp[] | undefined => fieldsOf(nodes, ...names)[0];

/** The name of a stanza or a field; empty for anything but a list. */
export const headOf = ({ items }: Sexp): string => items?.[0]?.text ?? '';

/** The atoms and strings among `nodes`, at any depth. */
export const wordsIn = (nodes: readonly Sexp[]): Sexp[] =>
  nodes.flatMap((node) => (node.items ? wordsIn(node.items) : node));

/** The parts of `a b \ c \ d`, which dune reads as `a b \ (c \ d)`. */
export function operandsOf(nodes: readonly Sexp[]): Sexp[][] {
  const operands: Sexp[][] = [[]];
  for (const node of nodes) {
    if (node.text === '\\' && !node.quoted) operands.push([]);
    else operands.at(-1)!.push(node);
  }
  return operands;
}

/**
 * The value of an expression in dune's ordered set language, such as `:standard \ A B`. `valueOf` gives that of a
 * word or of an `(:include file)`.
 */
export function orderedSet(
  nodes: readonly Sexp[],
  standard: readonly Argument[],
  valueOf: (node: Sexp) => Argument[] = (node) => [node],
): Argument[] {
  const values = (node: Sexp): readonly Argument[] => {
    if (node.items && headOf(node) !== ':include') return orderedSet(node.items, standard, valueOf);
    return node.text === ':standard' && !node.quoted ? standard : valueOf(node);
  };
  return operandsOf(nodes).reduceRight<Argument[]>((removed, operand) => {
    const texts = new Set(removed.map(({ text }) => text));
    return operand.flatMap(values).filter(({ text }) => !texts.has(text));
  }, []);
}
