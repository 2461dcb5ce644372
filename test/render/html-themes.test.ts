import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadTheme } from '../../src/pipeline/theme.js';
import { temporaryFolder } from '../support/folder.js';
import { render, projectOf, textsOf } from '../support/html.js';

const texts = { 'A.v': 'Definition one :=\n  1.' };
const styleOf = (site) => site.texts.get('tsqdoc-assets/style.css');
const renderWith = (files) => render(texts, { theme: loadTheme(temporaryFolder(files)) });

describe('a theme folder', () => {
  it('replaces one template and keeps the others', async () => {
    const $ = (await renderWith({ 'footer.hbs': '<footer>{{site.title}} &amp; {{source.path}}</footer>' })).page(
      'Lib.A.html',
    );
    expect(textsOf($, 'footer')).toEqual(['Title & A.v']);
    expect($('.top-bar')).toHaveLength(1);
  });

  it('may have partials of its own, which do not indent the code', async () => {
    const site = await renderWith({
      'page.hbs': '<body>\n    {{> own}}\n</body>',
      'templates/own.hbs': '{{{contentHtml}}}',
    });
    expect(site.page('Lib.A.html')('pre').text()).toBe(texts['A.v']);
  });

  it('replaces a style sheet of the same name, appends another, and copies the rest', async () => {
    const site = await renderWith({
      'print.css': '.mine {}',
      'extra.css': '.last {}',
      'fonts/a.woff2': 'font',
      '.git/x.js': '',
      'Secret.v': '',
    });
    expect(styleOf(site)).toMatch(/\.listing.*\.mine.*\.last \{\}$/s);
    expect(styleOf(site)).not.toContain('@media print');
    expect(site.paths.filter((path) => /woff2|git|Secret/.test(path))).toEqual(['tsqdoc-assets/fonts/a.woff2']);
  });

  it("does not overwrite tsqdoc's own script", async () => {
    const site = await renderWith({ 'extra.css': '', 'main.js': 'mine' });
    expect(site.texts.get('tsqdoc-assets/main.js')).toBe(loadTheme().script);
    expect(site.diagnostics[0].message).toContain('main.js');
  });

  it('is named in the error for a faulty template', async () => {
    await expect(renderWith({ 'footer.hbs': '{{#if title}}' })).rejects.toThrow(/footer\.hbs has a fault: Parse error/);
    await expect(renderWith({ 'page.hbs': '{{> missing}}' })).rejects.toThrow(/page\.hbs has a fault.*missing/);
  });

  it('is refused if it has a template that nothing uses', () => {
    expect(() => loadTheme(temporaryFolder({ 'foter.hbs': '' }))).toThrow(/foter\.hbs.*Did you mean "footer"/);
  });

  it('must exist and hold a theme', () => {
    expect(() => loadTheme('bok')).toThrow('Did you mean "book"?');
    expect(() => loadTheme(temporaryFolder({ 'a.txt': '' }))).toThrow('has no template');
  });
});

describe('colours', () => {
  it("come from shiki's themes, for light and dark apart", async () => {
    const style = styleOf(await render(texts, { colors: { dark: 'dracula' } }));
    expect(style).toMatch(/\[data-theme="dark"\] \{[^}]*--code-background: #282A36;[^}]*--code-keyword: #FF79C6;/i);
    expect(style).not.toContain('prefers-color-scheme: light');
  });

  it('suggest the nearest theme for an unknown one', async () => {
    await expect(render(texts, { colors: { light: 'github-ligth' } })).rejects.toThrow('Did you mean "github-light"');
  });
});

describe('docs/themes.md', () => {
  const manual = readFileSync(new URL('../../docs/themes.md', import.meta.url), 'utf8');
  const example = (language) => manual.split(`\`\`\`${language}\n`)[1].split('```')[0];

  it('has examples that work', async () => {
    const theme = loadTheme(temporaryFolder({ 'extra.css': example('css'), 'footer.hbs': example('hbs') }));
    const site = await render({ ...texts, 'B.v': '' }, { theme, ...JSON.parse(example('json')) });
    expect(site.page('Lib.A.html')('footer a').text()).toBe('Next: Lib.B');
    expect(site.page('Lib.A.html')('footer img').attr('src')).toBe('tsqdoc-assets/logo.svg');
    expect(styleOf(site)).toContain(example('css'));
  });

  it('describes every field that templates get', async () => {
    const fields = new Set();
    const renderPage = (data) => {
      for (const field of Object.keys(data)) fields.add(field);
      return '';
    };
    await render(await projectOf(texts, ['full', 'interface']), { theme: { ...loadTheme(), renderPage } });
    const table = manual.split('| Field | Holds |')[1].split('\n\n')[0];
    const described = table.split('\n').flatMap((row) => row.split('|')[1]?.match(/\w+/g) ?? []);
    expect(described.sort()).toEqual([...fields].sort());
  });
});
