import { relative } from 'node:path';
import { loadProject } from '../../src/project/load.js';
import { temporaryFolder } from './folder.js';

/** The project of these files, under a `dune-project`. */
export const loadDune = (files) => loadProject(temporaryFolder({ 'dune-project': '(lang dune 3.8)', ...files }));

/** Each file's logical name and flags. */
export const flagsOf = ({ files }) => files.map(({ library, flags }) => [library, ...flags].join(' '));

export const librariesOf = ({ files }) => files.map(({ library }) => library);

/** The load paths of one library, as a command line has them. */
export function loadPathsOf({ root, files }, library) {
  const { loadPaths } = files.find((file) => file.library === library);
  return loadPaths.map(({ flag, directory, prefix }) => `-${flag} ${relative(root, directory) || '.'} ${prefix}`);
}

export const messagesOf = ({ diagnostics }) =>
  diagnostics.map(({ severity, location, message }) => `${severity} ${location.file}:${location.line} ${message}`);
