import { describe, expect, it } from 'vitest';
import { sourceOfText } from '../../src/source/source.js';
import { parseMarkdown } from '../../src/syntax/markup/markdown.js';
import { parseComment, sketch } from './sketch.js';

const parse = (text) => parseMarkdown(sourceOfText('a.md', text), { start: 0, end: text.length });

describe('Markdown', () => {
  it.each([
    ['# A `b`\n\n*c* **d** ~~e~~  \nf', 'h1‹A code‹b›› p‹emphasis‹c› strong‹d› strike‹e›breakf›'],
    ['3. a\n   - b\n4. c\n\n> q\n\n---', 'list3‹p‹a› list‹p‹b›› | p‹c›› quote‹p‹q›› rule'],
    ['[a](é.md) ![b *c*](d.png) Foo.ml', 'p‹link‹é.md a› image‹d.png b c› Foo.ml›'],
    ['see https://a.org/b.', 'p‹see link‹https://a.org/b https://a.org/b›.›'],
    ['[a](javascript:b)', 'p‹[a](javascript:b)›'],
    ['$a_1 * b_2$, $5 and $10, \\$, `$`', 'p‹math‹a_1 * b_2›, $5 and $10, $, code‹$››'],
    ['so\n$$\na\n- b\n$$\nand $$c$$', 'p‹so› math-block‹a\n- b› p‹and math‹\\displaystyle c››'],
    ['a[^n] b^[c ^[d]]\n\n[^n]: *e*\n\n    f', 'p‹afootnote‹emphasis‹e›breakf› bfootnote‹c footnote‹d›››'],
    ['a[^n]\n\n[^n]: b[^n][^m]\n[^m]: c', 'p‹afootnote‹b[^n][^m]›› p‹[^m]:› p‹c›'],
    ['<div>\n\na <kbd>b</kbd>', 'html-block‹<div>\n› p‹a html‹<kbd>›bhtml‹</kbd>››'],
    ['```sh\nmake\n```\n\n    plain', 'verbatim-block:sh‹make› verbatim-block‹plain›'],
  ])('reads %j', (text, expected) => {
    const { blocks, diagnostics } = parse(text);
    expect([sketch(blocks), diagnostics]).toEqual([expected, []]);
  });

  it('reads a table with its alignments', () => {
    const { blocks } = parse('| a | b | c |\n|---|:-:|--:|\n| `x` | y | z |');
    expect(sketch(blocks)).toBe('table‹a, b, c | code‹x›, y, z›');
    expect(blocks[0].alignments).toEqual(['left', 'center', 'right']);
  });

  it.each([
    ['      (*| One\n          two\n\n          - a |*)', 'p‹One two› list‹p‹a››'],
    ['(*|\n\t=====\n\tTitle\n\t=====\n\n\tPart\n\t----\n|*)', 'h1‹Title› h2‹Part›'],
    ['(** - a\n      - b\n    - c *)', 'list‹p‹a› list‹p‹b›› | p‹c››'],
  ])('takes the margin off the comment %j', (text, expected) => {
    expect(sketch(parseComment(parseMarkdown, text).blocks)).toBe(expected);
  });

  it('gives an example the source text of its span', () => {
    const text = 'x.\n  (*| - item\n\n\t```coq fail\n\tCheck é.\n\n\tCheck 2.\n\t``` |*)';
    const { blocks, diagnostics } = parseComment(parseMarkdown, text);
    const { example } = blocks[0].items[0][1];
    expect(example).toMatchObject({ text: '\tCheck é.\n\n\tCheck 2.\n', options: 'fail' });
    expect([text.slice(example.start, example.end), diagnostics]).toEqual([example.text, []]);
  });

  it('blanks the marks of a quote around an example', () => {
    const { example } = parse('> ```coq\n> Check 2 > 1.\n> ```').blocks[0].blocks[0];
    expect(example).toMatchObject({ start: 9, end: 24, text: '  Check 2 > 1.\n' });
  });

  it('warns of a fence that is not closed', () => {
    const { blocks, diagnostics } = parse('a\n\n```coq\nCheck 1.');
    expect(sketch(blocks)).toBe('p‹a› example‹Check 1.›');
    expect(diagnostics).toMatchObject([{ severity: 'warning', location: { line: 3 } }]);
  });
});
