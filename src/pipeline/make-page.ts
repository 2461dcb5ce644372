import type { Assembly, GuideInput, Secrets } from '../document/input.js';
import { assembleGuide, assembleLibrary, type Assembled, type AssembledPage } from '../document/pages.js';
import { loadProseParser } from '../document/prose-parser.js';
import type { Navigation } from '../render/html/navigation.js';
import { isBinder } from '../render/router.js';
import { utf8Of } from '../source/bytes.js';
import { inFile, type Diagnostic } from '../source/diagnostic.js';
import { warningAt } from '../source/position.js';
import type { Source } from '../source/source.js';
import type { OutputFile } from '../source/write.js';
import type { Made } from '../store/ledger.js';
import { asStored, type Part } from '../store/store.js';
import { tracing, type Trace } from '../store/trace.js';
import { summarisePage, type PageSummary } from '../summary/page-summary.js';
import type { Layout } from './layout.js';
import { isOfDependency, type PlannedPage } from './site-plan.js';
import type { PageFacts, PageQuestions, Surroundings } from './surroundings.js';
import { shownImages, type Image } from './urls.js';

/** All that is kept of a guide's or a library's pages, besides their files. It is plain JSON. */
export interface PageResult {
  trace: Trace;
  /** Absent if all is as expected. */
  facts?: PageFacts;
  views: ViewResult[];
  images: Image[];
  /** They name a file by its path in the project. */
  diagnostics: Diagnostic[];
}

export interface ViewResult {
  summary: PageSummary;
  /** The libraries whose definitions it uses. Its part of that name says how, for each. */
  uses: string[];
  /** The names of other projects that it shows, each after its library and a space. */
  outside?: string[] | undefined;
  /** JSON, for the files that several pages go into. */
  parts: Partial<Record<'cards' | 'search' | 'types' | 'syntax' | 'uses' | 'chapter' | 'inventory' | 'patterns', Part>>;
}

/** All pages of one view of a site. */
export interface ViewResults {
  navigation: Navigation;
  pages: ViewResult[];
}

/** What a format makes of one page in all views. */
export interface Drawn {
  files: OutputFile[];
  views: {
    uses?: string[];
    outside?: string[] | undefined;
    parts: Partial<Record<keyof ViewResult['parts'], string>>;
  }[];
  warnings: string[];
}

export type Draw = (
  pages: readonly AssembledPage[],
  context: { layout: Layout; surroundings: Surroundings; ask: PageQuestions; secrets: Secrets },
) => Promise<Drawn>;

/** Makes a guide's or a library's page in each view. Of other files it knows only what `surroundings` tell it. */
export async function makePage(
  planned: PlannedPage,
  { layout, surroundings, draw }: { layout: Layout; surroundings: Surroundings; draw: Draw },
  guide?: GuideInput,
): Promise<Made<PageResult>> {
  const { ask, trace } = tracing(surroundings);
  const { pages, diagnostics, images } = await assemble(planned, layout, surroundings, ask, guide);
  for (const { page } of pages) page.movedTo = planned.movedTo;
  const drawn = await draw(pages, { layout, surroundings, ask, secrets: secretsOf(ask, surroundings) });

  const contents = drawn.views.flatMap(({ parts }) => Object.values(parts).map(utf8Of));
  const parts = layout.linked.summaries.store.putParts(contents);
  let next = 0;
  const views = drawn.views.map(({ uses = [], outside, parts: own }, number): ViewResult => ({
    summary: summarisePage(pages[number]!.page),
    uses,
    outside,
    parts: Object.fromEntries(Object.keys(own).map((name) => [name, parts[next++]])),
  }));
  const isHtml = layout.plan.format.kind === 'html';
  const result: PageResult = {
    trace: trace(),
    facts: factsOf(pages, views, planned, layout),
    views,
    images: pages.flatMap(({ page }, number) => shownImages(page, images, number, isHtml)),
    diagnostics: [...diagnostics, ...drawn.warnings.map((message): Diagnostic => ({ severity: 'warning', message }))],
  };
  return { files: drawn.files, result: asStored(result), parts: parts.slice(0, 1) };
}

function secretsOf(
  { hasTargets, hasSpellings, isSpelling, isBodiless, unseenSyntax }: PageQuestions,
  { secrecyOf }: Surroundings,
): Secrets {
  return { hasTargets, hasSpellings, isSpelling, isBodiless, unseenSyntax, secrecyOf };
}

async function assemble(
  { sources }: PlannedPage,
  { linked, plan }: Layout,
  surroundings: Surroundings,
  ask: PageQuestions,
  guide: GuideInput | undefined,
): Promise<Assembled & { images: Map<string, string> }> {
  const inputs = [];
  for (const source of sources.filter((each) => each.kind === 'library')) {
    ask.carried(source.path);
    inputs.push(await linked.inputOf(source, ask));
  }
  const texts = new Map<string, Source>(
    guide ? [[guide.path, guide.source]] : inputs.map(({ path, parsed }) => [path, parsed.source]),
  );
  const images = new Map<string, string>();
  const warnings: Diagnostic[] = [];
  const locateUrl: Assembly['options']['locateUrl'] = (written, path, role) => {
    const { url, image, warning } = ask.locateUrl(written, path, role);
    if (image !== undefined) images.set(url!, image);
    const source = texts.get(path)!;
    const start = warning ? Math.max(source.text.indexOf(written), 0) : 0;
    if (warning) warnings.push(warningAt(source, { start, end: start + written.length }, warning));
    return url;
  };
  // A dependency's comments are not the author's own: they name none of the project's files, and their HTML stays text.
  const isDependency = isOfDependency({ sources });
  const options = { ...linked.summaries.options, ...(isDependency ? { safe: true } : plan.project && { locateUrl }) };
  const { findAnywhere, findGlobal, originOf, relatedTo } = ask;
  const assembly: Assembly = {
    options,
    parseProse: await loadProseParser([...texts.values()], options),
    secrets: secretsOf(ask, surroundings),
    findAnywhere,
    findGlobal,
    originOf,
    relatedTo,
  };
  const { pages, diagnostics } = guide
    ? assembleGuide(guide, plan.views, assembly)
    : assembleLibrary(inputs, plan.views, assembly);
  const paths = new Map([...texts].map(([path, source]) => [source.path, path]));
  const placed = [...diagnostics, ...warnings].flatMap((each) =>
    inFile(paths.get(each.location?.file ?? '') ?? '', [each]),
  );
  return { pages, diagnostics: isDependency ? [] : placed, images };
}

function factsOf(
  pages: readonly AssembledPage[],
  results: readonly ViewResult[],
  { stem, name }: PlannedPage,
  layout: Layout,
): PageFacts | undefined {
  const views = layout.views.map((view, number) => {
    const { anchors } = pages[number]!.page;
    const expected = view.anchorsOf(view.pages[view.places.get(stem)!]!);
    const headings = layout.plan.format.kind === 'latex' ? results[number]!.summary.headings : [];
    return {
      lacks: [...expected].filter((anchor) => !anchors.has(anchor)),
      // No other page links to a bound variable.
      adds: [...anchors].filter((anchor) => !expected.has(anchor) && !isBinder(anchor)),
      headings: headings.map(({ anchor, label }) => ({ anchor, label })),
    };
  });
  const { title } = pages[0]!.page;
  const bodiless = pages.flatMap((page) => page.bodiless);
  const languages = [...new Set(results.flatMap(({ summary }) => summary.languages))];
  const lists = [bodiless, languages, ...views.flatMap(Object.values)];
  return title === name && lists.every(({ length }) => length === 0)
    ? undefined
    : { title, bodiless, languages, views };
}
