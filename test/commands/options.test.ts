import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import * as api from '../../src/index.js';
import { packageFile } from '../../src/source/package.js';
import { temporaryFolder } from '../support/folder.js';

const calls = {
  build: (options) => api.build(options),
  check: (options) => api.check(options),
  serve: (options) => api.serve(options),
  show: (options) => api.show('a', options),
  search: (options) => api.search('a', options),
  browse: (options) => api.browse([], options),
  diff: (options) => api.diff('a', 'b', options),
  inventory: (options) => api.inventory(options),
  expand: (options) => api.expand(options),
  coqdoc: (options) => api.coqdoc({ inputs: [], ...options }),
  weave: (options) => api.weave('a.md', options),
  watchWeave: (options) => api.watchWeave('a.md', options),
  coqTex: (options) => api.coqTex('a.tex', options),
  openSession: (options) => api.openSession(options),
  findDependencies: async (options) => api.findDependencies([], options),
};

test.each([
  ...Object.keys(calls).map((name) => [name, { loadPaths: [{ flag: '-Q', directory: '.', prefix: 'A' }] }, '"Q"']),
  ['check', { checker: 'embeded' }, 'Did you mean "embedded"'],
  ['build', { view: 'interfaces' }, 'Did you mean "interface"'],
  ['build', { format: 'tex' }, 'one of html, latex, pdf'],
  ['serve', { abridge: 'galina' }, 'Did you mean "gallina"'],
  ['coqdoc', { format: 'htm' }, 'Did you mean "html"'],
  ['coqdoc', { inputs: undefined }, 'must list the files'],
  ['weave', { host: 'latx' }, 'Did you mean "latex"'],
  ['build', { goals: 'false' }, 'true or false'],
  ['check', { jobs: 'two' }, 'a number above 0'],
  ['check', { shard: { index: 3, count: 2 } }, 'from 1 to the count'],
  ['browse', { port: 70000 }, 'from 0 to 65535'],
  ['show', { path: 3 }, 'a path'],
])('%s refuses %j', async (name, options, message) => {
  const error = await calls[name](options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(api.UsageError);
  expect(error.message).toContain(message);
});

test('the functions need no options, and then work in the current folder', () => {
  const cwd = temporaryFolder({ 'A.v': 'Definition a := 1.\n', 'B.v': 'Require Import A.\n', 'a.tex': 'Text.' });
  const program = `import * as api from '${pathToFileURL(packageFile('dist', 'index.js'))}';
    console.log(api.findDependencies(['B.v']).units[0].dependencies[0].library);
    console.log(api.findDependencies(['B.v'], {}).units.length);
    console.log((await api.expand()).files.length);
    console.log(String((await api.coqTex('a.tex')).content), String((await api.weave('a.tex')).content));`;
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', program], { cwd });
  expect(`${stdout}${stderr}`).toBe('A\n1\n2\nText. Text.\n');
  expect(existsSync(join(cwd, '_site', '_CoqProject'))).toBe(true);
});
