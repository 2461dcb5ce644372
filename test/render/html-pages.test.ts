import { describe, expect, it } from 'vitest';
import { limits } from '../../src/source/limits.js';
import { attributesOf, brokenLinks, render, projectOf, textsOf } from '../support/html.js';
import { outputOf } from '../support/printed.js';

const proof = 'Lemma easy : True.\nProof.\n  idtac.\n  (** Almost there. *)\n  exact I.\nQed.\n';
const goals = (...focused) => ({ focused, background: [], shelved: [], abandoned: [] });

describe('code', () => {
  it('shows the source as typed, and nothing else, in main', async () => {
    const text = 'Definition s := "</script><b> & \'x\'".\n\n  Definition t :=\ts. (* <i> *)';
    const $ = (await render({ 'A.v': text }, { short: true })).page('Lib.A.html');
    expect($('main').text().trim()).toBe(text);
    expect($('main :is(b, i, script, nav)')).toHaveLength(0);
  });

  it("gives definitions coqdoc's anchors, and links their uses", async () => {
    const site = await render({
      'A.v': "Module M. Definition x' := 0. End M.\nDefinition α := 1.\nDefinition y := α.",
      'B b.v': 'Require Lib.A.\nDefinition z := Lib.A.y.',
    });
    const digest = 'ab410a966ac148e9b78c65c6cdf301fd';
    expect(attributesOf(site.page('Lib.A.html'), 'dfn', 'id')).toEqual(['M', "M.x'", digest, 'y']);
    expect(attributesOf(site.page('Lib.A.html'), 'main a', 'href')).toContain(`#${digest}`);
    expect(attributesOf(site.page('Lib.B b.html'), 'main a', 'href')).toContain('Lib.A.html#y');
    expect(brokenLinks(site)).toEqual([]);
  });

  it('leaves every id that a name or a heading could have to the author', async () => {
    const $ = (await render({ 'A.md': 'Text.[^1]\n\n[^1]: A note.' })).page('A.html');
    expect(attributesOf($, '[id]', 'id').filter((id) => !id.startsWith('~'))).toEqual([]);
  });

  it("shows built-in symbols on request, and the author's own always", async () => {
    const texts = { 'A.v': '(** printing ++ #&oplus;# *)\nCheck a -> b ++ c.' };
    expect((await render(texts)).page('Lib.A.html')('pre').text()).toBe('Check a -> b ⊕ c.');
    expect((await render(texts, { utf8: true })).page('Lib.A.html')('pre').text()).toBe('Check a → b ⊕ c.');
  });

  it("keeps a field's comment inside its record's listing", async () => {
    const $ = (await render({ 'A.v': '(** Pairs. *)\nRecord R := { a : nat; (** First. *)\n b : nat }.' })).page(
      'Lib.A.html',
    );
    expect($('.listing')).toHaveLength(1);
    expect(textsOf($, '.listing p')).toEqual(['First.']);
  });

  it('marks every piece of a proof with its number, prose too', async () => {
    const $ = (await render({ 'A.v': proof })).page('Lib.A.html');
    const pieces = textsOf($, '[data-proof="0"]').map((text) => text.replace(/\s+/g, ' ').trim());
    expect(pieces).toEqual(['Proof. idtac.', 'Almost there.', 'exact I. Qed.']);
  });
});

describe('what Coq said', () => {
  async function withStates(states) {
    return render({ 'A.v': 'Goal True. idtac. idtac. idtac. Abort.' }, {}, ({ blocks }) => {
      const sentences = blocks[0].chunks.filter(({ tokens }) => tokens[0].text.trim());
      states.forEach((state, index) => (sentences[index].state = outputOf([], state)));
    });
  }

  it('stores each state and each hypothesis once, outside the page', async () => {
    const [first, second] = ['first claim', 'second claim'].map((conclusion) => ({
      hypotheses: ['H : P'],
      conclusion,
    }));
    const site = await withStates([goals(first), goals(first), goals(second, first)]);
    expect(attributesOf(site.page('Lib.A.html'), '[data-state]', 'data-state')).toEqual(['0', '0', '1']);
    expect(site.texts.get('Lib.A.html')).not.toContain('claim');
    expect(site.texts.get('Lib.A.states.js').match(/ : P|\w+ claim/g)).toEqual([' : P', 'first claim', 'second claim']);
  });

  it('cuts a huge goal, and says so', async () => {
    const site = await withStates([goals({ hypotheses: [], conclusion: 'x'.repeat(3 * limits.outputCharacters) })]);
    const conclusion = site.data('Lib.A.states.js').pieces.join('');
    expect(conclusion).toHaveLength(limits.outputCharacters);
    expect(conclusion).toMatch(/^x+ … \[cut at 8000 of 24000 characters\]$/);
  });

  it('prints answers and notes as text, and marks what is not checked', async () => {
    const blocks = [
      {
        kind: 'output',
        ...outputOf([{ level: 'warning', text: '<b>' }], goals({ hypotheses: ['n : nat'], conclusion: 'n < 1' })),
      },
      { kind: 'note', tone: 'error', label: '<u>', code: [{ text: 'why' }] },
      { kind: 'prose', blocks: [{ kind: 'rule' }] },
      { kind: 'code', unchecked: true, chunks: [{ tokens: [{ text: 'Check 1.' }] }] },
    ];
    const change = (page) =>
      Object.assign(page, { status: { kind: 'failed', prover: 'Coq 8.17.1' }, blocks: [...page.blocks, ...blocks] });
    const $ = (await render({ 'A.v': 'Check 0.' }, {}, change)).page('Lib.A.html');
    expect(textsOf($, '.output pre')).toEqual(['Warning: <b>', 'n : nat', 'n < 1']);
    expect(textsOf($, '.note')).toEqual(['<u> why', 'Not checked']);
    expect(textsOf($, '.unchecked')).toEqual(['Check 1.']);
    expect($('.status-failed').text()).toContain('Coq 8.17.1');
  });
});

