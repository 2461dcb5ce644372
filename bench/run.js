// Times tsqdoc beside Coq's own tools, and prints the median ratios. See docs/performance.md.
//
//     npm run bench [-- GROUP...]        groups: start, render, build, large, scale, installed, patterns, browser
import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { measureBrowser } from './browser.js';
import { extLib, longFile, standardLibrary, stdpp, uniMath } from './fixtures.js';
import { timePreview } from './preview.js';

const main = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'tsqdoc-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** The wall-clock seconds that a command takes. It must succeed. */
function time(cwd, program, ...args) {
  const started = performance.now();
  const { status, stderr, error } = spawnSync(program, args, {
    cwd,
    stdio: ['ignore', 'ignore', 'pipe'],
    maxBuffer: 1 << 28,
  });
  if (status !== 0)
    throw new Error(`${program} ${args.slice(0, 4).join(' ')} failed: ${error ?? stderr.toString().slice(-2000)}`);
  return (performance.now() - started) / 1000;
}

const tsqdoc = (cwd, ...args) => time(cwd, process.execPath, main, ...args);
const memoryFile = join(scratch, 'memory');
const memoryProbe = `import fs from 'node:fs'; process.on('exit', () => fs.writeFileSync(${JSON.stringify(memoryFile)}, String(process.resourceUsage().maxRSS)))`;

