import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { limits } from '../src/source/limits.js';
import { packageFile } from '../src/source/package.js';
import { tsqdoc } from './support/cli.js';
import { temporaryFolder, writeFiles } from './support/folder.js';
import { temporaryProject } from './support/project.js';

const pages = [
  'README.md',
  ...readdirSync(packageFile('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(packageFile(page), 'utf8');
const parse = (page) => new MarkdownIt().parse(read(page), {});
const fences = (page, language) =>
  parse(page)
    .filter(({ type, info }) => type === 'fence' && info === language)
    .map(({ content }) => content);

function copyOfSample() {
  const folder = temporaryFolder();
  cpSync(packageFile('sample-project'), folder, { recursive: true, filter: (path) => !/\.tsqdoc|_site/.test(path) });
  return folder;
}

// After changing an option, run `npx vitest run test/docs.test.ts --update`.
test('the reference of commands is what --help prints', async () => {
  const help = async (...command) =>
    `\`\`\`text\n${(await tsqdoc('.', [...command, '--help'])).stdout.trim()}\n\`\`\`\n`;
  const commands = [
    'build',
    'serve',
    'check',
    'show',
    'search',
    'browse',
    'diff',
    'expand',
    'weave',
    'repl',
    'coqdoc',
    'tex',
    'deps',
    'wc',
  ];
  const sections = await Promise.all(commands.map(async (command) => `## ${command}\n\n${await help(command)}`));
  const text = ['# Commands\n', 'This page is what `--help` prints.\n', await help(), ...sections].join('\n');
  await expect(text).toMatchFileSnapshot(packageFile('docs/commands.md'));
});

test.for(pages)('the links of %s lead somewhere', (page) => {
  const slug = (title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const targets = parse(page)
    .flatMap(({ children }) => children ?? [])
    .map((token) => token.attrGet('href') ?? token.attrGet('src'));
  const dead = targets.filter((target) => {
    if (!target || /^https?:/.test(target)) return false;
    const [path, anchor] = target.split('#');
    const file = path ? join(dirname(page), path) : page;
    return (
      !existsSync(packageFile(file)) ||
      (anchor && ![...read(file).matchAll(/^#+ (.*)/gm)].some(([, title]) => slug(title) === anchor))
    );
  });
  expect(dead).toEqual([]);
});

test('the README lists every page', () => {
  expect(pages.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test('the stated limits are those of the code', () => {
  const { fileBytes, nesting, sentenceSeconds, outputCharacters } = limits;
  for (const stated of [
    `${fileBytes >> 20} MB`,
    `| ${nesting} |`,
    `${sentenceSeconds} s`,
    `${outputCharacters.toLocaleString('en')} characters`,
  ]) {
    expect(read('docs/limits.md')).toContain(stated);
  }
});

test('the Coq examples of the manual build', async () => {
  const examples = ['documenting', 'goals', 'interfaces'].flatMap((name) => fences(`docs/${name}.md`, 'coq'));
  const { checked, diagnostics } = await temporaryProject(
    Object.fromEntries(examples.map((text, at) => [`E${at}.v`, text])),
  ).build();
  expect([checked.length, diagnostics]).toEqual([4, []]);
});

test('the walk-through leads from an empty folder to a site', async () => {
  const page = 'docs/getting-started.md';
  const folder = temporaryFolder();
  const [_CoqProject, code, readme] = ['text', 'coq', 'markdown'].map((language) => fences(page, language)[0]);
  writeFiles(folder, { _CoqProject, 'Double.v': code, 'README.md': readme });
  for (const line of fences(page, 'sh'))
    expect(await tsqdoc(folder, line.trim().split(' ').slice(1))).toMatchObject({ code: 0, stderr: '' });
  for (const site of ['_site', 'public']) {
    const text = (name) => readFileSync(join(folder, site, name), 'utf8');
    expect(text('index.html')).toContain('href="Walk.Double.html#double_plus"');
    expect(text('Walk.Double.html')).toMatch(/>42<[^]*data-state/);
    expect(text('interface/Walk.Double.html')).not.toContain('induction');
  }
});

test("the manual's commands succeed on the sample, and its program prints what its comments say", async () => {
  const folder = copyOfSample();
  const lines = ['documenting', 'interfaces', 'publishing']
    .flatMap((name) => fences(`docs/${name}.md`, 'sh'))
    .join('')
    .split('\n');
  const calls = lines
    .map((line) => line.replace(/#.*/, '').trim().split(/\s+/))
    .filter(([program, command]) => program === 'tsqdoc' && command !== 'serve');
  expect(calls.length).toBeGreaterThan(8);
  // To time a project is to check all of it again.
  const small = temporaryFolder({ 'A.v': 'Definition a := 1.\n' });
  for (const [, ...args] of calls) {
    const cwd = args.some((each) => each.endsWith('-timing')) ? small : folder;
    expect({ args, ...(await tsqdoc(cwd, args)) }).toMatchObject({ code: 0, stderr: '' });
  }

  const [program] = fences('docs/api.md', 'js');
  writeFiles(folder, { 'example.mjs': program });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(packageFile(), join(folder, 'node_modules', 'tsqdoc'), 'junction');
  const { stdout, stderr } = spawnSync(process.execPath, ['example.mjs'], { cwd: folder, encoding: 'utf8' });
  expect({ stdout, stderr }).toEqual({ stdout: program.match(/(?<=\/\/ ).*\n/g).join(''), stderr: '' });
}, 400_000);
