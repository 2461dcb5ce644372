// The inputs of the benchmark, copied from Debian's libcoq-stdpp, libcoq-ext-lib, libcoq-unimath and libcoq-stdlib.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

function installed(...parts) {
  const folder = join(execFileSync('coqc', ['-where']).toString().trim(), ...parts);
  if (!existsSync(folder))
    throw new Error(`${folder} is missing. Install the packages that docs/performance.md names.`);
  return folder;
}

const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => pattern.test(path))
    .sort();

function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** Copies sources into `folder`, with a project file, and gives their paths. */
function copySources(from, folder, mapping) {
  const sources = filesIn(from, /\.v$/);
  for (const path of sources) write(join(folder, 'theories', path), readFileSync(join(from, path)));
  const listed = sources.map((path) => `theories/${path}`);
  write(join(folder, '_CoqProject'), [mapping, ...listed, ''].join('\n'));
  return listed;
}

export const extLib = (folder) => copySources(installed('user-contrib', 'ExtLib'), folder, '-Q theories ExtLib');

export const standardLibrary = (folder) => copySources(installed('theories'), folder, '-R theories Coq');

/** UniMath with its .glob files. Gives the sources' paths. */
export function uniMath(folder) {
  const from = installed('user-contrib', 'UniMath');
  for (const path of filesIn(from, /\.(?:v|glob)$/))
    write(join(folder, 'UniMath', path), readFileSync(join(from, path)));
  write(join(folder, '_CoqProject'), '-Q UniMath UniMath\n');
  return filesIn(folder, /\.v$/);
}

/** Some copies of std++ with its .glob files, each under a logical name of its own. Gives the sources' paths. */
export function stdpp(folder, copies = 1) {
  const from = installed('user-contrib', 'stdpp');
  const names = Array.from({ length: copies }, (_, copy) => (copy === 0 ? 'stdpp' : `stdpp${copy}`));
  for (const name of names) {
    for (const path of filesIn(from, /\.(?:v|glob)$/)) {
      const text = readFileSync(join(from, path), 'utf8');
      write(join(folder, name, path), path.endsWith('.v') ? text : text.replace(/(^F| )stdpp\./gm, `$1${name}.`));
    }
  }
  write(join(folder, '_CoqProject'), names.map((name) => `-Q ${name} ${name}\n`).join(''));
  return filesIn(folder, /\.v$/);
}

/** std++'s longest file, some times over in one file, with its glob data moved to match. */
export function longFile(folder, times) {
  const from = installed('user-contrib', 'stdpp');
  const source = readFileSync(join(from, 'list.v'));
  const [, library, ...entries] = readFileSync(join(from, 'list.glob'), 'utf8').split('\n');
  const moved = (copy) =>
    entries.map((line) =>
      line.replace(/(\d+):(\d+)/, (_, ...ends) =>
        ends
          .slice(0, 2)
          .map((end) => Number(end) + copy * source.length)
          .join(':'),
      ),
    );
  const copies = [...Array(times).keys()];
  write(join(folder, 'list.v'), Buffer.concat(copies.map(() => source)));
  write(join(folder, 'list.glob'), ['DIGEST NO', library, ...copies.flatMap(moved)].join('\n'));
  write(join(folder, '_CoqProject'), '-Q . stdpp\n');
}
