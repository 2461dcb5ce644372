import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { load } from 'cheerio';
import { beforeAll, expect, test } from 'vitest';
import { build } from '../src/index.js';
import { packageFile } from '../src/source/package.js';
import { sharedFolder } from './support/folder.js';
import { lacksNativeCoq } from './support/tools.js';

const folder = sharedFolder();

/** Builds the sample, and gives its report, and each page's ids and links. */
async function buildSample(checker) {
  const outDir = join(folder, checker);
  const report = await build({
    path: packageFile('sample-project'),
    outDir,
    cacheDir: join(folder, 'cache'),
    checker,
    forbidAdmitted: true,
  });
  const names = readdirSync(outDir, { recursive: true }).map((name) => name.replaceAll('\\', '/'));
  const pages = names
    .filter((name) => name.endsWith('.html'))
    .sort()
    .map((name) => {
      const $ = load(readFileSync(join(outDir, name), 'utf8'));
      const links = $('a[href]')
        .toArray()
        .map((link) => [$(link).text(), link.attribs.href]);
      return [
        name,
        {
          ids: $('[id]')
            .toArray()
            .map(({ attribs }) => attribs.id),
          links,
        },
      ];
    });
  return { report, names, pages: new Map(pages) };
}

let embedded;
beforeAll(async () => void (embedded = await buildSample('embedded')));

test('the sample checks on the embedded checker, with no warning, dead link or repeated id', () => {
  const { report, names, pages } = embedded;
  expect([report.checked.length, report.diagnostics]).toEqual([8, []]);
  for (const [name, { ids, links }] of pages) {
    expect(ids).toEqual([...new Set(ids)]);
    for (const [, href] of links.filter(([, href]) => !href.startsWith('https:'))) {
      const [file, anchor] = href.split('#').map(decodeURIComponent);
      const target = file ? posix.join(posix.dirname(name), file) : name;
      expect(anchor ? pages.get(target).ids : names, `${href} in ${name}`).toContain(anchor || target);
    }
  }
  expect(pages.get('Sorting.Sort.html').links).toContainEqual([
    'fold_right',
    'https://coq.inria.fr/doc/V8.17.1/stdlib/Coq.Lists.List.html#fold_right',
  ]);
});

test.skipIf(lacksNativeCoq())('native Coq gives the same links', async () => {
  const native = await buildSample('native');
  expect(native.report.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  // Only the standard library's addresses depend on the version.
  const linksOf = ({ pages }) =>
    [...pages].map(([name, { links }]) => [
      name,
      links.map(([text, href]) => [text, href.replace(/^https:.*/, 'outside')]),
    ]);
  expect(linksOf(native)).toEqual(linksOf(embedded));
});
