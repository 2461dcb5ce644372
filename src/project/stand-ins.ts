// Files that stand in for a project file that is absent: one under another name, or the template that it is made from.
import { basename, join } from 'node:path';
import { InputError, type Diagnostic } from '../source/diagnostic.js';
import { warningAt } from '../source/position.js';
import { orUndefined } from '../source/read.js';
import { readSource, sourceOfText, type Source } from '../source/source.js';
import { emptyDescription } from './flags.js';
import { isInside, namesIn, relativePath } from './folders.js';
import { extendedMakefile } from './makefiles.js';
import { sourcesOf } from './parts.js';
import { parseProjectFile } from './project-file.js';
import type { Description } from './types.js';

const usualNames = ['_RocqProject.in', '_CoqProject.in', 'Make', 'Make.in'];

const isVariant = (name: string): boolean =>
  /^_(?:Coq|Rocq)Project/i.test(name) && !/(?:~|\.(?:bak|old|orig|dune))$|test/.test(name);

export const isStandInName = (name: string): boolean => usualNames.includes(name) || isVariant(name);

/** One of a usual name, or else the only file named like `_CoqProject.make`. It counts only if it maps a folder. */
export function describeStandIn(root: string, folder: string, sources: readonly string[]): Description | undefined {
  const names = namesIn(folder);
  const mapping = (name: string): Source | [] => {
    const file = join(folder, name);
    const source = orUndefined(() => readSource(file, relativePath(root, file)));
    return source && /^[ \t]*(?:-\S+ .*)?-[QR]\s/m.test(source.text) ? source : [];
  };
  const variants = names.filter(isVariant).flatMap(mapping);
  const [source] = [
    ...usualNames.filter((name) => names.includes(name)).flatMap(mapping),
    ...(variants.length === 1 ? variants : []),
  ];
  if (!source) return undefined;
  const description = parseTemplate(source, root, folder);
  const taken = new Set(sourcesOf(description, folder, sources));
  const [first, ...more] = sources.filter((file) => isInside(folder, file) && !taken.has(file));
  if (first !== undefined) {
    const left = relativePath(root, first) + (more.length > 0 ? ` and ${more.length} more` : '');
    const message = `${source.path} is read as the project file, and it leaves out ${left}.`;
    description.diagnostics.push(warningAt(source, { start: 0, end: 0 }, message));
  }
  return description;
}

function parseTemplate(source: Source, root: string, folder: string): Description {
  const diagnostics: Diagnostic[] = [];
  const text = source.text.replace(/^.+$/gm, (line, start: number) => {
    const blank = /^[^#=]*?(@\w+@|\$[({]\w+[)}])/.exec(line)?.[1];
    if (blank === undefined) return line;
    const message = `This line is passed over, because the build has yet to fill in ${blank}. Run the build first.`;
    diagnostics.push(warningAt(source, { start, end: start + line.length }, message));
    return '';
  });
  const name = basename(source.path);
  const makefile = extendedMakefile(folder, name.replace(/\.in$/, ''));
  try {
    const description = parseProjectFile(sourceOfText(source.path, text), folder, { root, makefile });
    return { ...description, diagnostics: [...diagnostics, ...description.diagnostics] };
  } catch (error) {
    // Nobody asked for this file to be read, so a fault in it stops nothing.
    if (!(error instanceof InputError)) throw error;
    const message = `${source.path} looks like a project file, but is passed over. ${error.message}`;
    return {
      ...emptyDescription(),
      diagnostics: [{ severity: 'warning', message, location: error.diagnostic.location }],
    };
  }
}
