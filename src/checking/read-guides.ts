import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { GuideInput } from '../document/input.js';
import { foldCase, homeName, movedLibraries } from '../document/page-names.js';
import { isFile, isInside, realPath } from '../project/folders.js';
import { pathMatcher } from '../project/patterns.js';
import { expandGuides } from '../project/settings.js';
import { defaultIndexName, graphFile } from '../render/html/addresses.js';
import { InputError, type Diagnostic } from '../source/diagnostic.js';
import { fromCurrentFolder, readProjectFile, type Sources } from '../project/read.js';

export interface Guide extends Pick<GuideInput, 'kind' | 'path' | 'name' | 'source'> {
  /** A README that the settings do not name: it was not written for tsqdoc, so Coq may refuse its blocks. */
  hasSketches?: boolean;
}

interface Guides {
  guides: Guide[];
  diagnostics: Diagnostic[];
}

const alreadyRead = new WeakMap<Sources, Guides>();

/** The README, as the front page, and the guides that the settings name. All stages of a run get the same texts. */
export function readGuides(sources: Sources): Guides {
  if (!alreadyRead.has(sources)) alreadyRead.set(sources, readFromDisk(sources));
  return alreadyRead.get(sources)!;
}

/** The site's own pages. */
const reservedNames = [homeName, 'toc', defaultIndexName, graphFile.replace(/\.html$/, '')];

function readFromDisk(sources: Sources): Guides {
  const { project, settings, skip, files } = sources;
  const readme = findReadme(sources);
  const listed = expandGuides(project.root, settings, skip);
  const diagnostics = listed.diagnostics.map((diagnostic) => fromCurrentFolder(project.root, diagnostic));
  const libraries = files.map(({ library }) => library);
  const moved = movedLibraries(libraries, readme ? 'guide' : 'list');
  const taken = new Set([...reservedNames, ...libraries, ...moved.values()].map(foldCase));
  const freeName = (path: string): string => {
    let name = path.replace(/\.[^./]*$/, '').replaceAll('/', '.');
    while (taken.has(foldCase(name))) name += '-guide';
    taken.add(foldCase(name));
    return name;
  };

  const guides: Guide[] = [];
  for (const path of new Set(readme ? [readme, ...listed.paths] : listed.paths)) {
    try {
      const source = readProjectFile(project.root, path);
      if (path === readme)
        guides.push({ kind: 'front', path, name: homeName, source, hasSketches: !listed.paths.includes(path) });
      else guides.push({ kind: 'guide', path, name: freeName(path), source });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      diagnostics.push(error.diagnostic);
    }
  }
  return { guides, diagnostics };
}

function findReadme({ project: { root }, settings: { exclude = [] } }: Sources): string | undefined {
  const isExcluded = (name: string): boolean => exclude.some((pattern) => pathMatcher(pattern)(name));
  const isOwn = (name: string): boolean =>
    isFile(join(root, name)) && isInside(realPath(root), realPath(join(root, name)));
  return readdirSync(root)
    .sort()
    .find((name) => /^readme\.(?:md|markdown)$/i.test(name) && isOwn(name) && !isExcluded(name));
}
