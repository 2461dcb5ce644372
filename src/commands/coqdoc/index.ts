import type { DocumentOptions } from '../../document/input.js';
import type { Status } from '../../document/tree.js';
import { Helper, summariseAll } from '../../pipeline/helper.js';
import { loadFormat } from '../../pipeline/load-format.js';
import type { SitePlan } from '../../pipeline/site-plan.js';
import { writeSite } from '../../pipeline/site.js';
import { Summaries } from '../../pipeline/summaries.js';
import { hasErrors, inFile, UsageError, type Diagnostic } from '../../source/diagnostic.js';
import { Ledger } from '../../store/ledger.js';
import { prefixesOf } from '../../syntax/names.js';
import { PlainFolder } from './folder.js';
import { readInputs } from './inputs.js';
import { externalsOf, globWarnings, withGlobs } from './links.js';
import { coqdocChoices, type CoqdocFormat, type CoqdocOptions } from './options.js';
import { htmlOptions, render, type Rendering } from './render.js';
import { assembleSite, withStore } from './site.js';
import { refuseInvalidOptions } from '../valid-options.js';

export type { CoqdocOptions } from './options.js';

export interface CoqdocResult {
  /** Empty if there are errors. */
  written: string[];
  /** The one document, if it was not to be written to a file. */
  document?: string | Uint8Array;
  diagnostics: Diagnostic[];
}

const typesetFormats: readonly CoqdocFormat[] = ['pdf', 'dvi', 'ps'];
const uncompiled: Status = { kind: 'unchecked', note: 'This page was made from the source, without running Coq.' };
/** A glob shows that the user's own Coq has read this very text, but not how that ended. So the page says neither. */
const compiled: Status = { kind: 'unchecked', note: '' };

/** Does coqdoc's job. It runs no checker, and deletes nothing. */
export async function coqdoc(options: CoqdocOptions): Promise<CoqdocResult> {
  refuseInvalidOptions(options, coqdocChoices);
  if (!Array.isArray(options.inputs)) throw new UsageError('The option inputs must list the files to document.');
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
  const hasLinks = options.glob !== false && format !== 'raw' && format !== 'texmacs';
  const sharedGlob = options.glob || undefined;
  const files = hasLinks ? withGlobs(coq, sharedGlob) : coq;
  const rendering: Rendering = { ...options, format, fileName, texFiles: tex, externals: externalsOf(coq, options) };
  const inputs = [...coq, ...tex].map(({ path }) => path).concat(options.header ?? [], options.footer ?? []);
  const folder = new PlainFolder(directory, inputs);

  return withStore(coq, async (store) => {
    const summaries = new Summaries(files, store, documentOptions(options));
    const helper = new Helper(summaries);
    try {
      await summariseAll(summaries, helper);
      const faults = coq.flatMap(({ path }) => inFile(path, summaries.find(path)!.scan!.syntaxFaults));
      if (hasErrors(faults)) return { written: [], diagnostics: faults };
      if (!takesTex && tex[0]) {
        const message = `${tex[0].path} is left out: LaTeX files go only into one LaTeX document, as --latex -o FILE or --pdf makes.`;
        faults.push({ severity: 'warning', message });
      }
      if (hasLinks) faults.push(...globWarnings(summaries, sharedGlob));
      const { document, diagnostics } = await write({ summaries, helper, folder }, rendering, isReturned);
      return { written: [...folder.written], document, diagnostics: [...faults, ...diagnostics] };
    } finally {
      await helper.close();
    }
  });
}

async function write(
  { summaries, helper, folder }: { summaries: Summaries; helper: Helper; folder: PlainFolder },
  rendering: Rendering,
  isReturned: boolean,
): Promise<Omit<CoqdocResult, 'written'>> {
  const plan = planOf(summaries, rendering);
  if (rendering.format === 'html' && rendering.fileName === undefined) {
    const { theme, ...options } = await htmlOptions(rendering);
    const planned = { kind: 'html', theme: rendering.theme, options } as const;
    const format = await loadFormat(planned, { theme });
    const ledger = new Ledger(summaries.store, folder, '');
    return writeSite({ plan: { ...plan, format: planned }, guides: [], summaries, helper, format, ledger });
  }
  const { site, diagnostics } = await assembleSite(plan, summaries);
  const rendered = await render(site, rendering);
  const document = isReturned ? rendered.files.shift()!.content : undefined;
  folder.write(rendered.files);
  return { document, diagnostics: [...diagnostics, ...rendered.diagnostics] };
}

function documentOptions({
  parseComments,
  plainComments,
  safe,
  subtitles,
  binderIndex,
}: CoqdocOptions): DocumentOptions {
  return {
    comments: !parseComments ? 'dropped' : plainComments ? 'plain' : 'linked',
    plainComments,
    safe,
    subtitles,
    binderEntries: binderIndex,
    noTrustNotes: true,
    mostListed: 0,
  };
}

function planOf(summaries: Summaries, { title, view = 'full' }: CoqdocOptions): Omit<SitePlan, 'format'> {
  const files = [...summaries.files.values()];
  const libraries = new Set(files.map(({ library }) => library));
  return {
    title: title ?? commonPrefix([...libraries]) ?? 'Documentation',
    views: [view],
    home: 'none',
    sources: files.map(({ path, library: name }) => {
      const { cited, glob } = summaries.find(path)!;
      const status = glob === 'used' ? compiled : uncompiled;
      const requires = cited.filter((library) => libraries.has(library) && library !== name);
      return { kind: 'library', name, path, status, requires };
    }),
  };
}

/** `A.B` for `A.B.C` and `A.B.D`. */
function commonPrefix(libraries: readonly string[]): string | undefined {
  const prefixes = libraries[0] === undefined ? [] : prefixesOf(libraries[0]);
  return prefixes.findLast((prefix) => libraries.every((library) => `${library}.`.startsWith(`${prefix}.`)));
}
