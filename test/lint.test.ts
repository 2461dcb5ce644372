import { fileURLToPath } from 'node:url';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint({ cwd: fileURLToPath(new URL('..', import.meta.url)) });

test.for([
  ['src/syntax/proofs.ts', './outline.js', ['own/no-import-cycle']],
  ['src/syntax/outline.ts', './proofs.js', []],
  ['src/store/new.ts', '../render/types.js', ['@typescript-eslint/no-restricted-imports']],
])('in %s, the linter judges an import of types from %s', async ([filePath, imported, rules]) => {
  const [{ messages }] = await eslint.lintText(`export type { Any } from '${imported}';\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(rules);
});
