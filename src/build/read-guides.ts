import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { GuideInput } from '../document/input.js';
import { isFile, isInside, realPath } from '../project/folders.js';
import { pathMatcher } from '../project/patterns.js';
import { expandGuides } from '../project/settings.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { fromCurrentFolder, readProjectFile, type Sources } from './sources.js';

export type Guide = Pick<GuideInput, 'kind' | 'path' | 'name' | 'source'>;

/** The README, as the front page, and the guides that the settings name. */
export function readGuides({ project, settings, skip, files }: Sources): {
  guides: Guide[];
  diagnostics: Diagnostic[];
} {
  const { root } = project;
  const isExcluded = (path: string): boolean => (settings.exclude ?? []).some((pattern) => pathMatcher(pattern)(path));
  const isOwn = (name: string): boolean =>
    isFile(join(root, name)) && isInside(realPath(root), realPath(join(root, name)));
  const readme = readdirSync(root)
    .sort()
    .find((name) => /^readme\.(?:md|markdown)$/i.test(name) && isOwn(name) && !isExcluded(name));
  const listed = expandGuides(root, settings, skip);
  // Some file systems do not tell upper case from lower.
  const taken = new Set(['index', 'toc', ...files.map(({ library }) => library.toLowerCase())]);
  const guides = [...new Set([...(readme ? [readme] : []), ...listed.paths])].map((path): Guide => {
    const source = readProjectFile(root, path);
    if (path === readme) return { kind: 'front', path, name: 'index', source };
    let name = path.replace(/\.[^./]*$/, '').replaceAll('/', '.');
    while (taken.has(name.toLowerCase())) name += '-guide';
    taken.add(name.toLowerCase());
    return { kind: 'guide', path, name, source };
  });
  return { guides, diagnostics: listed.diagnostics.map((diagnostic) => fromCurrentFolder(root, diagnostic)) };
}
