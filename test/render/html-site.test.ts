import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { layOut, reduceTransitively } from '../../src/render/html/graph-layout.js';
import { attributesOf, brokenLinks, projectOf, render, renderAsOne, textsOf } from '../support/html.js';

const library = {
  'A.v':
    '(** * One *)\n(** The _first_ number. *)\nDefinition one := 1.\n(** *** Three *)\n(** ** Two *)\nLocal Definition secret := 0.',
  'Sub/B.v': 'Require Lib.A.\nLemma Big : Lib.A.one = 1. Proof. reflexivity. Qed.\nDefinition another := 2.',
  'Sub/C.v': 'Require Lib.A.\nRequire Lib.Sub.B.',
};
const pagesOf = ({ paths }) => paths.filter((path) => path.endsWith('.html')).sort();

describe('a site', () => {
  it('has no dead link in either view, and is the same each time', async () => {
    const build = async () => render(await projectOf({ 'README.md': '# Hello', ...library }, ['full', 'interface']));
    const site = await build();
    expect(brokenLinks(site)).toEqual([]);
    expect((await build()).texts).toEqual(site.texts);
    expect(site.page('Lib.A.html')('.views a').attr('href')).toBe('interface/Lib.A.html');
    expect(site.page('interface/toc.html')('.views a').attr('href')).toBe('../toc.html');
    expect(attributesOf(site.page('Lib.A.html'), '.neighbours a', 'href')).toEqual(['index.html', 'Lib.Sub.B.html']);
  });

  it("keeps what the interface view hides out of that view's files", async () => {
    const { texts } = await render(await projectOf(library, ['full', 'interface']));
    const holders = [...texts].filter(([, text]) => /secret|reflexivity/.test(text)).map(([path]) => path);
    expect(holders).toContain('tsqdoc-assets/search.js');
    expect(holders.filter((path) => path.startsWith('interface/'))).toEqual([]);
  });

  it('opens with the front guide, or else with its files and the index', async () => {
    const withFront = await render({ 'README.md': '# Hello', ...library });
    expect(textsOf(withFront.page('index.html'), 'main h1')).toEqual(['Hello']);
    const without = await render(library);
    expect(textsOf(without.page('index.html'), '.overview a')).toEqual(['Lib.A', 'Lib.Sub.B', 'Lib.Sub.C']);
    for (const $ of [
      without.page('index.html'),
      without.page('index-names.html'),
      withFront.page('index-names.html'),
    ]) {
      expect(textsOf($, '.names a')).toEqual(['A', 'B', 'C', 'another', 'one', 'secret', 'Big']);
    }
  });

  it("lets no page of its own overwrite the author's", async () => {
    const site = await render({ 'toc.md': '# Mine', ...library });
    expect(textsOf(site.page('toc.html'), 'main h1')).toEqual(['Mine']);
    expect(site.diagnostics[0].message).toContain('tsqdoc-toc.html');
    expect(brokenLinks(site)).toEqual([]);
  });

  it('nests the contents, also where a level is skipped', async () => {
    const $ = (await render(library)).page('toc.html');
    expect(textsOf($, '.contents > li > ul > li > ul > li > a')).toEqual(['Three', 'Two']);
    expect(textsOf((await render(library, { tocDepth: 2 })).page('toc.html'), '.contents ul a')).toEqual([
      'One',
      'Two',
    ]);
  });

  it('calls a notation among the users by its pattern', async () => {
    const texts = { 'A.v': 'Definition one := 1.\nNotation "x +++ y" := (x + y + one) (at level 50).' };
    const { users } = (await render(texts)).data('tsqdoc-assets/cards/Lib.A.js');
    expect(users.map(([, [, name]]) => name)).toEqual(['_ +++ _']);
  });

  it('gives a card the statement, the documentation, the users and the source', async () => {
    const site = await render(library, { sourceUrl: 'https://example.org/tree/' });
    const { cards, users, statementsHtml, source } = site.data('tsqdoc-assets/cards/Lib.A.js');
    expect(cards[0]).toEqual(['one', 'one', 'definition', 3, 0, 'The <em>first</em> number.']);
    expect(statementsHtml[0].replace(/<.*?>/g, '')).toBe('Definition one := 1.');
    expect(users).toEqual([['Lib.Sub.B.html', ['Big', '', 'one']]]);
    expect(source).toBe('https://example.org/tree/A.v#L{line}');
  });

  it('fills in a pattern for source links', async () => {
    const site = await render({ 'a b/A.v': '' }, { sourceUrl: 'https://example.org/?file={path}&line={line}' });
    expect(site.page('Lib.a b.A.html')('.source').attr('href')).toBe('https://example.org/?file=a%20b/A.v&line=1');
  });

  it('makes no link of a setting that would run a script', async () => {
    const addLink = ({ blocks }) =>
      blocks[0].chunks[0].tokens.push({ text: 'y', link: { library: 'Other', name: 'y' } });
    const outputWith = async (url) => {
      const options = { sourceUrl: url, externals: [{ prefix: 'Other', url }] };
      const { texts } = await render({ 'A.v': 'Definition x := y.' }, options, addLink);
      return [...texts.values()].join();
    };
    expect(await outputWith('https://example.org')).toContain('href="https://example.org/Other.html#y"');
    expect(await outputWith('javascript:alert(1)')).not.toContain('alert(1)');
  });

  it('has pages whose size does not depend on the number of files', async () => {
    const sizeAmong = async (count) => {
      const texts = Array.from({ length: count }, (_, at) => [`D${at % 4}/F${at}.v`, at ? 'Require Lib.D0.F0.' : '']);
      const site = await render(Object.fromEntries(texts));
      expect(site.page('dependency-graph.html')('svg a[href$=".html"]')).toHaveLength(count);
      return site.texts.get('Lib.D1.F1.html').length;
    };
    expect(await sizeAmong(400)).toBe(await sizeAmong(4));
  });
});

