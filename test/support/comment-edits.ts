import fc from 'fast-check';
import { lex } from '../../src/syntax/lexer.js';

const insertions = [
  () => '(* ∀ a "remark" *)',
  () => '\n\n   ',
  (name) => `(** Prose on [${name}], _and_ more. *)`,
  (name) => `\n(** See [${name}]. *)\n`,
  (name) => `\n(*| On \`${name}\`, and [nothing](nowhere.md). |*)\n`,
  (name) => `\n(** * All about ${name} *)\n`,
  (name) => `\n(** ** ${name}\n\n- one\n- [${name} two *)\n`,
];

function tokensOf(text, isWanted) {
  return lex(text)
    .tokens.slice()
    .map((token) => ({ ...token, text: text.slice(token.start, token.end) }))
    .filter(isWanted);
}

function insert(insertion, text, where, what) {
  const offsets = [0, ...tokensOf(text, ({ kind }) => kind === 'space').map(({ end }) => end)];
  const names = tokensOf(text, ({ kind }) => kind === 'name');
  const at = offsets[where % offsets.length];
  return `${text.slice(0, at)}${insertion(names[what % names.length]?.text ?? 'x')} ${text.slice(at)}`;
}

function remove(text, where) {
  const isProse = (token) =>
    token.kind === 'comment' && !/^\(\*+\s*(?:begin|end|printing|\.)|```|!\[|\$/.test(token.text);
  const comments = tokensOf(text, isProse);
  const comment = comments[where % comments.length];
  return comment ? `${text.slice(0, comment.start)} ${text.slice(comment.end)}` : text;
}

/** Puts `gap` in place of all the white space between tokens. */
export function withGaps(text, gap) {
  return tokensOf(text, () => true)
    .map((token) => (token.kind === 'space' ? gap : token.text))
    .join('');
}

/** Arbitrary functions from a Coq text to one that differs only in prose, ordinary comments and layout. */
export const commentEdit = fc.tuple(fc.nat(insertions.length + 1), fc.noBias(fc.nat(1e6)), fc.noBias(fc.nat(1e6))).map(
  ([kind, where, what]) =>
    (text) =>
      insertions[kind] ? insert(insertions[kind], text, where, what) : remove(text, where),
);
