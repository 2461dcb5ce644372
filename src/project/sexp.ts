import { InputError } from '../source/diagnostic.js';
import { limits } from '../source/limits.js';
import { locate } from '../source/position.js';
import type { Source } from '../source/source.js';
import type { Argument } from './flags.js';

/** An atom or a string has `text`; a list has `items`, and its `text` is empty. */
export interface Sexp extends Argument {
  items?: Sexp[];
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
    } else if (written === '"') {
      let end = span.end;
      while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
      if (end >= text.length) throw new InputError('This string is never closed.', node.location());
      node.text = unescape(text.slice(span.end, end));
      span.end = token.lastIndex = end + 1;
    }
  }
  if (open[0]) throw new InputError('This parenthesis is never closed.', open[0].location());
  return top;
}

function unescape(text: string): string {
  return text.replace(/\\(?:\n[ \t]*|(.))/g, (_, character = '') => escapes[character] ?? character);
}

/** The arguments of each list among `nodes` that starts with one of `names`. */
export function fieldsOf(nodes: readonly Sexp[], ...names: string[]): Sexp[][] {
  return nodes.flatMap(({ items }) => (items?.[0] && names.includes(items[0].text) ? [items.slice(1)] : []));
}

export const fieldOf = (nodes: readonly Sexp[], ...names: string[]): Sexp[] | undefined => fieldsOf(nodes, ...names)[0];

/** The value of an expression in dune's ordered set language, such as `:standard \ A B`. */
export function orderedSet(nodes: readonly Sexp[], standard: readonly Argument[]): Argument[] {
  const values = (part: readonly Sexp[]): Argument[] =>
    part.flatMap((node) => {
      // `(:include file)` reads what dune has built.
      if (node.items) return node.items[0]?.text === ':include' ? [] : orderedSet(node.items, standard);
      return node.text === ':standard' ? standard : [node];
    });
  const minus = nodes.findIndex(({ text }) => text === '\\');
  if (minus < 0) return values(nodes);
  const removed = new Set(values(nodes.slice(minus + 1)).map(({ text }) => text));
  return values(nodes.slice(0, minus)).filter(({ text }) => !removed.has(text));
}
