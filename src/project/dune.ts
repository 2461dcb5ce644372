import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../source/diagnostic.js';
import { groupBy } from '../source/group.js';
import { orUndefined } from '../source/read.js';
import { memoise } from '../source/memoise.js';
import { placeOf } from './dune/generated.js';
import { invocationsOf, loadPathFor } from './dune/invocation.js';
import { modulesOf, sourcesOf, withoutShared, type Stock } from './dune/modules.js';
import { mentionedIn, namesInFile, withoutIdleVendored } from './dune/needs.js';
import { pluginPathsOf } from './dune/plugins.js';
import { createRules } from './dune/rules.js';
import {
  dependenciesOf,
  theoryNamed,
  withDistinctExtractions,
  withoutNamesakes,
  withoutRedefinitions,
} from './dune/scopes.js';
import { fieldOf } from './dune/sexp.js';
import { theoriesIn } from './dune/theories.js';
import { readTree, type Tree } from './dune/tree.js';
import type { Module, Reading, Theory } from './dune/types.js';
import { readWorkspace } from './dune/workspace.js';
import { emptyDescription } from './flags.js';
import { compareText, findFiles, isFile, isForeignFolder, isInside } from './folders.js';
import { standardRoots } from './names.js';
import { requiredByFlags } from './requirements.js';
import type { Description, Entry, Invocation, LoadPath } from './types.js';

/**
 * What dune's stanzas for Coq and Rocq describe under `root`; undefined if there is none. `duneFiles` and `sources` are
 * those under `root`.
 */
export function describeDune(
  root: string,
  duneFiles: readonly string[],
  sources: readonly string[],
): Description | undefined {
  if (duneFiles.length === 0) return undefined;
  const reading: Reading = { root, workspace: readWorkspace(root), diagnostics: [] };
  const description: Description = { ...emptyDescription(), buildCommand: 'dune build' };
  description.diagnostics = reading.diagnostics;
  const { tree, theories } = readTheories(reading, [...duneFiles, ...sources].map(dirname));
  const own = theories.filter(({ folder }) => isInside(root, folder.path));
  // The stanzas may be in a file that could not be read. The warning about that is then all that there is to say.
  if (own.length === 0) return reading.diagnostics.length > 0 && usesCoq(root) ? description : undefined;

  const stock: Stock = { tree, rules: createRules(reading, tree), sources: groupBy(sources, dirname) };
  const needs = memoise((theory: Theory) => dependenciesOf(reading, theory, theories));
  const listed = own.flatMap((theory) => modulesOf(reading, theory, stock));
  const modules = withoutNamesakes(reading, withoutShared(reading, listed), needs);
  const byTheory = groupBy(modules, ({ theory }) => theory);

  // These two report faults, so they are not asked about a vendored file that nothing needs.
  const place = memoise(({ path }: Module) => placeOf(reading, stock.rules, path));
  const invocations = memoise((theory: Theory) =>
    invocationsOf(reading, stock.rules, { theory, needs: needs(theory), modules: byTheory.get(theory)! }, description),
  );
  const invocation = (module: Module): Invocation => invocations(module.theory).get(module)!;
  const wanted = withoutIdleVendored(modules, (module) => {
    const { flags, workingFolder = root } = invocation(module);
    return [...requiredByFlags(flags), ...namesInFile(module, place(module) ?? module.path, workingFolder)];
  });

  description.entries = wanted.flatMap((module): Entry[] => {
    const { path, name } = module;
    const entry = { path, ...invocation(module), location: name.location };
    const at = place(module);
    return at === undefined ? [] : [at === path ? entry : { ...entry, generatedAt: at }];
  });
  reportUnlistedTargets(reading, stock, listed, description.entries);
  if (description.entries.length === 0) throw nothingToCheck(reading, own[0]!);

  const used = new Set(wanted.flatMap(({ theory }) => [...needs(theory), theory]));
  description.loadPaths.push(...loadPathsOf(reading, [...used]));
  description.pluginPaths.push(...pluginPathsOf(reading.workspace, tree, [...used]));
  return description;
}

/** The rest of a larger workspace is read only if a theory that is named may be there. */
function readTheories(reading: Reading, folders: readonly string[]): { tree: Tree; theories: Theory[] } {
  const { root, workspace } = reading;
  const read = (paths: readonly string[]): { tree: Tree; theories: Theory[] } => {
    const tree = readTree(reading, paths);
    const found = [...tree.values()].flatMap((folder) => theoriesIn(reading, folder));
    return { tree, theories: withDistinctExtractions(reading, withoutRedefinitions(reading, found)) };
  };
  const near = read(folders);
  const namesOthers = (theory: Theory): boolean =>
    (fieldOf(theory.fields, 'theories') ?? []).some(
      ({ text }) => !standardRoots.includes(text) && !theoryNamed(text, theory, near.theories),
    );
  if (workspace.root === root || !near.theories.some(namesOthers)) return near;
  const others = findFiles(workspace.root, {
    wants: (name) => name === 'dune',
    enters: (name) => !isForeignFolder(name),
  });
  return read([...folders, ...others.map(dirname)]);
}

const usesCoq = (root: string): boolean =>
  /\(\s*using\s+(?:coq|rocq)\b/.test(orUndefined(() => readFileSync(join(root, 'dune-project'), 'utf8')) ?? '');

/** A rule's target that no stanza lists is still missed if a file requires or loads it. */
function reportUnlistedTargets(reading: Reading, stock: Stock, listed: Module[], entries: readonly Entry[]): void {
  const paths = new Set(listed.map(({ path }) => path));
  const targets = [...new Set(listed.map(({ theory }) => theory))]
    .flatMap((theory) => sourcesOf(reading, theory, stock))
    .filter((path) => !paths.has(path) && !isFile(path));
  const places = entries.map(({ path, generatedAt }) => generatedAt ?? path);
  for (const path of mentionedIn(places, targets)) placeOf(reading, stock.rules, path);
}

function nothingToCheck({ diagnostics }: Reading, { name }: Theory): InputError {
  const fault = diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics[0];
  if (fault) return new InputError(fault.message, fault.location);
  return new InputError(`There is no .v file in ${name.text}, nor in any other theory. Add one.`, name.location());
}

/** A later load path takes a folder over, so an outer folder comes first, and an extraction before a theory. */
function loadPathsOf(reading: Reading, theories: readonly Theory[]): LoadPath[] {
  return theories
    .toSorted((a, b) => compareText(a.folder.path, b.folder.path) || Number(b.isExtraction) - Number(a.isExtraction))
    .map((theory) => loadPathFor(reading, theory, isInside(reading.root, theory.folder.path) ? 'R' : 'Q'));
}
