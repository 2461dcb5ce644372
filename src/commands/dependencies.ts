import { resolve } from 'node:path';
import * as deps from '../project/deps/find.js';
import { refuseInvalidOptions } from './valid-options.js';

export type DependencyOptions = Partial<deps.DependencyOptions>;

/** What each source in `targets`, which are files or folders, depends on. `folder` is the current one unless given. */
export function findDependencies(
  targets: readonly string[],
  options: DependencyOptions = {},
): ReturnType<typeof deps.findDependencies> {
  refuseInvalidOptions(options);
  const folder = resolve(options.folder ?? '.');
  const loadPaths = (options.loadPaths ?? []).map((each) => ({ ...each, directory: resolve(folder, each.directory) }));
  return deps.findDependencies(targets, { ...options, folder, loadPaths });
}
