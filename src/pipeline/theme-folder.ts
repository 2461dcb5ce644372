import { resolve } from 'node:path';
import { isFolder, isInside, realPath } from '../project/folders.js';
import { locateSetting } from '../project/settings.js';
import { InputError } from '../source/diagnostic.js';
import { didYouMean } from '../source/suggest.js';
import { fromCurrentFolder, type Sources } from '../project/read.js';

export const builtInThemes = ['default', 'book', 'coqdoc'];

export function noSuchTheme(name: string): string {
  const remedy = `Give one of ${builtInThemes.join(', ')}, or a folder with templates or style sheets.`;
  return `There is no theme "${name}".${didYouMean(name, builtInThemes)} ${remedy}`;
}

/**
 * The folder of the theme that the caller has `chosen`, or else the settings; undefined for a built-in one. A theme's
 * files are published, so the settings may name only a folder of the project.
 */
export function themeFolder(chosen: string | undefined, { project, settings }: Sources): string | undefined {
  const name = chosen ?? settings.theme;
  if (name === undefined || builtInThemes.includes(name)) return undefined;
  if (chosen !== undefined) return resolve(chosen);
  const folder = realPath(resolve(project.root, name));
  if (isFolder(folder) && isInside(realPath(project.root), folder)) return folder;
  const message = isFolder(folder)
    ? `The theme "${name}" lies outside the project. Move it in, or name it with --theme.`
    : noSuchTheme(name);
  const location = locateSetting(project.root, ['theme']);
  throw new InputError(message, fromCurrentFolder(project.root, { severity: 'error', message, location }).location);
}
