import { expect, it } from 'vitest';
import { classifyComment } from '../../src/syntax/markup/comments.js';

it.each([
  ['(** a **)', { kind: 'doc', body: { start: 3, end: 6 } }],
  ['(*| a |*)', { kind: 'literate', body: { start: 3, end: 6 } }],
  ['(*** a ***)', { kind: 'plain' }],
  ['(**a *)', { kind: 'plain' }],
  ['(*begin hide*)', { kind: 'begin', region: 'hide', argument: '' }],
  ['(* begin details : Why it holds *)', { kind: 'begin', region: 'details', argument: 'Why it holds' }],
  ['(* end snippet main *)', { kind: 'end', region: 'snippet', argument: 'main' }],
  ['(* begin hiding *)', { kind: 'plain' }],
  ['(* .unfold .no-in *)', { kind: 'flags', flags: ['unfold', 'no-in'] }],
  ['(* .vo files *)', { kind: 'plain' }],
  ['(** printing * $\\ast$ #&#42;# *)', { kind: 'printing', rule: { latex: '\\ensuremath{\\ast}', html: '&#42;' } }],
  ['(** remove printing -> *)', { kind: 'printing', token: '->', rule: undefined }],
  ['(** printing is done here *)', { kind: 'doc' }],
])('classifies %s', (text, expected) => {
  expect(classifyComment(text, { start: 0, end: text.length })).toMatchObject(expected);
});

it.each([
  ['(** a *)\n', 'doc'],
  ['(* a *)\n', 'plain'],
  ['(** a *) Check 1. ', 'plain'],
])('takes (**b *) after %j as %s', (before, kind) => {
  expect(classifyComment(`${before}(**b *)`, { start: before.length, end: before.length + 7 }).kind).toBe(kind);
});
