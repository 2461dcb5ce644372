import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { limits } from '../../src/source/limits.js';
import { sourceOfText } from '../../src/source/source.js';
import { classifyComment } from '../../src/syntax/markup/comments.js';
import { parseCoqdoc } from '../../src/syntax/markup/coqdoc.js';
import { parseMarkdown } from '../../src/syntax/markup/markdown.js';
import { parsePlainBox } from '../../src/syntax/markup/plain-box.js';
import { parseRest } from '../../src/syntax/markup/rest/index.js';
import { visitProse, withoutRaw } from '../../src/syntax/markup/walk.js';

const parseAll = (parse, text) => parse(sourceOfText('A.v', `(** ${text}`), { start: 3, end: text.length + 4 });

const parseAsRest = (source, body) => parseRest(source, [body])[0];

const marks = [
  ...'[ ] [[ ]] [[[ ]]] << >> _ $ $$ % %% # ## &# {{ } }} (* *) * ** - ---- ``` ```coq ~~~ ` " \\ http://a.b/'.split(
    ' ',
  ),
  ...'> | |-| ^[ [^n] [^n]: ![ ]( ) <b> <!-- 1. === é 😀 . ,'.split(' '),
  ...[' ', ' ', '\t', '\n', '\n', '\n\n', '\n  ', '\n    '],
];

/** Marks, with words between them that are each unlike the others. */
const comments = fc
  .array(fc.oneof({ arbitrary: fc.constantFrom(...marks), weight: 3 }, fc.constant(undefined)), { size: 'medium' })
  .map((pieces) => pieces.map((piece, index) => piece ?? `w${index}w`).join(''));
const settings = { seed: 3, numRuns: 3000 };

describe('any comment', () => {
  it("keeps every word in coqdoc's markup", () => {
    const keepsWords = (text) => {
      const tree = JSON.stringify(parseAll(parseCoqdoc, text).blocks);
      expect((text.match(/w\d+w/g) ?? []).filter((word) => !tree.includes(word))).toEqual([]);
    };
    fc.assert(fc.property(comments, keepsWords), settings);
  });

  // Left out are the marks after which the markup itself shows nothing, such as those of a comment or a link's address.
  const layout = [' ', ' ', '\n', '\n', '\n\n', '\n ', '\n   ', '\n        '];
  it.each([
    ['a plain box', (text) => parsePlainBox(text), '== := <-> , - * ** 1. : . The [ ] ( ) http://a.b/'],
    [
      "Rocqnavi's Markdown",
      (text) => parseAll((...args) => parseMarkdown(...args, { isRocqnavi: true }), `\n${text}`).blocks,
      '== := , - * _ # : ` $ > 1. \n```\n',
    ],
    [
      'reStructuredText',
      (text) => parseAll(parseAsRest, text).blocks,
      '* ** ` `` `_ :: - 1. (a) | ==== ~~~~ +--+ :sub: :what: [1]_ [#]_ \\ >>> \n..\tnote::\t \n..\twhat::\t \n..\t[1]\t http://a.b/',
    ],
  ])('keeps every word in %s', (_, parse, signs) => {
    const pieces = fc.oneof(
      { arbitrary: fc.constantFrom(...signs.split(' '), ...layout), weight: 3 },
      fc.constant(undefined),
    );
    const keepsWords = (chosen) => {
      const text = chosen.map((piece, index) => piece ?? `w${index}w`).join('');
      const tree = JSON.stringify(parse(text));
      expect(
        (text.match(/w\d+w/g) ?? []).filter((word) => !tree.includes(word)),
        JSON.stringify(text),
      ).toEqual([]);
    };
    fc.assert(fc.property(fc.array(pieces, { size: 'medium' }), keepsWords), settings);
  });

  it('shows every word of sentences with stray signs in every format', () => {
    const words = fc.constantFrom('50%', 'x%nat', '#7', 'C#', '$5', '%', '#', '$', '_x', '[', '<<', 'and', 'so,');
    const showsWords = (chosen) => {
      const text = chosen.map((word) => `${word} then`).join(' ');
      const raw = [];
      visitProse(parseAll(parseCoqdoc, text).blocks, {
        inline: (node) => /raw|math/.test(node.kind) && raw.push(node),
      });
      expect(raw).toEqual([]);
    };
    fc.assert(fc.property(fc.array(words), showsWords), settings);
  });

  it.each([parseCoqdoc, parseMarkdown, parseAsRest])('parses, with examples inside the comment: %o', (parse) => {
    const parses = (text) =>
      visitProse(parseAll(parse, text).blocks, {
        block({ example }) {
          if (example) expect(example.text).toHaveLength(example.end - example.start);
        },
      });
    fc.assert(
      fc.property(
        fc.oneof(
          comments,
          fc.string({ unit: 'binary' }).map((text) => text.replaceAll('\r', '')),
        ),
        parses,
      ),
      settings,
    );
  });
});

describe('huge comments', () => {
  const depth = 10_000;
  const stairs = Array.from({ length: limits.nesting * 2 }, (_, level) => `${'  '.repeat(level)}- item`).join('\n');

  describe.each([parseCoqdoc, parseMarkdown])('%o', (parse) => {
    it.each([
      ['[', ']'],
      ['(* ', ' *)'],
      ['*a _', '_ a*'],
      ['> ', ''],
      ['- ', ''],
      ['^[', ']'],
      ['![', '](a)'],
      ['[^n]: ', ''],
      ['&#', ''],
      ['$ % # << {{ ', ''],
    ])('keeps the text inside 10,000 of %j', (open, close) => {
      const { blocks } = parseAll(parse, `${open.repeat(depth)}core${close.repeat(depth)}`);
      expect(JSON.stringify(withoutRaw(blocks))).toContain('core');
    });

    it('shows lists past the limit as text, with a warning', () => {
      const { blocks, diagnostics } = parseAll(parse, `\n${stairs}`);
      expect(JSON.stringify(blocks).match(/item\b/g)).toHaveLength(limits.nesting * 2);
      expect(diagnostics[0].message).toContain('limit');
    });
  });

  it.each(['- ', '.. note:: ', '*a ', '`a ', ':a: ', '|a ', '[a', 'a-', '==\n'])(
    'keeps the text after 10,000 of %j in reStructuredText and in a box',
    (open) => {
      const text = `${open.repeat(depth)}core`;
      expect(JSON.stringify(parseAll(parseAsRest, text).blocks)).toContain('core');
      expect(JSON.stringify(parsePlainBox(text))).toContain('core');
    },
  );

  it('classifies comments that almost are directives', () => {
    for (const text of [`(* ${'.a '.repeat(depth)}! *)`, `(* begin details${' '.repeat(depth)}! *)`]) {
      expect(classifyComment(text, { start: 0, end: text.length })).toEqual({ kind: 'plain' });
    }
  });
});
