import type { GuideInput } from '../document/input.js';
import { hasErrors, inFile, type Diagnostic } from '../source/diagnostic.js';
import type { Ledger } from '../store/ledger.js';
import { keyOf } from '../store/store.js';
import { stillHolds, tracing, type Trace } from '../store/trace.js';
import type { Format } from './format.js';
import { summariseAll, type Helper } from './helper.js';
import { layOut, ordersOf } from './layout.js';
import { LinkedFiles } from './linked.js';
import { ownInputs, updatePages, type PageWork } from './pages.js';
import { LostPart } from './parts.js';
import { planPages, type SitePlan } from './site-plan.js';
import type { Summaries } from './summaries.js';
import { createUrlLocator, imageKey, imagesOf, readImage, type Image, type UrlLocator } from './urls.js';

export interface SiteWork {
  plan: SitePlan;
  guides: readonly GuideInput[];
  summaries: Summaries;
  helper: Helper;
  format: Format;
  ledger: Ledger;
}

export interface WrittenSite {
  /** The file to open first, relative to the output folder. */
  entry?: string;
  diagnostics: Diagnostic[];
}

/** A whole site, as the ledger has it. Its diagnostics name a file by its path in the project. */
interface SiteResult extends WrittenSite {
  /** What it has asked of the disk. */
  trace: Trace;
}

/** Brings a site up to date, and finishes the ledger. `link` gives the linked project, for a caller who needs it too. */
export async function writeSite(site: SiteWork): Promise<WrittenSite & { link(): Promise<LinkedFiles> }> {
  const { plan, summaries, helper, format, ledger } = site;
  const guides = new Map(site.guides.map((guide) => [guide.path, guide]));
  let linked: Promise<LinkedFiles> | undefined;
  const link = (): Promise<LinkedFiles> =>
    (linked ??= summariseAll(summaries, helper).then(() => {
      helper.prepare(plan);
      return LinkedFiles.link(summaries, ordersOf(plan));
    }));

  const disk = diskOf(plan);
  const inputs = plan.sources.map(({ path }) => ownInputs(path, summaries, guides));
  const key = keyOf(format.key, format.sharedKey, summaries.options, plan, inputs);
  let result = ledger.whole<SiteResult>(key);
  if (!result || !stillHolds(result.trace, disk)) {
    const work: PageWork = { ...site, layout: layOut(plan, await link()), guides };
    result = await writeFiles(work, disk).catch((error: unknown) => {
      if (!(error instanceof LostPart)) throw error;
      ledger.clear();
      void helper.close();
      return writeFiles(work, disk);
    });
    // An error here is TeX's, and may not come again.
    ledger.finish(hasErrors(result.diagnostics) ? undefined : { key, result });
  }
  const shown = (path = ''): string => (summaries.files.get(path)?.saved ?? guides.get(path)?.source)?.path ?? path;
  const diagnostics = result.diagnostics.flatMap((each) => inFile(shown(each.location?.file), [each]));
  return { entry: result.entry, diagnostics, link };
}

/** What a site learns of the files that its prose names. */
function diskOf(plan: SitePlan) {
  const root = plan.project?.root ?? '';
  return {
    questions: {
      locateUrl: createUrlLocator(planPages(plan), plan.project),
      image: (image: Image) => imageKey(root, image),
    },
    describe: (answer: unknown) => JSON.stringify(answer),
  };
}

/** The pages, then what they all go into. */
async function writeFiles(work: PageWork, disk: ReturnType<typeof diskOf>): Promise<SiteResult> {
  const { layout, format, ledger, helper } = work;
  const paths = [...layout.pages.values()].flatMap((page) => format.pathsOf(page, layout));
  ledger.destination.expect([...paths, ...format.sharedPaths(layout)]);
  format.prepare?.(layout);
  const results = await updatePages(work);
  void helper.close();

  const pages = [...results.values()];
  const { ask, trace } = tracing(disk);
  for (const [name, ...args] of pages.flatMap((page) => page.trace.questions))
    if (name === 'locateUrl') ask.locateUrl(...(args as Parameters<UrlLocator>));
  for (const image of imagesOf(pages)) {
    const copy = () => ({ files: [readImage(layout.plan.project!.root, image)], result: null });
    await ledger.run(image.path, ask.image(image), copy);
  }
  const { entry, diagnostics } = await format.finish(results, layout, ledger);
  return { entry, diagnostics: [...pages.flatMap((page) => page.diagnostics), ...diagnostics], trace: trace() };
}