describe('the dependency graph', () => {
  it('links each file, and leaves out the edges that others imply', async () => {
    const $ = (await render(library)).page('dependency-graph.html');
    expect(attributesOf($, 'svg a', 'href')).toEqual(['Lib.A.html', 'Lib.Sub.B.html', 'Lib.Sub.C.html']);
    expect(attributesOf($, 'svg path', 'data-from')).toEqual(['0', '1']);
  });

  it('is drawn in spite of a cycle', async () => {
    const site = await render({ 'A.v': 'Require Lib.B.', 'B.v': 'Require Lib.A.\nRequire Lib.B.' });
    expect(site.page('dependency-graph.html')('svg path')).toHaveLength(1);
    expect(site.texts.get('dependency-graph.html')).not.toMatch(/NaN|undefined/);
  });

  it('draws folders that require each other from the more basic one', async () => {
    const many = Array.from({ length: 150 }, (_, at) => [`Top/F${at}.v`, 'Require Lib.Base.A.']);
    const texts = { 'Base/A.v': '', 'Base/B.v': '', 'Base/Odd.v': 'Require Lib.Top.F0.', ...Object.fromEntries(many) };
    const $ = (await render(texts)).page('dependency-graph.html');
    expect(attributesOf($, '.graph:first a', 'aria-label')).toEqual(['Lib.Base', 'Lib.Top']);
  });

  it('keeps every path, points every edge to the right, and lets no boxes overlap', () => {
    const graphs = fc
      .array(fc.array(fc.nat(), { maxLength: 4 }), { minLength: 1, maxLength: 40, size: 'max' })
      .map((rows) => rows.map((row, node) => (node ? row.map((any) => any % node) : [])));
    const closure = (needs) =>
      needs.reduce((all, direct) => [...all, new Set(direct.flatMap((needed) => [needed, ...all[needed]]))], []);
    const holds = (needs) => {
      const reduced = reduceTransitively(needs);
      expect(closure(reduced)).toEqual(closure(needs));
      const { nodes, edges } = layOut(reduced, 30);
      expect(edges.filter(({ from, to }) => nodes[from].column >= nodes[to].column)).toEqual([]);
      const overlap = (a, b) => a !== b && a.column === b.column && !(Math.abs(a.y - b.y) >= 29);
      expect(nodes.filter((a) => nodes.some((b) => overlap(a, b)))).toEqual([]);
    };
    fc.assert(fc.property(graphs, holds), { seed: 1, numRuns: 40 });
  });
});

