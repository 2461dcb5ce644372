import { resolve } from 'node:path';
import type { AnalysedFile, Analysis } from '../../checking/analysis.js';
import { announceTo } from '../../checking/announce.js';
import { inFileOrder } from '../../checking/diagnostics.js';
import type { DocumentOptions } from '../../document/input.js';
import { markupOf } from '../../document/prose-parser.js';
import type { View } from '../../document/tree.js';
import type { Format } from '../../pipeline/format.js';
import { Helper } from '../../pipeline/helper.js';
import type { Book } from '../../pipeline/latex.js';
import { loadFormat } from '../../pipeline/load-format.js';
import { finderOfInstalled } from '../../pipeline/outside.js';
import type { Outside } from '../../pipeline/outside-cards.js';
import { privacyErrors } from '../../pipeline/privacy.js';
import { homeOf, plannedLibrary, type PlannedSource, type SitePlan } from '../../pipeline/site-plan.js';
import { writeSite, type WrittenSite } from '../../pipeline/site.js';
import { Summaries } from '../../pipeline/summaries.js';
import { themeFolder } from '../../pipeline/theme-folder.js';
import { realPath } from '../../project/folders.js';
import { orderByDependencies } from '../../project/graph.js';
import { sourcesInMakefile } from '../../project/makefiles.js';
import { pathMatcher } from '../../project/patterns.js';
import { defaultOutDir, fromCurrentFolder, type Sources } from '../../project/read.js';
import { locateSetting } from '../../project/settings.js';
import type { Theme } from '../../render/html/options.js';
import { standardLibraries, type KnownExternal } from '../../render/router.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { groupBy } from '../../source/group.js';
import { didYouMean } from '../../source/suggest.js';
import { Ledger } from '../../store/ledger.js';
import { OutputFolder } from '../../store/output.js';
import type { Store } from '../../store/store.js';
import { readExternals } from './externals.js';
import type { BuildOptions } from './options.js';

/** Its result has the diagnostics of the analysis too, and an absolute `entry`. `begun` is work that it may go on with. */
export type SiteWriter = (analysis: Analysis, begun?: { summaries: Summaries; helper: Helper }) => Promise<WrittenSite>;

/** Paper cannot fold a list. */
const mostListedOnPaper = 12;

export function documentOptions({ settings }: Sources, { safe, format = 'html' }: BuildOptions = {}): DocumentOptions {
  return { ...markupOf(settings), safe, mostListed: format === 'html' ? undefined : mostListedOnPaper };
}

const themeName = (sources: Sources, options: BuildOptions): string | undefined =>
  options.theme ?? themeFolder(undefined, sources) ?? sources.settings.theme;

/** Call it before anything is checked, so that a wrong theme is reported at once. Only HTML has one. */
export async function readTheme(sources: Sources, options: BuildOptions): Promise<Theme | undefined> {
  if ((options.format ?? 'html') !== 'html') return undefined;
  return (await import('../../pipeline/theme.js')).loadTheme(themeName(sources, options));
}

/** `version` is the prover's. */
export async function prepareSite(
  sources: Sources,
  options: BuildOptions,
  { store, theme, version }: { store: Store; theme: Theme | undefined; version?: string },
): Promise<SiteWriter> {
  const { project, settings } = sources;
  const { externals, inventoried } = await readExternals(options.externals ?? [], sources);
  const { formatFor, planned } = await chooseFormat(sources, options, theme, [
    ...externals,
    ...standardLibraries(version),
  ]);
  const outDir = options.outDir ?? defaultOutDir;
  const announce = options.check === false ? undefined : announceTo(options.onDiagnostic);

  return async (analysis, begun) => {
    const { files, guides } = analysis;
    const summaries =
      begun?.summaries ?? new Summaries(files, store, documentOptions(sources, options), finderOfInstalled(analysis));
    const helper = begun?.helper ?? new Helper(summaries, 1);
    const ordered = inReadingOrder(analysis, sources);
    const plan: SitePlan = {
      title: settings.title ?? project.name,
      views: viewsOf(options),
      home: homeOf(guides),
      sources: ordered.sources,
      countingOrder: ordered.countingOrder,
      project: { root: realPath(project.root), sourceUrl: settings.sourceUrl },
      format: planned,
    };
    const format = await formatFor({ coq: analysis.outsideNames, findInstalled: summaries.findInstalled, inventoried });
    const ledger = new Ledger(store, new OutputFolder(outDir), resolve(outDir));
    const { entry, link, diagnostics } = await writeSite({ plan, guides, summaries, helper, format, ledger });
    const ofPrivacy = await privacyErrors(analysis, link);
    announce?.(ofPrivacy);
    return {
      entry: entry && resolve(outDir, entry),
      diagnostics: inFileOrder(files, [...analysis.diagnostics, ...ofPrivacy, ...ordered.diagnostics, ...diagnostics]),
    };
  };
}

