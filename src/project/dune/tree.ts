import { basename, dirname, join, relative, resolve } from 'node:path';
import { orUndefined } from '../../source/read.js';
import { readSource } from '../../source/source.js';
import { compareText, isFile, isInside, relativePath } from '../folders.js';
import { selects } from './globs.js';
import { buildFirst, report } from './report.js';
import { fieldOf, fieldsOf, headOf, parseSexps, type Sexp } from './sexp.js';
import type { Folder, Reading } from './types.js';
import { builtPath, holdsFile } from './workspace.js';

/** The folders that dune builds, by path, with each before those in it. */
export type Tree = ReadonlyMap<string, Folder>;

/** Reads the dune files in `paths`, in the folders above them up to the workspace's root, and in their `subdir`s. */
export function readTree(reading: Reading, paths: Iterable<string>): Tree {
  const { root, workspace } = reading;
  const wanted = new Set(paths);
  const known = new Map<string, Folder | undefined>();
  /** The stanzas that a folder gets from a `subdir` above it. */
  const handedDown = new Map<string, Sexp[]>();

  function folderAt(path: string): Folder | undefined {
    if (!known.has(path)) known.set(path, isInside(workspace.root, path) ? readFolder(path) : undefined);
    return known.get(path);
  }

  function readFolder(path: string): Folder | undefined {
    const above = path === workspace.root ? undefined : folderAt(dirname(path));
    // What tsqdoc is asked about is read whatever the folders above say of it.
    const status = isInside(path, root) ? 'normal' : above && statusOf(above, basename(path));
    if (!status) return undefined;
    const parent = isFile(join(path, 'dune-project')) ? undefined : above;
    const own = readDuneFile(reading, join(path, 'dune'));
    const stanzas = withIncludes(
      reading,
      [...(handedDown.get(path) ?? []), ...own],
      path,
      new Set([join(path, 'dune')]),
    );
    for (const [name, ...inner] of fieldsOf(stanzas, 'subdir')) {
      const below = resolve(path, name?.text ?? '.');
      if (below === path) stanzas.push(...inner);
      handedDown.set(below, [...(handedDown.get(below) ?? []), ...inner]);
      wanted.add(below);
    }
    return { path, stanzas, parent, scope: parent?.scope ?? path, vendored: status === 'vendored' };
  }

  for (const path of wanted) folderAt(path);
  const folders = [...known.values()].flatMap((folder) => folder ?? []).sort((a, b) => compareText(a.path, b.path));
  return new Map(folders.map((folder) => [folder.path, folder]));
}

/** How dune treats a subfolder; undefined if it builds nothing there. */
function statusOf({ stanzas, vendored }: Folder, name: string): 'normal' | 'vendored' | undefined {
  const isAmong = (...fields: string[]): boolean =>
    fieldsOf(stanzas, ...fields).some((field) => selects(field, name, false));
  if (isAmong('data_only_dirs', 'ignored_subdirs')) return undefined;
  if (isAmong('vendored_dirs')) return 'vendored';
  const dirs = fieldOf(stanzas, 'dirs');
  const isStandard = !/^[._]/.test(name);
  if (!(dirs ? selects(dirs, name, isStandard) : isStandard)) return undefined;
  return vendored ? 'vendored' : 'normal';
}

function readDuneFile(reading: Reading, file: string): Sexp[] {
  if (!isFile(file)) return [];
  const source = readSource(file, relativePath(reading.root, file));
  const concernsCoq = /coq|rocq|include|dirs/.test(source.text);
  if (!source.text.startsWith('(* -*- tuareg -*- *)')) {
    // A fault in a part of the project that is not Coq's is for dune to report.
    return concernsCoq ? parseSexps(source) : (orUndefined(() => parseSexps(source)) ?? []);
  }
  // Such a file is an OCaml program, and dune keeps the stanzas that it printed.
  const { root, buildFolder, context } = reading.workspace;
  const printed = join(buildFolder, '.dune', context, relative(root, file));
  if (isFile(printed)) return parseSexps(readSource(printed, relativePath(reading.root, printed)));
  if (concernsCoq) {
    const start = { text: '', location: () => ({ file: source.path, line: 1, start: 0, end: 0 }) };
    report(reading, 'warning', start, `This file is an OCaml program, so its stanzas are left out. ${buildFirst}`);
  }
  return [];
}

/** With each `include` and `dynamic_include` replaced by that file's stanzas. */
function withIncludes(reading: Reading, stanzas: readonly Sexp[], folder: string, seen: Set<string>): Sexp[] {
  return stanzas.flatMap((stanza) => {
    const [name] = fieldOf([stanza], 'include', 'dynamic_include') ?? [];
    if (!name) return stanza;
    const path = resolve(folder, name.text);
    if (seen.has(path)) return [];
    seen.add(path);
    const isGenerated = headOf(stanza) === 'dynamic_include' && !isFile(path);
    const file = isGenerated ? builtPath(reading.workspace, path) : path;
    if (holdsFile(reading.workspace, file)) {
      return withIncludes(reading, readDuneFile(reading, file), dirname(path), seen);
    }
    const remedy = isGenerated ? buildFirst : 'Create it, or take this stanza out.';
    report(reading, 'warning', name, `The workspace has no ${name.text}, so its stanzas are left out. ${remedy}`);
    return [];
  });
}

/** The folders from the root of its dune project down to `folder`. */
export const lineage = (folder: Folder): Folder[] => [...(folder.parent ? lineage(folder.parent) : []), folder];