describe("coqdoc's options", () => {
  it('write only the pages that are asked for', async () => {
    const site = await render({ 'A.v': library['A.v'] }, { toc: false, indexName: 'coqindex', multiIndex: true });
    const parts = ['definition_O', 'definition_S', 'library_A'].map((part) => `coqindex_${part}.html`);
    expect(pagesOf(site)).toEqual(['Lib.A.html', 'coqindex.html', ...parts]);
    expect(brokenLinks(site)).toEqual([]);
    const bare = await render({ 'A.v': '' }, { toc: false, index: false });
    expect(pagesOf(bare)).toEqual(['Lib.A.html']);
    expect(brokenLinks(bare)).toEqual([]);
  });

  it('set the titles', async () => {
    const sites = await projectOf({ 'A.v': '(** * A: The start *)' }, ['full'], { subtitles: true });
    const $ = (await render(sites, { libName: 'Chapter', title: '<Book>' })).page('Lib.A.html');
    expect(textsOf($, 'title, .title, .subtitle')).toEqual(['Chapter Lib.A · <Book>', 'Chapter Lib.A', 'The start']);
  });

  it('give the body alone', async () => {
    const { texts } = await render(library, { bodyOnly: true });
    expect(texts.get('Lib.A.html')).toMatch(/^<h1/);
    expect(texts.get('Lib.A.html')).not.toMatch(/<\/?(html|body|script|nav)/);
  });

  it('put a header and a footer around the content', async () => {
    const $ = (await render(library, { header: '<div class="own">', footer: '</div></body></html>' })).page(
      'Lib.A.html',
    );
    expect($('.layout .own main')).toHaveLength(1);
  });

  it('let a header that opens a document replace the frame', async () => {
    const header = '<!DOCTYPE html><html><head><link href="coqdoc.css" rel="stylesheet"></head><body><div id="own">';
    const site = await render(library, { header, footer: '</div><p>Bye</p></body></html>' });
    expect(site.texts.get('Lib.A.html').match(/<\/?(html|body)/g)).toEqual(['<html', '<body', '</body', '</html']);
    expect(site.page('Lib.A.html')('#own main dfn')).toHaveLength(2);
    expect(brokenLinks(site)).toEqual([]);
  });

  it('lose no character in another character set', async () => {
    const site = await render({ 'A.v': '(** é 𝔸 *)' }, { charset: 'iso-8859-1' });
    expect(site.texts.get('Lib.A.html')).toMatch(/^\p{ASCII}*charset="iso-8859-1"\p{ASCII}*$/u);
    expect(site.page('Lib.A.html')('main p').text()).toBe('é 𝔸');
  });

  it("keep the style sheet's characters in one document of another character set", async () => {
    const site = await renderAsOne({ 'A.v': '(** é *)' }, { charset: 'iso-8859-1' });
    const style = site.page('all.html')('style').text();
    expect(style).not.toContain('&#');
    expect(style).toContain("'\\2713 '");
  });

  it('make one document that needs no other file', async () => {
    const texts = { ...library, 'D.v': '(** * One *)\n(** $x$ *)\nDefinition one := 1.' };
    const site = await renderAsOne(texts, { toc: true });
    expect(site.paths).toEqual(['all.html']);
    expect(brokenLinks(site)).toEqual([]);
    expect(attributesOf(site.page('all.html'), 'pre a', 'href')).toContain('#Lib.A~one');
    expect(site.texts.get('all.html')).not.toMatch(/url\((?!"?data:)/);
  });

  it("keep an author's links between pages working in one document", async () => {
    const texts = {
      ...library,
      'Guide.v': `(*|\n# Hello\n\n## Über\n\n<a id="own"></a><a href="#hello">raw</a>\n
[a](#über) [b](Lib.A.html#two) [c](Lib.A.html#one) [d](Lib.A.html) [e](#own) [f](https://example.org/#two)\n|*)`,
      'D.v': '(*| [g](Lib.Guide.html#hello) [h](Lib.A.html#lab2) |*)',
    };
    const $ = (await renderAsOne(texts)).page('all.html');
    const hrefs = attributesOf($, 'main a[href]:not(pre *, .permalink)', 'href');
    expect(hrefs.toSorted()).toEqual(
      [
        ...[
          '#Lib.Guide~hello',
          '#Lib.Guide~über',
          '#Lib.A~two',
          '#Lib.A~one',
          '#~Lib.A',
          '#own',
          'https://example.org/#two',
        ],
        ...['#Lib.Guide~hello', '#Lib.A~three'],
      ].sort(),
    );
    expect(attributesOf($, '[id]', 'id')).toEqual(
      expect.arrayContaining(hrefs.filter((href) => href.startsWith('#')).map((href) => href.slice(1))),
    );
  });
});
