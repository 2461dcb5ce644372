import { dirname, join, resolve } from 'node:path';
import { InputError } from '../source/diagnostic.js';
import { readSource } from '../source/source.js';
import { dunePluginPaths } from './dune-build.js';
import { emptyDescription, siftFlags, type Argument } from './flags.js';
import { compareText, isFile, isInside, relativePath } from './folders.js';
import { foldersBetween, isIdentifier, isLogicalName, libraryUnder } from './names.js';
import { fieldOf, fieldsOf, orderedSet, parseSexps, type Sexp } from './sexp.js';
import type { Description } from './types.js';

/** The stanzas that apply in each folder. */
type Stanzas = Map<string, Sexp[]>;

/**
 * What the `coq.theory` and `rocq.theory` stanzas under `root` describe; undefined if there is none. `duneFiles` and
 * `sources` are those under `root`. The theories that a stanza depends on are among these, or else installed.
 */
export function describeDune(
  root: string,
  duneFiles: readonly string[],
  sources: readonly string[],
): Description | undefined {
  const stanzas: Stanzas = new Map();
  for (const file of duneFiles) addStanzas(stanzas, dirname(file), readStanzas(root, file, new Set()));
  const description = emptyDescription();
  for (const folder of [...stanzas.keys()].sort(compareText)) {
    if (!isBuilt(stanzas, root, folder)) continue;
    const stanza = stanzas.get(folder)!.find(({ items }) => /^(?:coq|rocq)\.theory$/.test(items?.[0]?.text ?? ''));
    if (stanza) addTheory(description, stanza, folder, { root, stanzas, sources });
  }
  const withLibrary = [...stanzas].filter(([, own]) => fieldOf(own, 'library')).map(([folder]) => folder);
  description.pluginPaths.push(...dunePluginPaths(withLibrary.sort(compareText)));
  return description.loadPaths.length > 0 ? description : undefined;
}

/** With each `(include file)` replaced by that file's stanzas. */
function readStanzas(root: string, file: string, seen: Set<string>): Sexp[] {
  if (seen.has(file) || !isInside(root, file) || !isFile(file)) return [];
  seen.add(file);
  const source = readSource(file, relativePath(root, file));
  // Such a file is an OCaml program that prints its stanzas; other files may be for parts that are not Coq's.
  if (source.text.startsWith('(* -*- tuareg -*- *)') || !/coq|rocq|include|dirs/.test(source.text)) return [];
  return parseSexps(source).flatMap((stanza) => {
    const [included] = fieldOf([stanza], 'include') ?? [];
    return included ? readStanzas(root, resolve(dirname(file), included.text), seen) : stanza;
  });
}

function addStanzas(stanzas: Stanzas, folder: string, added: readonly Sexp[]): void {
  stanzas.set(folder, [...(stanzas.get(folder) ?? []), ...added]);
  for (const [name, ...inner] of fieldsOf(added, 'subdir')) {
    if (name) addStanzas(stanzas, resolve(folder, name.text), inner);
  }
}

/** The folders from `root` down to `folder`, both included. */
function lineage(root: string, folder: string): string[] {
  const folders = [root];
  for (const name of foldersBetween(root, folder)) folders.push(join(folders.at(-1)!, name));
  return folders;
}

/** Dune passes over folders that start with `_`, and those that `dirs` or `data_only_dirs` rule out by name. */
function isBuilt(stanzas: Stanzas, root: string, folder: string): boolean {
  if (!isInside(root, folder)) return false;
  const parents = lineage(root, folder);
  return foldersBetween(root, folder).every((name, depth) => {
    const own = stanzas.get(parents[depth]!) ?? [];
    const dirs = fieldOf(own, 'dirs');
    const standard = name.startsWith('_') || !dirs?.[0] ? [] : [{ ...dirs[0], text: name }];
    const has = (set: Argument[]): boolean => set.some(({ text }) => text === name || text === '*');
    if (has(fieldOf(own, 'data_only_dirs') ?? [])) return false;
    return dirs ? has(orderedSet(dirs, standard)) : !name.startsWith('_');
  });
}

/** What `:standard` stands for in `flags`: each `env` on the way down may change it, for the default profile. */
function standardFlags(stanzas: Stanzas, root: string, folder: string): Argument[] {
  return lineage(root, folder).reduce<Argument[]>((flags, at) => {
    const profile = fieldOf(fieldOf(stanzas.get(at) ?? [], 'env') ?? [], 'dev', '_');
    const own = fieldOf(fieldOf(profile ?? [], 'coq', 'rocq') ?? [], 'flags');
    return own ? orderedSet(own, flags) : flags;
  }, []);
}

function addTheory(
  description: Description,
  stanza: Sexp,
  folder: string,
  { root, stanzas, sources }: { root: string; stanzas: Stanzas; sources: readonly string[] },
): void {
  const fields = stanza.items!;
  const [name] = fieldOf(fields, 'name') ?? [];
  if (!name?.text || !isLogicalName(name.text)) {
    throw new InputError('A theory needs a logical name, as in "(name MyLib)".', (name ?? stanza).location());
  }
  description.loadPaths.push({ flag: 'R', directory: folder, prefix: name.text });

  const modes = lineage(root, folder).map((at) => fieldOf(stanzas.get(at) ?? [], 'include_subdirs')?.[0]?.text);
  const takesSubfolders = (modes.findLast(Boolean) ?? 'no') !== 'no';
  const owns = (at: string): boolean =>
    at === folder ||
    (takesSubfolders &&
      isInside(folder, at) &&
      foldersBetween(folder, at).every(isIdentifier) &&
      isBuilt(stanzas, root, at));
  const present = sources
    .filter((file) => owns(dirname(file)))
    .map((file) => ({ ...name, text: libraryUnder({ flag: 'R', directory: folder, prefix: '' }, file), file }));
  const files = new Map(present.toReversed().map(({ text, file }) => [text, file]));

  const flagsOf = (field: Sexp[] | undefined, standard: Argument[]): Argument[] =>
    // Dune expands variables such as `%{project_root}` to places in its own build folder; these are their sources.
    (field ? orderedSet(field, standard) : standard).map((flag) => ({
      ...flag,
      text: flag.text.replace(/%\{(?:project|workspace)_root\}/g, () => root),
    }));
  const common = flagsOf(fieldOf(fields, 'flags'), standardFlags(stanzas, root, folder));
  const commonFlags = siftFlags(common, folder, description);
  const modules = fieldOf(fields, 'modules');
  for (const { text, location } of modules ? orderedSet(modules, present) : present) {
    const own = fieldOf(fieldOf(fields, 'modules_flags') ?? [], text);
    description.entries.push({
      path: files.get(text) ?? `${join(folder, ...text.split('.'))}.v`,
      flags: own ? siftFlags(flagsOf(own, common), folder, description) : commonFlags,
      location,
    });
  }
}
