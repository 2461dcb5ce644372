import { describe, expect, test } from 'vitest';
import { renderTexmacs } from '../../src/render/texmacs/index.js';
import { renderRaw, renderTerminal } from '../../src/render/text/index.js';
import { sourceOfText } from '../../src/source/source.js';
import { parseFile } from '../../src/syntax/outline.js';
import { answers, code, goals, paragraph, prose, siteOf, siteWith, text } from './sample-site.js';
import { outputOf } from '../support/printed.js';

const source = '(** * Title *)\n\n(** Some _words_ and [a < b]:\n    - one\n      - two *)\nDefinition a := 1.\n';

describe('renderRaw', () => {
  test('gives the code as it is, and the prose in comments', async () => {
    expect(renderRaw(await siteOf({ 'A.v': source })).files).toEqual([
      {
        path: 'A.txt',
        content: '(** * Title *)\n\n(** Some _words_ and a < b:\n\n- one\n  - two *)\nDefinition a := 1.\n',
      },
    ]);
  });

  test('joins the libraries in one file if it has a name', async () => {
    const { files } = renderRaw(await siteOf({ 'A.v': 'Check 1.', 'B.v': 'Check 2.' }), { fileName: 'all.txt' });
    expect(files).toEqual([{ path: 'all.txt', content: 'Check 1.\n\nCheck 2.\n' }]);
  });
});

describe('renderTexmacs', () => {
  test('gives the code as it is, and markup in comments', async () => {
    const [{ content }] = renderTexmacs(await siteOf({ 'A.v': source })).files;
    expect(content).toContain('(** texmacs: <section|Title> *)');
    expect(content).toContain('Some <em|words> and <verbatim|[a \\<less\\> b]>');
    expect(content).toMatch(/<\\itemize>\n<item>one\s+<\\itemize>\n<item>two/);
    expect(content).toMatch(/ \*\)\nDefinition a := 1\.\n$/);
  });

  test('lets no prose end its comment or open a tag', () => {
    const site = siteWith([prose(paragraph(text('*) Evil. " (* <script|x> ('), text('*'))), code('Check 1.')]);
    const [{ content }] = renderTexmacs(site).files;
    const { sentences, diagnostics } = parseFile(sourceOfText('A.v', content));
    expect(diagnostics).toEqual([]);
    expect(sentences.map(({ start, end }) => content.slice(start, end))).toEqual(['Check 1.']);
    expect(content).not.toContain('<script');
  });
});

describe('renderTerminal', () => {
  test('wraps prose but not code', () => {
    const blocks = [
      prose({ kind: 'list', items: [[paragraph(text('word '.repeat(7)))]] }),
      code('Check (a, b, c, d, e, f, g, h).'),
    ];
    expect(renderTerminal(blocks, { width: 24 })).toBe(
      '- word word word word\n  word word word\n\nCheck (a, b, c, d, e, f, g, h).',
    );
  });

  test('shows goals and notes under their line', () => {
    expect(renderTerminal(answers)).toContain(
      'split.\n  Warning: Take care.\n  2 goals\n  P, Q : Prop\n  p : P\n  =====',
    );
    expect(renderTerminal(answers)).toContain('Admitted.\n  Rests on classic');
  });

  test('says what is left when no goal is in focus', () => {
    const left = { ...goals(), shelved: [{ hypotheses: [], conclusion: 'nat' }] };
    expect(renderTerminal([{ kind: 'output', ...outputOf([], goals()) }])).toBe('  No more goals.');
    expect(renderTerminal([{ kind: 'output', ...outputOf([], left) }])).toContain('1 shelved');
  });

  test('colours only on request', () => {
    expect(renderTerminal([code('Check x.')], { colour: true })).toBe('\x1b[1;35mCheck\x1b[22;39m x.');
    expect(renderTerminal([code('Check x.')])).toBe('Check x.');
  });

  test('shows control characters by their codes, wherever they stand', () => {
    const evil = '\x1b]0;x\x07\x9b\u202e';
    const inlines = [text(evil), { kind: 'link', url: evil, content: [] }, { kind: 'math', tex: evil }];
    const shown = renderTerminal([
      prose(paragraph(...inlines), { kind: 'verbatim-block', text: evil }),
      code([{ text: evil, style: 'string' }]),
      { kind: 'details', summary: evil, blocks: [{ kind: 'note', tone: 'type', label: evil, code: [] }] },
      { kind: 'output', ...outputOf([{ level: 'notice', text: evil }]) },
    ]);
    expect(shown).toMatch(/^[\n -~]*$/);
    expect(shown.split('<U+001B>]0;x<U+0007><U+009B><U+202E>')).toHaveLength(9);
  });
});
