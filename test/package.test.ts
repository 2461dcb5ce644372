// The package as a user gets it: packed from a copy of the tree, and unpacked beside only what it declares.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, realpathSync, renameSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { packageFile } from '../src/source/package.js';
import { lacksEmbeddedCoq } from './support/checker.js';
import { temporaryFolder } from './support/folder.js';
import { lacksProgram } from './support/tools.js';

function run(cwd, program, ...args) {
  const shell = program === 'npm' && process.platform === 'win32';
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: 'utf8', shell });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

function link(from, to) {
  mkdirSync(dirname(to), { recursive: true });
  symlinkSync(realpathSync(from), to, 'junction');
}

/** Packing builds anew, which in the checkout would take dist/ away from the other tests. */
function pack() {
  const tree = temporaryFolder();
  for (const name of readdirSync(packageFile()).filter((name) => !/^(\.|_site$|dist$|node_modules$)/.test(name))) {
    cpSync(packageFile(name), join(tree, name), { recursive: true });
  }
  link(packageFile('node_modules'), join(tree, 'node_modules'));
  const [{ filename, files }] = JSON.parse(run(tree, 'npm', 'pack', '--json', '--offline', '--ignore-scripts=false'));
  return { tarball: join(tree, filename), paths: files.map(({ path }) => path) };
}

function install(tarball, project) {
  const installed = join(project, 'node_modules', 'tsqdoc');
  run(project, 'tar', '-xzf', tarball);
  const manifest = JSON.parse(readFileSync(join(project, 'package', 'package.json'), 'utf8'));
  for (const name of Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies })) {
    link(packageFile('node_modules', name), join(project, 'node_modules', name));
  }
  renameSync(join(project, 'package'), installed);
  return join(installed, manifest.bin.tsqdoc);
}

test.skipIf(lacksProgram('npm') || lacksProgram('tar') || lacksEmbeddedCoq())(
  'the package builds a site, its types compile by themselves, and it holds nothing else',
  () => {
    const { tarball, paths } = pack();
    expect([...new Set(paths.map((path) => path.split('/')[0]))].sort().join(' ')).toBe(
      'LICENSE README.md dist docs package.json templates themes tsqdoc.schema.json',
    );

    const project = temporaryFolder({
      'One.v': '(*| Here $x^2$ is *one*. |*)\nDefinition one := 1.\nCompute one + 41.\n',
      'use.mts': readFileSync(packageFile('docs/api.md'), 'utf8').match(/```js\n(.*?)```/s)[1],
    });
    const command = install(tarball, project);
    run(project, process.execPath, command, '--checker', 'embedded');
    const page = readFileSync(join(project, '_site', 'One.html'), 'utf8');
    expect(page).toContain('class="katex"');
    expect(page).toContain('>42<');
    run(project, process.execPath, command, '--checker', 'embedded', '--format', 'latex');

    const tsc = packageFile('node_modules', 'typescript', 'bin', 'tsc');
    const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--listFiles'];
    const loaded = run(project, process.execPath, tsc, ...flags, 'use.mts');
    expect(paths.filter((path) => path.endsWith('.d.ts') && !loaded.includes(`tsqdoc/${path}`))).toEqual([]);
  },
  400_000,
);
