import { isMeant, printingTable, ruleAt, type PrintingTable } from '../document/printing.js';
import { codeText } from '../document/highlight.js';
import type { Code, CodeToken } from '../document/tree.js';
import { classifyComment } from '../syntax/markup/comments.js';
import { defaultPrintingRules } from '../syntax/markup/printing.js';
import type { ParsedFile } from '../syntax/outline.js';
import { notationsOf } from './declared.js';

/**
 * The printing rules of a paper: the usual ones, and those in the comments of `files`, which are its blocks and what
 * it uses of the project. A usual rule is dropped if one of them gives the symbol a meaning of its own.
 */
export function printingOf(files: readonly ParsedFile[]): PrintingTable {
  // In a paper nothing says whether a star is a product of types.
  const rules = new Map([...defaultPrintingRules].filter(([token, { unicode }]) => unicode && token !== '*'));
  for (const file of files) {
    const symbols = file.sentences
      .flatMap((sentence) => notationsOf(file, sentence))
      .flatMap((each) => each.split(' '));
    for (const symbol of symbols) rules.delete(symbol);
  }
  for (const { source, tokens } of files) {
    for (const comment of tokens.comments().map((token) => classifyComment(source.text, token))) {
      if (comment.kind === 'printing' && comment.rule) rules.set(comment.token, comment.rule);
      else if (comment.kind === 'printing') rules.delete(comment.token);
    }
  }
  return printingTable(rules);
}

/** A rule's character takes the place of its token. The next gap of the line grows by what is saved, to keep columns. */
export function applyPrinting(code: Code, table: PrintingTable): Code {
  const text = codeText(code);
  const printed: Code = [];
  let start = 0;
  let done = 0;
  let saved = 0;
  for (const token of code) {
    const end = start + token.text.length;
    const add = (to: number): void => {
      const plain = text.slice(done, to).replace(/\n| {2}/g, (gap) => {
        const filled = gap === '\n' ? gap : gap + ' '.repeat(saved);
        saved = 0;
        return filled;
      });
      if (done < to) printed.push({ ...token, text: plain });
      done = Math.max(done, to);
    };
    const isLiteral = token.style === 'comment' || token.style === 'string';
    for (let at = Math.max(start, done); at < end && !isLiteral; at = Math.max(at + 1, done)) {
      const found = ruleAt(table, text, at);
      const notation = token.style === 'notation' ? token.link : undefined;
      // `A.forall` is one name.
      const endsName = /\w\.$/.test(text.slice(Math.max(at - 2, 0), at));
      if (!found || endsName || !isMeant(found.rule, text, at, notation)) continue;
      add(at);
      const { rule } = found;
      const shown: CodeToken = rule.unicode
        ? { ...token, text: rule.unicode }
        : { ...token, text: text.slice(at, found.end), printing: rule };
      printed.push(shown);
      saved += found.end - at - shown.text.length;
      done = found.end;
    }
    add(end);
    start = end;
  }
  return printed;
}
