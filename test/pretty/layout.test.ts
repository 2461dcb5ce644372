import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { asPrinted } from '../../src/pretty/builder.js';
import { cutPrettyIfHuge } from '../../src/pretty/edit.js';
import { lineOf, textOf } from '../../src/pretty/layout.js';

const space = { kind: 'break', spaces: 1, offset: 0 };
const box = (kind, indent, ...items) => [
  { kind: 'open', box: kind, indent },
  ...items.flatMap((item, at) => [...(at > 0 ? [space] : []), ...(typeof item === 'string' ? [{ text: item }] : item)]),
  { kind: 'close' },
];

describe('a printing tree', () => {
  test.for([
    ['h', 9, 'aaa bbb ccc'],
    ['v', 80, 'aaa\n  bbb\n  ccc'],
    ['hv', 80, 'aaa bbb ccc'],
    ['hv', 9, 'aaa\n  bbb\n  ccc'],
    ['hov', 9, 'aaa bbb\n  ccc'],
  ])('breaks a box of the kind %s at the width %i', ([kind, width, expected]) => {
    expect(textOf({ pieces: box(kind, 2, 'aaa', 'bbb', 'ccc') }, width)).toBe(expected);
  });

  test('counts a character as one column', () => {
    expect(textOf({ pieces: box('hov', 0, '𝔸𝔸𝔸', '𝔹𝔹𝔹') }, 9)).toBe('𝔸𝔸𝔸 𝔹𝔹𝔹');
  });

  test('has dots for each box that lies too deep, unless it is a complaint', () => {
    const pieces = box('hov', 0, 'f', box('hov', 0, 'g', box('hov', 0, 'h', box('hov', 0, 'i')), 'x'));
    expect(lineOf(asPrinted(pieces, 'answer', { width: 78, depth: 5 }))).toBe('f g ... x');
    expect(lineOf(asPrinted(pieces, 'complaint', { width: 78, depth: 5 }))).toBe('f g h i x');
  });

  test('is cut once if it is huge', () => {
    const cut = cutPrettyIfHuge({ pieces: box('hov', 0, ...Array(5000).fill('word')) });
    expect(lineOf(cut)).toMatch(/^word word .* … \[cut at 8000 of 24999 characters\]$/);
    expect(cutPrettyIfHuge(cut)).toBe(cut);
  });

  test('keeps its words at any width', () => {
    const { tree } = fc.letrec((tie) => ({
      tree: fc
        .tuple(
          fc.constantFrom('h', 'v', 'hv', 'hov'),
          fc.nat(4),
          fc.array(fc.oneof({ maxDepth: 4 }, fc.stringMatching(/^[a-z]{1,9}$/), tie('tree')), { maxLength: 5 }),
        )
        .map(([kind, indent, items]) => box(kind, indent, ...items)),
    }));
    const property = fc.property(tree, fc.integer({ min: 1, max: 90 }), (pieces, width) => {
      expect(textOf({ pieces }, width).replace(/\s+/g, ' ').trim()).toBe(lineOf({ pieces }));
    });
    fc.assert(property, { seed: 14, numRuns: 300 });
  });
});
