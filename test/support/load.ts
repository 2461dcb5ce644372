import { join, relative } from 'node:path';
import { loadProject } from '../../src/project/load.js';
import { temporaryFolder } from './folder.js';

export const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, '']));
export const load = (files, path = '.') => loadProject(join(temporaryFolder(files), path));
export const libraries = (project) => project.files.map(({ library }) => library);
export const paths = (project) => project.files.map(({ path }) => path);
export const mappings = ({ root, loadPaths }) =>
  loadPaths.map(({ flag, directory, prefix }) => `-${flag} ${relative(root, directory) || '.'} ${prefix}`.trim());
export const messages = ({ diagnostics }) =>
  diagnostics.map(({ severity, location, message }) => `${severity} ${location?.file}:${location?.line} ${message}`);
