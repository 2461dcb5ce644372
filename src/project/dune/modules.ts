import { basename, dirname, join } from 'node:path';
import type { Argument } from '../flags.js';
import { compareText, isInside, relativePath } from '../folders.js';
import { foldersBetween, isIdentifier, libraryUnder } from '../names.js';
import { selects } from './globs.js';
import { report } from './report.js';
import type { Rules } from './rules.js';
import { fieldOf, fieldsOf, headOf, orderedSet } from './sexp.js';
import { lineage, type Tree } from './tree.js';
import type { Folder, Module, Reading, Theory } from './types.js';

/** What there is to make theories of. */
export interface Stock {
  tree: Tree;
  rules: Rules;
  /** The `.v` and `.vi` files of the source tree, by folder. */
  sources: ReadonlyMap<string, string[]>;
}

const subdirsMode = ({ stanzas }: Folder): Argument | undefined => fieldOf(stanzas, 'include_subdirs')?.[0];

/** The theory's folder, and those that `include_subdirs` adds. */
function foldersOf(reading: Reading, { folder: top }: Theory, tree: Tree): Folder[] {
  const mode = lineage(top).map(subdirsMode).findLast(Boolean);
  if (!mode || mode.text === 'no') return [top];
  if (mode.text !== 'qualified') {
    report(reading, 'warning', mode, `dune takes only "qualified" around a theory, and tsqdoc reads this as that.`);
  }
  const standsAlone = (folder: Folder): boolean =>
    subdirsMode(folder) !== undefined || folder.stanzas.some((stanza) => /^(?:coq|rocq)\.theory$/.test(headOf(stanza)));
  const folders = new Set([top]);
  for (const folder of tree.values()) {
    if (folder.parent && folders.has(folder.parent) && !standsAlone(folder)) folders.add(folder);
  }
  for (const { stanzas } of folders) {
    const targets = fieldsOf(fieldsOf(stanzas, 'rule').flat(), 'target', 'targets').flat();
    for (const name of fieldsOf(targets, 'dir').flat()) {
      report(reading, 'warning', name, `tsqdoc takes no source from ${name.text}, a folder that a rule generates.`);
    }
  }
  return [...folders];
}

/** Every source that a theory could list: the author's, and those that rules make. */
export function sourcesOf(reading: Reading, theory: Theory, { tree, rules, sources }: Stock): string[] {
  const files = foldersOf(reading, theory, tree).flatMap(({ path, stanzas }) => {
    const filter = fieldOf(stanzas, 'files');
    const written = (sources.get(path) ?? []).filter((file) => !filter || selects(filter, basename(file), true));
    return [...written, ...[...rules(path).keys()].filter((file) => file.endsWith('.v') && isInside(path, file))];
  });
  return [...new Set(files)].sort(compareText);
}

/** The files that a theory lists. One that it names may not exist. */
export function modulesOf(reading: Reading, theory: Theory, stock: Stock): Module[] {
  const { folder, fields } = theory;
  const nameOf = (file: string): string => libraryUnder({ flag: 'R', directory: folder.path, prefix: '' }, file);
  // A `.v` sorts before its `.vi`, and stands for both.
  const files = new Map<string, string>();
  for (const file of sourcesOf(reading, theory, stock)) if (!files.has(nameOf(file))) files.set(nameOf(file), file);
  const standard = [...files.keys()].map((text) => ({ ...theory.name, text }));
  // A prelude is named without its subfolder.
  const prelude = fieldOf(fields, 'prelude')?.map((word) => {
    const inner = standard.find(({ text }) => text.endsWith(`.${word.text}`));
    return inner && !files.has(word.text) ? { ...word, text: inner.text } : word;
  });
  const listed = theory.isExtraction ? prelude : fieldOf(fields, 'modules');
  const names = new Map((listed ? orderedSet(listed, standard) : standard).map((name) => [name.text, name]));
  return [...names.values()].flatMap((name) => {
    const path = files.get(name.text) ?? `${join(folder.path, ...name.text.split('.'))}.v`;
    if (foldersBetween(folder.path, dirname(path)).every(isIdentifier)) return { theory, path, name };
    const message = `${relativePath(reading.root, path)} is left out, because a name in its path is not an identifier.`;
    report(reading, 'warning', name, message);
    return [];
  });
}

/** Leaves out, with an error, a file that an earlier stanza has. */
export function withoutShared(reading: Reading, modules: readonly Module[]): Module[] {
  const owners = new Map<string, Module>();
  for (const module of modules) {
    const owner = owners.get(module.path)?.theory;
    if (!owner) owners.set(module.path, module);
    else {
      const cause = `${relativePath(reading.root, module.path)} already belongs to ${owner.name.text}.`;
      report(reading, 'error', module.name, `${cause} Give each theory of this folder its own (modules …).`);
    }
  }
  return [...owners.values()];
}
