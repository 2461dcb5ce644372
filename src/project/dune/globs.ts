// No regular expression is made of a glob: a dozen `*a` in a row would stall one.
import { headOf, operandsOf, type Sexp } from './sexp.js';

/** Whether a name fits one of dune's globs, which have `*`, `**`, `?`, `[a-z]`, `[!a-z]` and `{a,b}`. */
export function fitsGlob(glob: string, name: string): boolean {
  if (name.startsWith('.') && /^\*(?!\*)/.test(glob)) return false;
  const tokens = glob.match(/\\.|\[[^\]]+\]|./gs) ?? [];
  const places = Array.from({ length: name.length + 1 }, (_, at) => at);
  /** The places in the name that the tokens so far can lead to. */
  let reached = [0];
  const braces: { starts: number[]; ends: number[] }[] = [];
  for (const token of tokens) {
    const open = braces.at(-1);
    if (token === '{') braces.push({ starts: reached, ends: [] });
    else if (open && token === ',') [open.ends, reached] = [[...open.ends, ...reached], open.starts];
    else if (open && token === '}') reached = [...new Set([...braces.pop()!.ends, ...reached])];
    else if (token === '*') reached = places.slice(Math.min(...reached));
    else reached = reached.filter((at) => at < name.length && fitsToken(token, name[at]!)).map((at) => at + 1);
  }
  return reached.includes(name.length);
}

function fitsToken(token: string, character: string): boolean {
  if (token.length === 1) return token === '?' || token === character;
  if (token.startsWith('\\')) return token[1] === character;
  const isNegated = token[1] === '!';
  const ranges = token.slice(isNegated ? 2 : 1, -1).match(/.-.|./gs) ?? [];
  return isNegated !== ranges.some((range) => range[0]! <= character && character <= range.at(-1)!);
}

/** Whether an expression such as `:standard \ test*` selects a name. `isStandard` says whether `:standard` does. */
export function selects(nodes: readonly Sexp[], name: string, isStandard: boolean): boolean {
  const holds = (node: Sexp): boolean => {
    if (!node.items) return node.text === ':standard' ? isStandard : fitsGlob(node.text, name);
    const operands = node.items.slice(1);
    if (headOf(node) === 'and') return operands.every(holds);
    if (headOf(node) === 'not') return !selects(operands, name, isStandard);
    return selects(headOf(node) === 'or' ? operands : node.items, name, isStandard);
  };
  return operandsOf(nodes).reduceRight((isRemoved, operand) => !isRemoved && operand.some(holds), false);
}
