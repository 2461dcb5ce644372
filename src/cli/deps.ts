import { writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { findInstallation } from '../checker/native/installation.js';
import { defaultLoadPaths, hasVio } from '../checker/native/versions.js';
import { findDependencies } from '../project/deps/find.js';
import { formatGraph, formatRules, formatUnitsAsJson, pluginStyles, sortUnits } from '../project/deps/format.js';
import { readProjectFile } from '../project/describe.js';
import { emptyDescription } from '../project/flags.js';
import { isInside, relativePath } from '../project/folders.js';
import { findProjectRoot, loadProject } from '../project/load.js';
import type { Description } from '../project/types.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { addLoadPathOptions, collect, createCommand, parseArguments, type LoadPathOptions } from './options.js';
import { exitCodeOf, printDiagnostics } from './print.js';

interface Options extends LoadPathOptions {
  f?: string;
  m?: string[];
  w?: string;
  sort?: boolean;
  boot?: boolean;
  vos?: boolean;
  noglob?: boolean;
  coqlib?: string;
  excludeDir?: string[];
  dyndep: (typeof pluginStyles)[number];
  dumpgraph?: string;
  dumpgraphbox?: string;
  json?: boolean;
}

function depsCommand(): Command {
  const description = 'Print what each file depends on, as coqdep does. Long options also work with one hyphen.';
  return addLoadPathOptions(createCommand('deps', '[options] [files...]', description))
    .argument('[files...]', 'sources or folders; by default, the files of the project')
    .option('-f <file>', 'read load paths and files from a project file')
    .option('--sort', 'print the files, each after those that it requires')
    .option('--boot', 'take no installed library for granted')
    .option('--coqlib <dir>', "the folder of Coq's own libraries")
    .option('--exclude-dir <name>', 'do not search folders of this name', collect)
    .option('--vos', 'also print rules for .vos and .vok files')
    .option('--noglob', 'leave .glob files out of the targets')
    .option('--noinit', 'has no effect, as in coqdep')
    .addOption(new Option('--dyndep <style>', 'which files of a plugin to name').choices(pluginStyles).default('both'))
    .option('-m <META>', 'find plugins through this META.package file', collect)
    .option('-w <warnings>', 'none or -all hides the warnings; +all or +module-not-found makes them errors')
    .option('--dumpgraph <file>', 'also write the graph for Graphviz')
    .option('--dumpgraphbox <file>', 'the same, with a box around each folder')
    .option('--json', 'print JSON');
}

export async function main(args: string[]): Promise<number> {
  const command = depsCommand();
  const isLong = (flag: string): boolean => flag === '--help' || command.options.some(({ long }) => long === flag);
  const respelled = args.map((arg) => (arg === '-no-glob' ? '--noglob' : isLong(`-${arg}`) ? `-${arg}` : arg));
  const { options, operands } = parseArguments<Options>(command, respelled);
  const folder = process.cwd();
  const described = describe(folder, options, operands);
  const diagnostics = [...described.diagnostics];
  const warn = (message: string) => diagnostics.push({ severity: 'warning', message });
  const coq = await findInstallation(undefined, warn);
  const { coqlib } = options;
  const chosen =
    coqlib === undefined ? undefined : defaultLoadPaths(coq?.version ?? '8', resolve(coqlib), homedir(), process.env);

  const found = findDependencies([...described.entries.map(({ path }) => path), ...operands], {
    folder,
    loadPaths: [...described.loadPaths, ...options.loadPaths],
    pluginPaths: [...described.pluginPaths, ...options.pluginPaths],
    metaFiles: options.m?.map((file) => resolve(file)),
    installed: options.boot ? [] : (chosen ?? coq?.installed),
    excludedFolders: options.excludeDir,
    transitive: options.sort,
  });

  // make takes two spellings of a path for two files, so what was given in full is printed in full.
  const inFull = [...args, dirname(options.f ?? '')].filter((arg) => isAbsolute(arg)).map((arg) => resolve(arg));
  const show = (path: string): string =>
    inFull.some((given) => isInside(given, path) || given === `${path}.v`) ? path : relativePath(folder, path) || '.';
  const { order, cycles } = sortUnits(found.units);
  for (const cycle of cycles) {
    const names = [...cycle, cycle[0]!].map(({ sources }) => show(sources[0]!));
    warn(`These files require one another in a circle: ${names.join(' -> ')}. Remove one of the Requires.`);
  }
  if (options.dumpgraph) writeFileSync(options.dumpgraph, formatGraph(found.units, show));
  if (options.dumpgraphbox) writeFileSync(options.dumpgraphbox, formatGraph(found.units, show, { boxes: true }));

  const rules = { glob: !options.noglob, vio: coq && hasVio(coq.version), vos: options.vos, plugins: options.dyndep };
  if (options.json) process.stdout.write(formatUnitsAsJson(options.sort ? order : found.units, show));
  else if (!options.sort) process.stdout.write(formatRules(found.units, show, rules));
  else process.stdout.write(`${order.flatMap(({ sources }) => sources.map(show)).join(' ')}\n`);

  const shown = applyWarningFlags([...diagnostics, ...found.diagnostics], options.w);
  printDiagnostics(shown);
  return exitCodeOf(shown);
}

/** What `-f` says; or else what the project here says, where the command line leaves it open. */
function describe(folder: string, options: Options, operands: readonly string[]): Description {
  if (options.f !== undefined) {
    const described = readProjectFile(folder, resolve(options.f));
    if (described.entries.length > 0 || operands.length > 0) return described;
  }
  const root = findProjectRoot(folder);
  if (operands.length > 0 && (options.loadPaths.length > 0 || !root)) return emptyDescription();
  const project = loadProject(options.f ?? (operands.length > 0 ? root! : folder), options);
  const entries = project.files.map(({ path, flags }) => ({ path: resolve(project.root, path), flags }));
  return { ...project, flags: [], ...(operands.length > 0 ? { entries: [], diagnostics: [] } : { entries }) };
}

function applyWarningFlags(diagnostics: Diagnostic[], flags = ''): Diagnostic[] {
  const setting = flags.split(',').findLast((flag) => /^(?:none|[+-]?(?:all|default|module-not-found))$/.test(flag));
  if (setting?.startsWith('+')) return diagnostics.map((diagnostic) => ({ ...diagnostic, severity: 'error' }));
  const hides = setting === 'none' || setting?.startsWith('-');
  return hides ? diagnostics.filter(({ severity }) => severity === 'error') : diagnostics;
}
