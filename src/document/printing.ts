import type { Target } from '../links/types.js';
import { standardRoots } from '../project/names.js';
import { limits } from '../source/limits.js';
import { defaultPrintingRules } from '../syntax/markup/printing.js';
import type { PrintingRule } from '../syntax/markup/tree.js';

/**
 * The printing rules in force at one place, as a tree with a branch for each character of a token. It is never changed:
 * a directive makes a new one, which shares all other branches.
 */
export interface PrintingTable {
  /** For the token that leads here. */
  rule: PrintingRule | undefined;
  branches: ReadonlyMap<number, PrintingTable>;
}

const noRules: PrintingTable = { rule: undefined, branches: new Map() };

export function printingTable(rules: ReadonlyMap<string, PrintingRule>): PrintingTable {
  return [...rules].reduce((table, [token, rule]) => withRule(table, token, rule), noRules);
}

export function withRule(table: PrintingTable, token: string, rule: PrintingRule | undefined): PrintingTable {
  // The cache stores the tree, which takes stack for each level.
  if (token.length > limits.nesting) return table;
  const path = [table];
  for (let at = 0; at < token.length; at++) path.push(path[at]!.branches.get(token.charCodeAt(at)) ?? noRules);
  const changed = { rule, branches: path.pop()!.branches };
  return path.reduceRight(
    (branch, node, at) => ({ rule: node.rule, branches: new Map(node.branches).set(token.charCodeAt(at), branch) }),
    changed,
  );
}

const operatorCharacter = /[-+*/\\<>=~|&^!?:`]/;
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

/** `->` does not stand whole in `-->`, nor `fun` in `funny` or `fun.x`. */
function standsWhole(text: string, start: number, end: number): boolean {
  if (end === start + 1 && text[start] === '*' && isNoProduct(text, start)) return false;
  const last = text[end - 1]!;
  const next = text[end] === '.' && nameCharacter.test(last) ? text[end + 1] : text[end];
  return !continues(text[start - 1], text[start]) && !continues(last, next);
}

/**
 * Whether a rule is for the token at `start`. A built-in one is made for Coq's own syntax and the standard library's
 * notations. `notation` is the one that the glob cites there.
 */
export function isMeant(rule: PrintingRule, text: string, start: number, notation: Target | undefined): boolean {
  if (!rule.isBuiltIn) return true;
  const isTilde = text[start] === '~';
  if (notation) {
    const isStandard = standardRoots.includes(notation.library.split('.', 1)[0]!);
    // A development with no prelude makes the arrow anew.
    return (
      (isStandard && (!isTilde || notation.name.endsWith(":'~'_x"))) || notation.name.endsWith(":type_scope:x_'->'_x")
    );
  }
  return !rule.isContested && !(isTilde && followsOperand(text.slice(Math.max(0, start - 80), start)));
}

const followsOperand = (before: string): boolean =>
  /[\p{L}\p{N}_')\]}]\s*$/u.test(before) &&
  !/(?:\b(?:then|else|in|if|return|assert|cut|enough|have|Goal|Check|Compute|with)|\*\))\s*$/.test(before);

/** The built-in rules, for a project whose own notations have these `symbols`. */
export function builtInRules(symbols: ReadonlySet<string>): PrintingTable {
  const isSyntax = (token: string): boolean => /^(?:forall|=>|->|<-|\|-)$/.test(token);
  return printingTable(
    new Map(
      [...defaultPrintingRules].map(([token, rule]) => [
        token,
        { ...rule, isContested: symbols.has(token) && !isSyntax(token) },
      ]),
    ),
  );
}

/** The rule for the longest token that stands whole at `start`, and where that token ends. */
export function ruleAt(
  table: PrintingTable,
  text: string,
  start: number,
): { rule: PrintingRule; end: number } | undefined {
  let found;
  let node = table.branches.get(text.charCodeAt(start));
  for (let end = start + 1; node; node = node.branches.get(text.charCodeAt(end++))) {
    if (node.rule && standsWhole(text, start, end)) found = { rule: node.rule, end };
  }
  return found;
}
