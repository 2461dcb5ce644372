import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { placeJson } from '../../src/project/json.js';
import { loadProject } from '../../src/project/load.js';
import { pathMatcher } from '../../src/project/patterns.js';
import { settingsSchema } from '../../src/project/settings-schema.js';
import { applyExclude, expandGuides, loadSettings } from '../../src/project/settings.js';
import { packageFile } from '../../src/source/package.js';
import { sourceOfText } from '../../src/source/source.js';
import { failure } from '../support/failure.js';
import { temporaryFolder } from '../support/folder.js';

const read = (content) => loadSettings(temporaryFolder({ 'tsqdoc.json': content }));

describe('tsqdoc.json', () => {
  it('is optional', async () => expect(await loadSettings(temporaryFolder())).toEqual({}));

  it('may have a byte-order mark', async () => expect(await read('\ufeff{"title": "É"}')).toEqual({ title: 'É' }));

  it("takes the manual's example, which has every key", async () => {
    const [, example] = /```json\n(.*?)```/s.exec(readFileSync(packageFile('docs', 'settings.md'), 'utf8'));
    expect(Object.keys(await read(example)).sort()).toEqual(Object.keys(settingsSchema.shape).sort());
  });

  it('has the JSON Schema that is shipped', async () => {
    const schema = z.toJSONSchema(settingsSchema, { target: 'draft-7' });
    await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(packageFile('tsqdoc.schema.json'));
  });

  it.each([
    ['{\n "titel": "x"}', 'There is no setting "titel". Did you mean "title"?', 2, 1],
    ['{"externals": [\n{"url": "u", "prefx": "p"}]}', 'Did you mean "prefix"?', 2, 13],
    ['{"colors": {"zzzzzzzz": 1}}', 'The keys here are light, dark.', 1, 12],
    ['{"order": ["a", 1]}', '"order.1" is wrong: expected string', 1, 16],
    ['{"prose": "rst"}', '"coqdoc"|"markdown"', 1, 10],
    ['{"sourceUrl": "javascript:alert(1)"}', 'http or https', 1, 14],
    ['{"future": 1, "version": 2}', 'Update tsqdoc', 1, 25],
    ['{"title": "x",\n}', 'expected a key', 2, 0],
    ['// note\n{}', 'JSON has no comments', 1, 0],
    ['[]', 'expected object', 1, 0],
    ['['.repeat(10_000), 'nesting', 1, 201],
  ])('reports fault %# at its place', async (content, message, line, start) => {
    await expect(read(content)).rejects.toMatchObject({
      diagnostic: { message: expect.stringContaining(message), location: { file: 'tsqdoc.json', line, start } },
    });
  });

  it('is rejected exactly when it is not JSON', () => {
    const noise = fc.string({ unit: fc.constantFrom(...'{}[],:"\\ 1-e.\n\t\u00a0', 'null', '"a"') });
    const property = fc.property(fc.oneof(noise, fc.json()), (text) => {
      const fault = failure(() => placeJson(sourceOfText('x', text)));
      if (fault) expect(() => JSON.parse(text)).toThrow();
      else JSON.parse(text);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

it.each([
  ['test', 'test/a/B.v', true],
  ['./test/', 'test/B.v', true],
  ['test', 'tests/B.v', false],
  ['*.v', 'a/B.v', false],
  ['**/*_old.v', 'X_old.v', true],
  ['a/**/?.{v,vi}', 'a/b/c/D.vi', true],
  ['a+(b).v', 'a+(b).v', true],
  [`${'*a'.repeat(50)}b`, 'a'.repeat(200), false],
])('matches patterns with paths: %#', (pattern, path, expected) => expect(pathMatcher(pattern)(path)).toBe(expected));

it('excludes files with their interfaces and their faults', () => {
  const files = { _CoqProject: '-Q a L -Q b L', 'a/X.v': '', 'a/X.vi': '', 'b/X.v': '', 'b/x y.v': '' };
  const project = loadProject(temporaryFolder(files));
  expect(project.diagnostics).toHaveLength(2);
  expect(applyExclude(project, ['a/X.v', '**/* *'])).toMatchObject({ files: [{ path: 'b/X.v' }], diagnostics: [] });
  expect(applyExclude(project, ['b/x*']).diagnostics).toHaveLength(1);
});

it('expands guides in order, and only inside the project', () => {
  const settings = { guides: ['doc/z.md', 'doc', '../secret.md', 'doc/y.md'], exclude: ['**/draft.md'] };
  const pages = ['secret.md', 'p/doc/a.md', 'p/doc/z.md', 'p/doc/draft.md', 'p/doc/x.png'].map((path) => [path, '']);
  const top = temporaryFolder({ ...Object.fromEntries(pages), 'p/tsqdoc.json': JSON.stringify(settings, null, 1) });
  expect(expandGuides(join(top, 'p'), settings)).toMatchObject({
    paths: ['doc/z.md', 'doc/a.md'],
    diagnostics: [
      { message: expect.stringContaining('outside the project'), location: { line: 5 } },
      { message: expect.stringContaining('matches no Markdown file'), location: { line: 6 } },
    ],
  });
});