/** The same, with the peak memory of the process and all its threads. */
function measured(cwd, ...args) {
  const probe = `data:text/javascript,${encodeURIComponent(memoryProbe)}`;
  const seconds = time(cwd, process.execPath, '--import', probe, main, ...args);
  return { seconds, megabytes: Math.round(readFileSync(memoryFile, 'utf8') / 1024) };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function empty(folder, ...names) {
  for (const name of names) {
    rmSync(join(folder, name), { recursive: true, force: true });
    mkdirSync(join(folder, name));
  }
}

/** Each round gives seconds by name. Each row is a label, the name of ours, and the name of what it is held against. */
async function compare(count, round, rows) {
  const rounds = [];
  while (rounds.length < count) rounds.push(await round());
  for (const [label, ours, theirs] of rows) {
    const ratio = median(rounds.map((times) => times[ours] / times[theirs]));
    const seconds = [ours, theirs].map((name) => `${median(rounds.map((times) => times[name])).toFixed(3)} s`);
    console.log(`${ratio.toFixed(3).padStart(7)}  ${label} (${seconds.join(' against ')}, ${count} rounds)`);
  }
  return rounds;
}

const noCheck = ['build', '--no-check', '--view', 'full'];

const groups = {
  async start() {
    const round = () => ({ ours: tsqdoc(scratch, '--version'), node: time(scratch, process.execPath, '-e', '0') });
    await compare(21, round, [['--version / node -e 0', 'ours', 'node']]);
  },

  async render() {
    const folder = join(scratch, 'render');
    const flags = ['--html', '--toc', '-Q', 'stdpp', 'stdpp', ...stdpp(folder)];
    const round = () => {
      empty(folder, 'theirs', 'ours', '_site', '.tsqdoc');
      return {
        coqdoc: time(folder, 'coqdoc', '-d', 'theirs', ...flags),
        asCoqdoc: tsqdoc(folder, '-d', 'ours', ...flags),
        built: tsqdoc(folder, ...noCheck),
      };
    };
    await compare(7, round, [
      ["coqdoc's command line on std++ / coqdoc", 'asCoqdoc', 'coqdoc'],
      ['build --no-check --view full on std++ / coqdoc', 'built', 'coqdoc'],
    ]);
    const megabytes = (site, pattern) => {
      const sizes = readdirSync(join(folder, site))
        .filter((name) => pattern.test(name))
        .map((name) => statSync(join(folder, site, name)).size);
      return `${(sizes.reduce((sum, size) => sum + size) / 1e6).toFixed(1)} MB`;
    };
    for (const [label, pattern] of [
      ['all HTML', /\.html$/],
      ['the list page', /^stdpp\.list\.html$/],
    ]) {
      console.log(`         ${label}: ${megabytes('_site', pattern)} against coqdoc's ${megabytes('theirs', pattern)}`);
    }
  },

  async build() {
    const round = async () => {
      const [ours, theirs] = ['ours', 'theirs'].map((name) => join(scratch, name));
      empty(scratch, 'ours', 'theirs');
      extLib(ours);
      extLib(theirs);
      time(theirs, 'coq_makefile', '-f', '_CoqProject', '-o', 'Makefile');
      const build = (...flags) => tsqdoc(ours, 'build', '--checker', 'native', '-j', '2', ...flags);
      const times = { make: time(theirs, 'make', '-j2', 'html'), noGoals: build('--no-goals') };
      empty(ours, '_site', '.tsqdoc');
      Object.assign(times, { goals: build(), unchanged: build() });
      // It moves all the code, and has a name to link.
      const edited = join(ours, 'theories', 'Data', 'List.v');
      writeFileSync(edited, `(** One more remark, on [Foldable_list]. *)\n${readFileSync(edited, 'utf8')}`);
      times.comment = build();
      // More of the library's files rest on this one than on any other that has a proof.
      const edit = { path: 'theories/Core/RelDec.v', page: 'ExtLib.Core.RelDec.html' };
      return { ...times, proof: await timePreview(main, ours, edit, ['--checker', 'native', '-j', '2']) };
    };
    await compare(3, round, [
      ['cold build --no-goals of ExtLib / make -j2 html', 'noGoals', 'make'],
      ['cold build with goals of ExtLib / make -j2 html', 'goals', 'make'],
      ['rebuild with no change / cold build with goals', 'unchanged', 'goals'],
      ['rebuild after a comment / cold build with goals', 'comment', 'goals'],
      ['serve, until an edited proof is on its page / cold build with goals', 'proof', 'goals'],
    ]);
  },

  async large() {
    const folder = join(scratch, 'large');
    const round = () => {
      empty(scratch, 'large');
      const flags = ['--html', '--toc', '-Q', 'UniMath', 'UniMath', ...uniMath(folder)];
      empty(folder, 'theirs');
      const coqdoc = time(folder, 'coqdoc', '-d', 'theirs', ...flags);
      const { seconds: cold, megabytes } = measured(folder, 'build', '--no-check');
      const edit = (name, ...steps) => {
        appendFileSync(join(folder, 'UniMath', 'Algebra', 'Monoids.v'), `\nDefinition ${name} := nat.\n`);
        for (const step of steps) time(folder, ...step);
        return tsqdoc(folder, 'build', '--no-check');
      };
      const logic = ['-noinit', '-indices-matter', '-type-in-type', '-w', 'none'];
      const compile = ['coqc', ...logic, '-Q', 'UniMath/Algebra', 'UniMath.Algebra', 'UniMath/Algebra/Monoids.v'];
      return { coqdoc, cold, megabytes, compiled: edit('one_more', compile), edited: edit('and_another') };
    };
    const rounds = await compare(3, round, [
      ['build --no-check on UniMath, both views / coqdoc', 'cold', 'coqdoc'],
      ['the same after a definition is added and its file compiled / its cold build', 'compiled', 'cold'],
      ['the same if the file is not compiled / its cold build', 'edited', 'cold'],
    ]);
    console.log(`         peak memory of the cold build: ${median(rounds.map(({ megabytes }) => megabytes))} MB`);
  },

  async scale() {
    for (const [label, make] of [
      ['copies of std++', stdpp],
      ['times as long a file', longFile],
    ]) {
      const [one, ten] = [1, 10].map((size) => {
        const folder = join(scratch, `${make.name}-${size}`);
        make(folder, size);
        return () => {
          empty(folder, '_site', '.tsqdoc');
          return measured(folder, 'build', '--no-check');
        };
      });
      const round = () => {
        const [small, large] = [one(), ten()];
        return { one: small.seconds, ten: large.seconds, megabytes: large.megabytes };
      };
      const rounds = await compare(3, round, [[`ten ${label} / one, with --no-check`, 'ten', 'one']]);
      console.log(`         peak memory for ten: ${median(rounds.map(({ megabytes }) => megabytes))} MB`);
    }
  },

  async installed() {
    const folder = join(scratch, 'installed');
    stdpp(folder);
    const browse = () => tsqdoc(folder, 'browse', 'stdpp', '-d', 'browsed', '--cache-dir', 'browsing');
    const round = () => {
      empty(folder, 'browsed', 'browsing', '.tsqdoc');
      return { checked: tsqdoc(folder, 'check'), first: browse(), again: browse() };
    };
    await compare(1, round, [
      ['browse of std++ to a folder / checking it from source', 'first', 'checked'],
      ['the same again / the first time', 'again', 'first'],
    ]);
  },

  async patterns() {
    const folder = join(scratch, 'patterns');
    empty(scratch, 'patterns');
    tsqdoc(folder, 'browse', 'Coq', '-d', 'site', '--cache-dir', 'cache');
    const queries = ['length (_ ++ _)', '?x + 0 = ?x', '_ -> rev _ = _', '(_ * _)%Z "comm"', 'fold_right map'];
    console.log(
      '         patterns on the standard library, in ms:',
      await measureBrowser(join(folder, 'site', 'toc.html'), { queries, runs: 1 }),
    );
  },

  async browser() {
    const [pages, names] = ['pages', 'names'].map((name) => join(scratch, name));
    stdpp(pages);
    standardLibrary(names);
    for (const folder of [pages, names]) tsqdoc(folder, ...noCheck);
    console.log("         std++'s list page, in ms:", await measureBrowser(join(pages, '_site', 'stdpp.list.html')));
    console.log(
      "         the standard library's contents page, in ms:",
      await measureBrowser(join(names, '_site', 'toc.html')),
    );
  },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(groups);
const unknown = chosen.find((name) => !Object.hasOwn(groups, name));
if (unknown) throw new Error(`There is no group "${unknown}". The groups are ${Object.keys(groups).join(', ')}.`);
console.log(`Node.js ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const name of chosen) await groups[name]();
