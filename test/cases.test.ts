// Each folder of test/cases holds a small input that trips other Coq tools, and the right result (model-written).
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { load } from 'cheerio';
import { expect, test } from 'vitest';
import { tsqdoc } from './support/cli.js';
import { temporaryFolder } from './support/folder.js';

const cases = fileURLToPath(new URL('cases', import.meta.url));
const pageName = 'Case.Case.html';
const build = ['build', '.', '-d', 'out', '--no-goals'];
const calls = {
  full: { args: build, result: `out/${pageName}` },
  gallina: { args: [...build, '-g'], result: `out/${pageName}` },
  tex: { args: ['tex', '-o', 'out.tex', 'paper.tex'], result: 'out.tex' },
  dep: { args: ['deps', '-f', '_CoqProject'] },
  wc: { args: ['wc', 'Case.v'] },
};
const squeeze = (text) => text.replace(/\s+/g, '');

test.for(readdirSync(cases))('%s', async (name) => {
  const {
    view,
    contains = [],
    absent = [],
    selectors = [],
    links = [],
  } = JSON.parse(readFileSync(join(cases, name, 'expect.json'), 'utf8'));
  const folder = temporaryFolder();
  cpSync(join(cases, name), folder, { recursive: true });
  const { args, result } = calls[view];
  const { code, stdout, stderr } = await tsqdoc(folder, args);
  expect(code, stderr).toBe(0);

  const written = result ? readFileSync(join(folder, result), 'utf8') : stdout + stderr;
  const $ = result?.endsWith('.html') ? load(written) : undefined;
  const shown = squeeze($ ? $('main').text() : written);
  for (const text of contains) expect(shown).toContain(squeeze(text));
  for (const text of absent) expect(shown).not.toContain(squeeze(text));
  for (const { css, text } of selectors) {
    expect(
      $(`main ${css}`)
        .toArray()
        .map((element) => squeeze($(element).text())),
    ).toContainEqual(expect.stringContaining(squeeze(text)));
  }
  for (const { text, href_ends: ending } of links) {
    const hrefs = $('main a[href]')
      .toArray()
      .filter((link) => $(link).text() === text)
      .map((link) => decodeURIComponent(link.attribs.href).replace(/^#/, `${pageName}#`));
    expect(hrefs).not.toHaveLength(0);
    for (const href of hrefs) {
      expect(href.slice(href.length - ending.length)).toBe(ending);
      expect(
        $('[id]')
          .toArray()
          .map((element) => element.attribs.id),
      ).toContain(href.split('#')[1]);
    }
  }
});
