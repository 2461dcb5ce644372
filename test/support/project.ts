import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'cheerio';
import { build, check } from '../../src/index.js';
import { formatDiagnostic } from '../../src/source/diagnostic.js';
import { temporaryFolder, writeFiles } from './folder.js';
import { lacksNativeCoq } from './tools.js';

/** For `describe.for`: each checker, and whether it must be skipped here. */
export const checkers = [
  { checker: 'embedded', absent: false },
  { checker: 'native', absent: lacksNativeCoq() },
];

/** Every file under a folder, from its relative path to its text. */
export function readTree(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(
    paths.sort().map((path) => [path.replaceAll('\\', '/'), readFileSync(join(folder, path), 'utf8')]),
  );
}

/** A temporary project named `Lib`, with its site and cache beside it. Results have their diagnostics as text too. */
export function temporaryProject(files, usual = {}) {
  const folder = temporaryFolder();
  const [path, outDir, cacheDir] = ['project', 'site', 'cache'].map((name) => join(folder, name));
  writeFiles(path, { _CoqProject: '-Q . Lib\n', ...files });
  const run = (job) => async (options) => {
    const report = await job({ path, outDir, cacheDir, ...usual, ...options });
    const texts = (severity) =>
      report.diagnostics
        .filter((each) => each.severity === severity)
        .map((each) => formatDiagnostic(each).replace(/File "[^"]*project\//g, 'File "'));
    return { ...report, errors: texts('error'), warnings: texts('warning') };
  };
  const page = (name) => load(readFileSync(join(outDir, name), 'utf8'));
  return {
    ...{ folder, path, outDir, cacheDir, page },
    build: run(build),
    check: run(check),
    write: (changed) => writeFiles(path, changed),
    /** The text of a page's `<main>`, with single spaces. */
    text: (name) => page(name)('main').text().replace(/\s+/g, ' '),
    /** Where the links with this text lead. */
    links(name, text) {
      const $ = page(name);
      return $('main a[href]')
        .toArray()
        .filter((link) => $(link).text() === text)
        .map((link) => link.attribs.href);
    },
  };
}
