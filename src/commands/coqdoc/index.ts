import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { DocumentOptions, LibraryInput } from '../../document/input.js';
import { assembleSites } from '../../document/site.js';
import type { Site, Status } from '../../document/tree.js';
import { buildSymbolTable } from '../../links/symbols.js';
import type { GlobEntry } from '../../links/types.js';
import { realPath } from '../../project/folders.js';
import type { OutputFile } from '../../render/types.js';
import { hasErrors, UsageError, type Diagnostic } from '../../source/diagnostic.js';
import { writing } from '../../source/write.js';
import { prefixesOf } from '../../syntax/names.js';
import { readInputs, type CoqFile } from './inputs.js';
import { externalsOf, readGlobs } from './links.js';
import type { CoqdocFormat, CoqdocOptions } from './options.js';
import { render } from './render.js';

export type { CoqdocOptions } from './options.js';

export interface CoqdocResult {
  /** Empty if there are errors. */
  written: string[];
  /** The one document, if it was not to be written to a file. */
  document?: string | Uint8Array;
  diagnostics: Diagnostic[];
}

const typesetFormats: readonly CoqdocFormat[] = ['pdf', 'dvi', 'ps'];
const status: Status = { kind: 'unchecked', note: 'This page was made from the source, without running Coq.' };

/** Does coqdoc's job. It runs no checker, and deletes nothing. */
export async function coqdoc(options: CoqdocOptions): Promise<CoqdocResult> {
  const { format = 'html', directory = '.' } = options;
  const isTypeset = typesetFormats.includes(format);
  if (isTypeset && options.bodyOnly)
    throw new UsageError(`TeX cannot typeset a body alone. Drop --body-only, or use --latex for --${format}.`);
  const isReturned = options.stdout || (isTypeset && options.output === undefined);
  const fileName = isReturned ? `document.${format}` : options.output;

  const { coq, tex } = readInputs(options);
  const takesTex = fileName !== undefined && (isTypeset || format === 'latex');
  if (coq.length === 0 && !(takesTex && tex.length > 0))
    throw new UsageError('There is no Coq file to document. Name one or more .v files.');
  const faults = coq.flatMap(({ parsed }) => parsed.diagnostics);
  if (hasErrors(faults)) return { written: [], diagnostics: faults };
  if (!takesTex && tex[0]) {
    const message = `${tex[0].path} is left out: LaTeX files go only into one LaTeX document, as --latex -o FILE or --pdf makes.`;
    faults.push({ severity: 'warning', message });
  }

  const hasLinks = options.glob !== false && format !== 'raw' && format !== 'texmacs';
  const globs = hasLinks ? readGlobs(coq, options.glob || undefined) : { entries: [], diagnostics: [] };
  const { site, diagnostics: markupFaults } = await assemble(coq, globs.entries, options);
  const rendered = await render(site, {
    ...options,
    format,
    fileName,
    texFiles: tex,
    externals: externalsOf(coq, options),
  });
  const diagnostics = [...faults, ...globs.diagnostics, ...markupFaults, ...rendered.diagnostics];

  const document = isReturned ? rendered.files.shift()!.content : undefined;
  const sources = [...coq, ...tex].map(({ path }) => path).concat(options.header ?? [], options.footer ?? []);
  return { written: writeFiles(rendered.files, directory, sources), document, diagnostics };
}

async function assemble(
  files: readonly CoqFile[],
  entries: readonly (GlobEntry[] | undefined)[],
  options: CoqdocOptions,
): Promise<{ site: Site; diagnostics: Diagnostic[] }> {
  const { parseComments, plainComments, safe, subtitles, binderIndex, view = 'full' } = options;
  const symbols = buildSymbolTable(
    files.map((file, at) => ({ ...file, entries: entries[at] })),
    { keepBinders: binderIndex },
  );
  const libraries = new Set(files.map(({ library }) => library));
  const inputs = files.map((file, at): LibraryInput => {
    const named = new Set(entries[at]?.filter(({ kind }) => kind === 'lib').map(({ library }) => library));
    const requires = [...named].filter((library) => libraries.has(library) && library !== file.library);
    return { ...file, kind: 'library', status, requires };
  });
  const documentOptions: DocumentOptions = {
    comments: !parseComments ? 'dropped' : plainComments ? 'plain' : 'linked',
    plainComments,
    safe,
    subtitles,
    binderEntries: binderIndex,
    noTrustNotes: true,
    noHomePage: true,
  };
  const title = options.title ?? commonPrefix([...libraries]) ?? 'Documentation';
  const { sites, diagnostics } = await assembleSites({ title, files: inputs, symbols }, [view], documentOptions);
  return { site: sites[0]!, diagnostics };
}

/** `A.B` for `A.B.C` and `A.B.D`. */
function commonPrefix(libraries: readonly string[]): string | undefined {
  const prefixes = libraries[0] === undefined ? [] : prefixesOf(libraries[0]);
  return prefixes.findLast((prefix) => libraries.every((library) => `${library}.`.startsWith(`${prefix}.`)));
}

/** Writes nothing if that would overwrite one of the `sources`. */
function writeFiles(files: readonly OutputFile[], directory: string, sources: readonly string[]): string[] {
  const paths = files.map(({ path }) => join(directory, path));
  const realSources = new Set(sources.map(realPath));
  const clash = paths.find((path) => realSources.has(realPath(path)));
  if (clash) throw new UsageError(`The output would overwrite the input ${clash}. Choose another place with -o or -d.`);
  paths.forEach((path, at) => {
    writing(path, () => {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, files[at]!.content);
    });
  });
  return paths;
}
