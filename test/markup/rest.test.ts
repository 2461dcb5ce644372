import { describe, expect, it } from 'vitest';
import { sourceOfText } from '../../src/source/source.js';
import { lex } from '../../src/syntax/lexer.js';
import { guessMarkup } from '../../src/syntax/markup/literate.js';
import { parseRest } from '../../src/syntax/markup/rest/index.js';
import { sketch } from './sketch.js';

/** Each text is a comment of one file. */
function parse(...texts) {
  const source = sourceOfText('A.v', texts.map((text) => `(*|\n${text}\n|*)\n`).join(''));
  const bodies = [...source.text.matchAll(/(?<=\(\*\|)[^]*?(?=\|\*\))/g)].map(({ 0: body, index }) => ({
    start: index,
    end: index + body.length,
  }));
  const parsed = parseRest(source, bodies);
  const warnings = parsed.flatMap(({ diagnostics }) =>
    diagnostics.map((each) => `${each.location.line}: ${each.message}`),
  );
  return { shown: parsed.map(({ blocks }) => sketch(blocks)).join(' / '), blocks: parsed[0].blocks, warnings };
}

describe('reStructuredText', () => {
  it.each([
    ['*a* **b** ``c *d*`` `e` 2 * 3 a*b*c \\*f\\*', 'p‹emphasis‹a› strong‹b› verbatim‹c *d*› code‹e› 2 * 3 a*b*c *f*›'],
    ['H\\ :sub:`2`\\ O :math:`\\pi` :coq:`S n` `x`:strong:', 'p‹Hsubscript‹2›O math‹\\pi› code‹S n› strong‹x››'],
    ['(\\ *no comment*\\ ) and add_ or x_1', 'p‹(emphasis‹no comment›) and add_ or x_1›'],
    [
      'Run::\n\n   $ a\n     b\n\nThen ::\n\n  c\n\n::\n\n> d',
      'p‹Run:› verbatim-block‹$ a\n  b› p‹Then› verbatim-block‹c› verbatim-block‹> d›',
    ],
    ['- a\n  b\n\n  * c\n- d\n\n3. e\n#. f', 'list‹p‹a b› list‹p‹c›› | p‹d›› list3‹p‹e› | p‹f››'],
    ['(a) one\n(b) two\n\nA. Name wrote\nthis.', 'p‹(a) one› p‹(b) two› p‹A. Name wrote this.›'],
    [
      'term\n   meaning\n\n:Author: me\n\nsaid\n\n   quoted',
      'list‹p‹term› p‹meaning›› list‹p‹Author› p‹me›› p‹said› quote‹p‹quoted››',
    ],
    ['| a\n| b\n\n----\n\n>>> 1', 'p‹abreakb› rule verbatim-block‹>>> 1›'],
    ['.. warning:: Mind\n   this.\n\n   And that.', 'quote‹p‹strong‹Warning›› p‹Mind this.› p‹And that.››'],
    ['.. exercise:: Sums\n   :difficulty: 2\n\n   Add.', 'quote‹p‹strong‹Exercise: Sums ★★›› p‹Add.››'],
    [
      '.. code:: coq\n\n   Check a.\n\n.. code-block:: sh\n   :linenos:\n\n   make',
      'code-block‹Check a.› verbatim-block:sh‹make›',
    ],
    ['.. math::\n\n   a^2\n\n   b\n\n.. raw:: html\n\n   <hr>', 'math-block‹a^2› math-block‹b› html-block‹<hr>›'],
    ['.. figure:: a.png\n   :alt: A\n\n   Caption', 'p‹image‹a.png A›› p‹Caption›'],
    ['.. a comment\n   of two lines\n\n..\n\n   kept\n\n.. contents::', 'quote‹p‹kept››'],
    [
      '`a <https://a.org>`_, a_, `b c`_, d__\n\n.. _b c: https://b.org\n__ https://d.org',
      'p‹link‹https://a.org a›, link‹https://a.org a›, link‹https://b.org b c›, link‹https://d.org d››',
    ],
    [
      'a [#]_ b [#n]_ [K84]_\n\n.. [#] one\n.. [#n] *two*\n.. [K84] Book',
      'p‹a footnote‹one› b footnote‹emphasis‹two›› [K84]› p‹[K84] Book›',
    ],
    ['|x| and |c|\n\n.. |x| replace:: *why*\n.. |c| unicode:: U+A9', 'p‹emphasis‹why› and ©›'],
    ['== ==\na  b\n== ==\n1  `2`\n== ==', 'table‹a, b | 1, code‹2››'],
    ['+---+---+\n| a | b |\n| c |   |\n+---+---+', 'table‹,  | a c, b›'],
    ['.. list-table::\n   :header-rows: 1\n\n   * - a\n     - b\n   * - c\n     - d', 'table‹a, b | c, d›'],
    [
      '.. role:: mine(coqid)\n   :url: https://a.org/$modpath.html#$ident\n\n:mine:`A.B#c`',
      'p‹link‹https://a.org/A.B.html#c verbatim‹c›››',
    ],
  ])('reads %j', (text, shown) => expect(parse(text)).toMatchObject({ shown, warnings: [] }));

  it('shares the levels of titles, links and notes among the comments of a file', () => {
    const { shown } = parse(
      '~~~~~\nFirst\n~~~~~\n\nSee `Third`_ and end_ [1]_.',
      'Second\n^^^^^^',
      '.. _end:\n\nThird\n^^^^^\n\n.. [1] Note',
    );
    expect(shown).toBe(
      'h1‹First› p‹See link‹#third Third› and link‹#third end› footnote‹Note›.› / h2‹Second› / h2‹Third›',
    );
  });

  it('shows what it does not understand as typed, with one warning for each kind', () => {
    const { shown, warnings } = parse('.. chart:: a\n\n   b\n\n:ref:`x` :ref:`y`', '.. chart:: c\n\n`lost`_');
    expect(shown).toBe(
      'verbatim-block‹.. chart:: a\n\n   b› p‹:ref:`x` :ref:`y`› / verbatim-block‹.. chart:: c› p‹`lost`_›',
    );
    expect(warnings).toEqual(
      [/^2: The directive "chart"/, /^6: The role "ref"/, /^11: No target/].map((start) =>
        expect.stringMatching(start),
      ),
    );
  });

  it('makes an example of a coq directive that has code of its own', () => {
    const [{ example }] = parse('.. coq:: no-hyps\n   :name: a\n\n   Check 1.\n\n   Check 2.\n\nDone.').blocks;
    expect(example).toMatchObject({ text: '   Check 1.\n\n   Check 2.', options: 'no-hyps' });
  });

  it.each([
    ['rst', 'A.v', '(*| .. coq:: none |*)'],
    ['rst', 'A.v', '(*|\nRun::\n\n  # a](b)\n  # c\n|*)'],
    ['rst', 'A.v', '(*|\nTitle\n~~~~~\n\nText\n|*)'],
    ['rst', 'A.v', '(*| The flag ``-Q``. |*)'],
    ['rst', 'A_rst.v', '(*| # Title |*)'],
    ['markdown', 'A_md.v', '(*| .. note:: a |*)'],
    ['markdown', 'A.v', '(*|\nTitle\n=====\n\n`a` is *so*.\n|*)'],
    ['markdown', 'A.v', '(*|\n# Title\n\n```rst\n.. note:: a\n.. note:: b\n.. note:: c\n```\n|*)'],
  ])('takes %s for the markup of %s with %j', (markup, path, text) => {
    expect(guessMarkup(sourceOfText(path, text), lex(text).tokens.comments())).toBe(markup);
  });
});
