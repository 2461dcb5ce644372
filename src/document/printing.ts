import { groupBy } from '../source/group.js';
import type { PrintingRule } from '../syntax/markup/tree.js';

/** The printing rules in force at one place. It is never changed: a directive makes a new one. */
export interface PrintingTable {
  rules: ReadonlyMap<string, PrintingRule>;
  /** The rules' tokens by their first character, longest first. */
  byFirst: ReadonlyMap<number, string[]>;
}

export function printingTable(rules: ReadonlyMap<string, PrintingRule>): PrintingTable {
  const longestFirst = [...rules.keys()].sort((a, b) => b.length - a.length);
  return { rules, byFirst: groupBy(longestFirst, (token) => token.charCodeAt(0)) };
}

export function withRule(table: PrintingTable, token: string, rule: PrintingRule | undefined): PrintingTable {
  const rules = new Map(table.rules);
  if (rule) rules.set(token, rule);
  else rules.delete(token);
  return printingTable(rules);
}

const operatorCharacter = /[-+*/\\<>=~|&^!?:]/;
const nameCharacter = /[\p{L}\p{N}_']/u;

function continues(left: string | undefined, right: string | undefined): boolean {
  if (!left || !right) return false;
  return [operatorCharacter, nameCharacter].some((kind) => kind.test(left) && kind.test(right));
}

/** A star is a bullet after the end of a sentence, and means "all" in `simpl in *`, `with *` and `intros *`. */
function isNoProduct(text: string, at: number): boolean {
  return (
    /(?:^|[.{}]\s|\*\)|\b(?:in|with|intros)\s|\|-)\s*$/.test(text.slice(Math.max(0, at - 120), at)) ||
    /^\*\s*(?:\.\s|[;:\]])/.test(text.slice(at, at + 4))
  );
}

/** The token with a rule that stands whole at `at`: `->` does not in `-->`, nor `fun` in `funny` or `fun.x`. */
export function ruledTokenAt(table: PrintingTable, text: string, at: number): string | undefined {
  return table.byFirst.get(text.charCodeAt(at))?.find((token) => {
    if (!text.startsWith(token, at)) return false;
    const end = at + token.length;
    if (token === '*' && isNoProduct(text, at)) return false;
    const next = text[end] === '.' && nameCharacter.test(token.at(-1)!) ? text[end + 1] : text[end];
    return !continues(text[at - 1], token[0]) && !continues(token.at(-1), next);
  });
}
