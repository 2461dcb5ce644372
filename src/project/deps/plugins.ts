import { basename, dirname, join } from 'node:path';
import { readSource } from '../../source/source.js';
import { isFile } from '../folders.js';
import { stemOf } from '../names.js';

/** A plugin that the project itself builds. */
export interface PluginDependency {
  kind: 'plugin';
  /** Absolute, without an extension. */
  path: string;
  /** The extension of its bytecode: a `.mllib` gives a library, a `.mlpack` one module. */
  bytecode: '.cma' | '.cmo';
}

export interface PluginSearch {
  /** The `-I` folders. */
  pluginPaths: readonly string[];
  /** Files named `META.package`. */
  metaFiles: readonly string[];
}

/**
 * What `Declare ML Module` needs of the project; nothing for an installed plugin. The name is findlib's
 * `package.plugin`, the older `file`, or both as `file:package.plugin`.
 */
export function findPlugin(name: string, search: PluginSearch): { meta?: string; plugin?: PluginDependency } {
  const [first = '', second] = name.split(':');
  if (second !== undefined || !first.includes('.')) return { plugin: pluginIn(search.pluginPaths, first) };
  const [owner, ...subpackages] = first.split('.');
  const meta = search.metaFiles.find((file) => basename(file) === `META.${owner}`);
  const file = meta && pluginFileIn(readSource(meta).text, subpackages);
  if (!file) return { meta };
  const path = join(dirname(meta), file);
  const found = pluginIn([dirname(path), ...search.pluginPaths], stemOf(path));
  return { meta, plugin: found && { ...found, path: join(dirname(path), stemOf(path)) } };
}

function pluginIn(folders: readonly string[], name: string): PluginDependency | undefined {
  for (const path of folders.map((folder) => join(folder, name))) {
    if (isFile(`${path}.mllib`)) return { kind: 'plugin', path, bytecode: '.cma' };
    if (isFile(`${path}.mlpack`)) return { kind: 'plugin', path, bytecode: '.cmo' };
  }
  return undefined;
}

/** The `plugin` of a subpackage in a findlib META file, under the `directory` of each package around it. */
function pluginFileIn(meta: string, wanted: readonly string[]): string | undefined {
  const item = /#.*|\bpackage\s*"([^"]*)"\s*\(|\b(\w+)\s*(?:\([^()]*\)\s*)?\+?=\s*"([^"]*)"|\)/g;
  const open: string[] = [];
  const directories: string[] = [];
  let file: string | undefined;
  for (const [text, subpackage, variable, value = ''] of meta.matchAll(item)) {
    if (subpackage !== undefined) open.push(subpackage);
    else if (text === ')') open.pop();
    else if (open.length > wanted.length || open.some((name, depth) => name !== wanted[depth])) continue;
    else if (variable === 'directory') directories[open.length] = value;
    else if (variable === 'plugin' && open.length === wanted.length) file ??= value;
  }
  return file && join(...directories.filter(Boolean), file);
}