describe('prose', () => {
  it('gives a heading a permalink, its old anchor, and a place in the outline', async () => {
    const $ = (await render({ 'A.v': '(** * First part *)\n(** *** Deep [code] *)' })).page('Lib.A.html');
    expect(attributesOf($, 'h1#first-part [id]', 'id')).toEqual(['lab1']);
    expect(attributesOf($, '.permalink', 'href')).toEqual(['#first-part', '#deep-code']);
    expect(textsOf($, '.outline a')).toEqual(['Deep code']);
  });

  it('lets raw HTML open an element in one comment and close it in another', async () => {
    const text = '(** #<details class="own">#Inside. *)\nCheck 0.\n(** #</details># *)\nCheck 1.';
    const $ = (await render({ 'A.v': text })).page('Lib.A.html');
    expect(textsOf($, 'main .own pre')).toEqual(['Check 0.']);
    expect(textsOf($, 'main > .listing pre')).toEqual(['Check 1.']);
  });

  it('writes no link that runs a script, and no link inside a link', async () => {
    const text = 'Definition x := 0.\n(** {{javascript:alert(1)} bad} *) (*| [see `x`](https://example.org/?a&b) |*)';
    const $ = (await render({ 'A.v': text })).page('Lib.A.html');
    expect(attributesOf($, 'main p a', 'href')).toEqual(['https://example.org/?a&b']);
    expect(textsOf($, 'main p')).toEqual(['bad', 'see x']);
  });

  it('finds pictures from both views, and loads none from the network', async () => {
    const texts = { 'A.md': '![near](images/a.png) ![far](https://example.org/b.png)' };
    const site = await render(await projectOf(texts, ['full', 'interface']));
    expect(attributesOf(site.page('A.html'), 'img', 'src')).toEqual(['images/a.png']);
    expect(attributesOf(site.page('interface/A.html'), 'img', 'src')).toEqual(['../images/a.png']);
    expect(textsOf(site.page('A.html'), 'a[href="https://example.org/b.png"]')).toEqual(['far']);
  });

  it('writes tables, footnotes and other languages', async () => {
    const text =
      '| a | b |\n|---|--:|\n| 1 | 2[^n] |\n\n[^n]: Even.\n\n```Python\nimport os # <x>\n```\n\n```nosuch\n<y>\n```';
    const site = await render({ 'A.md': text });
    const $ = site.page('A.html');
    expect(textsOf($, '.align-right')).toEqual(['b', '21']);
    expect($('.footnotes li').text().trim()).toBe('Even.');
    expect(textsOf($, 'pre')).toEqual(['import os # <x>', '<y>']);
    expect($('pre .kw').text()).toBe('import');
    expect(brokenLinks(site)).toEqual([]);
  });

  it("typesets formulas, and copies KaTeX's files only for them", async () => {
    const site = await render({ 'A.v': '(** $x^2$ *)', 'B.v': '(** None. *)' });
    expect(site.page('Lib.A.html')('[role="math"][aria-label="x^2"] .katex').text()).toMatch(/^x2/);
    expect(site.texts.get('Lib.B.html')).not.toContain('katex');
    const fonts = [...site.texts.get('tsqdoc-assets/katex/katex.css').matchAll(/url\((.*?)\)/g)];
    expect(site.paths.filter((path) => path.includes('/fonts/'))).toEqual(
      fonts.map(([, font]) => `tsqdoc-assets/katex/${font}`),
    );
    expect((await render({ 'B.v': '(** None. *)' })).paths.join()).not.toContain('katex');
  });

  it('shows a bad formula as typed, with one warning for both views', async () => {
    const site = await render(await projectOf({ 'A.v': '(** $\\nosuch{<}$ *)' }, ['full', 'interface']));
    expect(site.page('Lib.A.html')('main p').text()).toBe('$\\nosuch{<}$');
    expect(site.diagnostics).toEqual([{ severity: 'warning', message: expect.stringMatching(/A\.v.*nosuch/) }]);
  });
});
