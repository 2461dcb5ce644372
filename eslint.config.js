import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noImportCycle } from './scripts/no-import-cycle.js';

// The stages in order. Each imports only from those before it.
const stages = [
  'source',
  'pretty',
  'patterns',
  'search',
  'syntax',
  'project',
  'store',
  'checker',
  'links',
  'interfaces',
  'answers',
  'document',
  'summary',
  'render',
  'snippets',
  'checking',
  'pipeline',
  'commands',
];

const clientTypesOnly = {
  regex: '^(\\.\\./)+client/',
  allowTypeImports: true,
  message: 'Share only types with the client.',
};
const forbid = (files, patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});
const later = (folders) => ({
  regex: `^(\\.\\./)+(${folders.join('|')})/`,
  message: 'A folder imports only from earlier stages: see docs/architecture.md.',
});

export default tseslint.config(
  { ignores: ['dist', '**/_site', '**/.tsqdoc'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      // With noUncheckedIndexedAccess, `!` marks an index that is known to be in range.
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
  { files: ['test/**', 'bench/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/cli/**'],
    rules: {
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        ...['argv', 'exit', 'exitCode', 'stdout', 'stderr'].map((property) => ({ object: 'process', property })),
      ],
    },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { own: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: { 'own/no-import-cycle': 'error' },
  },
  ...stages.map((stage, index) =>
    forbid([`src/${stage}/**`], [later([...stages.slice(index + 1), 'cli']), clientTypesOnly]),
  ),
  forbid(['src/index.ts'], [{ regex: '^\\./(cli|client)/', message: 'The API stands below the command line.' }]),
  forbid(['src/cli/**'], [clientTypesOnly]),
  forbid(
    ['src/client/**'],
    [
      {
        regex: '^\\.\\./(?!pretty/|patterns/|search/)',
        allowTypeImports: true,
        message: 'The client shares only types, pretty/, patterns/ and search/.',
      },
    ],
  ),
);
