import { existsSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { browse, readInventory, writeInventory } from '../../src/index.js';
import { lacksBrowser, launchBrowser, openPage } from '../support/browser.js';
import { coqc } from '../support/coqc.js';
import { readTree, temporaryProject } from '../support/project.js';
import { lacksNativeCoq } from '../support/tools.js';

const sources = {
  'Base.v': '(** The _unit_ of length. #<b>raw</b># *)\nDefinition metre := 1.\nLocal Definition secret := 0.\n',
  'NoGlob.v': 'Require Import Other.Base.\nLemma one_metre (n : nat) : metre = 1. Proof. reflexivity. Qed.\n',
  'NoSource.v': 'Require Import Other.Base.\nInductive span := Span (n : nat).\nDefinition mile := 1609 * metre.\n',
  'Broken.v': 'Definition lost := 0.\n',
};

/** The package `Other`, compiled, with some of its files missing or damaged. */
function installOther() {
  const other = temporaryProject(sources);
  for (const file of Object.keys(sources)) expect(coqc(other.path, '-Q', '.', 'Other', file)).toBe(true);
  for (const file of ['NoGlob.glob', 'NoSource.glob', 'NoSource.v']) rmSync(join(other.path, file));
  truncateSync(join(other.path, 'Broken.vo'), 50);
  const options = { checker: 'native', loadPaths: [{ flag: 'Q', directory: other.path, prefix: 'Other' }] };
  return { other, options };
}

describe.skipIf(lacksNativeCoq())('an installed package', () => {
  const client = {
    'A.v': 'Require Import Other.NoGlob Other.Base.\nDefinition yard : nat := metre.\nCheck one_metre.\n',
  };

  test('is shown with as much as is installed of it, and its inventory guides the links of another site', async () => {
    const { other, options } = installOther();
    const { outDir, cacheDir } = other;
    const { diagnostics } = await browse(['Other'], { ...options, outDir, cacheDir });
    expect(diagnostics.map(({ message }) => message)).toEqual([
      expect.stringContaining('Coq could not list Other.Broken'),
    ]);
    expect(other.text('Other.Broken.html')).toContain('Definition lost');
    expect(other.page('Other.Base.html')('main b')).toHaveLength(0);
    expect(other.links('interface/Other.NoGlob.html', 'metre')).toEqual(['Other.Base.html#metre']);
    expect(other.links('Other.NoGlob.html', 'Other.Base')).toEqual(['Other.Base.html']);
    expect(other.text('Other.NoSource.html')).toMatch(/Span : nat -> span.*mile : nat/);
    await expect(browse(['Othre'], { ...options, outDir, cacheDir })).rejects.toThrow(/Did you mean "Other"/);

    const inventory = await readInventory(join(outDir, 'tsqdoc-inventory.json'));
    expect(JSON.stringify(inventory)).not.toContain('secret');
    const base = inventory.libraries.find(({ name }) => name === 'Other.Base');
    expect(base).toMatchObject({ page: 'Other.Base.html', names: [{ name: 'metre', type: 'nat' }] });
    Object.assign(base, { page: 'javascript:"><i>.html' });
    base.names[0].summary = '<script>';
    const external = { url: 'https://example.org/', prefix: 'Other', inventory: 'other.json' };
    const project = temporaryProject(
      { ...client, 'tsqdoc.json': JSON.stringify({ externals: [external] }) },
      { check: false },
    );
    writeInventory(join(project.path, 'other.json'), { title: '', libraries: [base] });
    expect(coqc(project.path, '-Q', '.', 'Lib', '-Q', other.path, 'Other', 'A.v')).toBe(true);
    await project.build();
    expect(project.links('Lib.A.html', 'metre')).toEqual(['https://example.org/javascript%3A%22%3E%3Ci%3E.html#metre']);
    expect(project.links('Lib.A.html', 'one_metre')).toEqual([]);
    expect(readTree(project.outDir)['tsqdoc-assets/cards/Other.Base.js']).toMatch(/metre : nat.*&lt;script&gt;/);
  });

  test("has cards in a client's site, and with --with-dependencies, pages that stand apart", async () => {
    const { options } = installOther();
    const project = temporaryProject(client, { ...options, goals: false });
    await project.build();
    const cards = (library) => readFileSync(join(project.outDir, `tsqdoc-assets/cards/${library}.js`), 'utf8');
    expect(cards('Other.Base')).toMatch(/metre : nat.*"definition".*The unit of length/);
    expect(cards('Other.NoGlob')).toContain('one_metre : nat -&gt; metre = ');
    expect(project.page('Lib.A.html')('[data-card="Other.Base.html#metre"]')).toHaveLength(1);
    expect(existsSync(join(project.outDir, 'tsqdoc-assets/cards/Other.NoSource.js'))).toBe(false);

    const externals = ['Coq', 'Corelib'].map((prefix) => ({ prefix, url: 'https://example.org' }));
    expect((await project.build({ withDependencies: true, externals })).errors).toEqual([]);
    expect(project.links('Lib.A.html', 'metre')).toEqual(['Other.Base.html#metre']);
    expect(project.links('Lib.A.html', 'nat')[0]).toMatch(/^https:..example.org/);
    expect(project.text('Other.NoGlob.html')).not.toContain('reflexivity');
    expect(project.text('toc.html')).toMatch(/Lib.A.*Dependencies\s*Other.Base.*Other.NoGlob\s*$/);
    expect([project.links('index-names.html', 'metre'), project.links('index-dependencies.html', 'metre')]).toEqual([
      [],
      ['Other.Base.html#metre'],
    ]);
    expect(readTree(project.outDir)['tsqdoc-inventory.json']).not.toContain('"Other.');
  });

  test.skipIf(lacksBrowser())('is served, and each page is made when a link first leads to it', async () => {
    const { other, options } = installOther();
    const { url, close } = await browse([], { ...options, cacheDir: other.cacheDir, port: 0 });
    onTestFinished(close);
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await openPage(browser, url);
    await page.click('main a[href="Other.NoGlob.html"]');
    const metre = page.locator('main code a', { hasText: /^metre$/ });
    await metre.hover();
    await expect.poll(() => page.textContent('.card'), { timeout: 30_000 }).toMatch(/metre : nat.*unit of length/);
    await metre.click();
    await page.waitForURL('**/Other.Base.html#metre');
    await page.keyboard.press('/');
    await page.fill('.search input', 'metre = _');
    await expect
      .poll(() => page.locator('.result-title').allTextContents(), { timeout: 30_000 })
      .toContain('one_metre');
  });
});

test("the embedded checker's standard library is listed from Coq alone", async () => {
  const site = temporaryProject({});
  const { outDir, cacheDir } = site;
  expect((await browse(['Bool.IfProp'], { checker: 'embedded', outDir, cacheDir })).diagnostics).toEqual([]);
  expect(site.text('Coq.Bool.IfProp.html')).toMatch(/IfProp_true : forall A B : Prop, IfProp A B true -> A/);
  expect(site.links('Coq.Bool.IfProp.html', 'IfProp')).toContain('#IfProp');
});

test.for([
  ['{', /not JSON/],
  ['[]', /not an inventory/],
  ['{"format":"tsqdoc-inventory","version":2}', /format 2.*Update tsqdoc/],
  ['{"format":"tsqdoc-inventory","version":1,"title":"","libraries":[{"name":1}]}', /damaged at libraries.0.name/],
])('the inventory %s is refused', async ([text, message]) => {
  const { path } = temporaryProject({ 'i.json': text });
  await expect(readInventory(join(path, 'i.json'))).rejects.toThrow(message);
});

test('an inventory that is too large is refused before it is read', async () => {
  const file = join(temporaryProject({ 'i.json': '' }).path, 'i.json');
  truncateSync(file, (256 << 20) + 1);
  await expect(readInventory(file)).rejects.toThrow(/limit of 256 MB/);
});

test('the inventory of a site with no interface view holds nothing that this would hide', async () => {
  const files = {
    'A.v':
      'Local Definition secret := 0.\nDefinition shown := secret.\nModule Type S. End S.\nModule M : S. Axiom secret_too : False. End M.\n',
    'B.vi': 'Parameter b : nat.\n',
    'B.v': 'Definition secret_b := 0.\n(** A secret. *)\nDefinition b := secret_b.\n',
  };
  const project = temporaryProject(files, { check: false });
  await project.build({ view: 'full' });
  const text = readTree(project.outDir)['tsqdoc-inventory.json'];
  expect(text).not.toContain('secret');
  expect(JSON.parse(text).libraries).toMatchObject([
    { hiddenAssumptions: 1, names: [{ name: 'shown' }, {}, {}] },
    { names: [{ name: 'b' }] },
  ]);
});