async function chooseFormat(
  sources: Sources,
  options: BuildOptions,
  theme: Theme | undefined,
  externals: readonly KnownExternal[],
): Promise<{ formatFor(outside: Outside): Promise<Format>; planned: SitePlan['format'] }> {
  const { project, settings } = sources;
  const { format = 'html', safe } = options;
  if (format === 'html') {
    const { colors, sourceUrl } = settings;
    const planned = {
      kind: 'html',
      theme: themeName(sources, options),
      options: {
        externals,
        colors,
        sourceUrl,
        ofProject: true,
        hasOutsideCards: options.check !== false || externals.some(({ pages }) => pages),
      },
    } as const;
    return { planned, formatFor: (outside) => loadFormat(planned, { theme, outside }) };
  }
  const { loadLatexStyle, runTex } = await import('../tex.js');
  const planned = { kind: 'latex', options: { externals, safe } } as const;
  const book: Book = {
    name: project.name.replace(/[^\w.-]+/g, '_'),
    style: loadLatexStyle(),
    typeset: format === 'pdf' ? (files) => runTex(files, { format }) : undefined,
  };
  return { planned, formatFor: () => loadFormat(planned, { book }) };
}

function viewsOf({ format = 'html', view = format === 'html' ? 'both' : 'full', abridge }: BuildOptions): View[] {
  if (view === 'interface') return ['interface'];
  const main = abridge ?? 'full';
  return view === 'both' ? [main, 'interface'] : [main];
}

/**
 * The front page, then what the setting `order` lists, then the other guides and libraries. If nothing gives an order, a
 * library comes after those that it requires. Headings are then still numbered by path, so that no address moves.
 */
function inReadingOrder(
  { guides, files }: Analysis,
  { project: { root, listsFiles }, settings }: Sources,
): { sources: PlannedSource[]; countingOrder?: string[]; diagnostics: Diagnostic[] } {
  const isOrdered = listsFiles || settings.order !== undefined;
  const all: PlannedSource[] = [
    ...guides.map(({ kind, name, path }) => ({ kind, name, path })),
    ...(isOrdered ? files : byRequirements(files, sourcesInMakefile(root))).map(plannedLibrary),
  ];
  const namesOf = ({ kind, name, path }: PlannedSource): string[] =>
    kind === 'library' ? [name, path.replace(/\.vi$/, '.v'), path] : [path];
  const diagnostics: Diagnostic[] = [];
  const listed = (settings.order ?? []).flatMap((entry, index) => {
    const matches = pathMatcher(entry);
    const found = all.filter((source) =>
      namesOf(source).some((name) => matches(name) || (source.kind === 'library' && name.startsWith(`${entry}.`))),
    );
    if (found.length > 0) return found;
    const message = `"${entry}" in "order" is no file or library of this project.${didYouMean(entry, all.flatMap(namesOf))}`;
    diagnostics.push(
      fromCurrentFolder(root, { severity: 'warning', message, location: locateSetting(root, ['order', index]) }),
    );
    return [];
  });
  return {
    sources: [...new Set([...all.filter(({ kind }) => kind === 'front'), ...listed, ...all])],
    countingOrder: isOrdered ? undefined : files.map(({ path }) => path),
    diagnostics,
  };
}

/** Those at the paths `first` lead, as far as they can. */
function byRequirements(files: readonly AnalysedFile[], first: readonly string[]): AnalysedFile[] {
  const own = groupBy(
    files.filter(({ isDependency }) => !isDependency),
    ({ library }) => library,
  );
  const libraries = new Map([...own.values()].flat().map(({ path, library }) => [path, library]));
  const leading = first.flatMap((path) => libraries.get(path) ?? []);
  const requiredBy = (library: string): string[] => own.get(library)!.flatMap(({ requires }) => requires);
  const { order } = orderByDependencies([...new Set([...leading, ...own.keys()])], requiredBy);
  return [...order.flatMap((library) => own.get(library)!), ...files.filter(({ isDependency }) => isDependency)];
}
