import type { GuideInput } from '../document/input.js';
import { pause } from '../source/pause.js';
import { hashOf } from '../store/files.js';
import type { Ledger, Made } from '../store/ledger.js';
import { keyOf } from '../store/store.js';
import { stillHolds } from '../store/trace.js';
import type { Format } from './format.js';
import type { Helper, Task } from './helper.js';
import type { Layout } from './layout.js';
import { makePage, type PageResult } from './make-page.js';
import type { PlannedPage } from './site-plan.js';
import type { Summaries } from './summaries.js';
import { surroundingsOf, type Facts, type PageFacts, type Surroundings } from './surroundings.js';

export interface PageWork {
  layout: Layout;
  format: Format;
  ledger: Ledger;
  helper: Helper;
  /** By their paths. */
  guides: ReadonlyMap<string, GuideInput>;
}

const stepOf = (stem: string): string => `page ${stem}`;

/**
 * Makes and writes each page whose own inputs have changed, or whose questions now get other answers. A new page may
 * change those answers in turn, so this goes round until all hold. It ends, because what others may ask of a page does
 * not depend on their links.
 */
export async function updatePages(work: PageWork): Promise<Map<string, PageResult>> {
  const { layout, ledger } = work;
  const pages = [...layout.pages.values()];
  const keys = keysOf(work);
  /** For each page, the digest of the facts under which it is known to hold. */
  const holdsUnder = new Map<PlannedPage, string>();
  for (;;) {
    const facts = new Map<string, PageFacts>();
    for (const { stem } of pages) {
      const own = ledger.latest<PageResult>(stepOf(stem))?.facts;
      if (own) facts.set(stem, own);
    }
    const digest = keyOf([...facts]);
    const doubtful = pages.filter((page) => holdsUnder.get(page) !== digest);
    if (doubtful.length === 0)
      return new Map(pages.map(({ stem }) => [stem, ledger.latest<PageResult>(stepOf(stem))!]));

    // The guides go first, since their neighbours show their titles.
    const guides = doubtful.filter(({ kind }) => kind !== 'library');
    const round = guides.length > 0 ? guides : doubtful;
    const surroundings = surroundingsOf(layout, facts);
    const stale: PlannedPage[] = [];
    for (const page of round) {
      const step = ledger.reuse<PageResult>(stepOf(page.stem), keys.get(page.stem)!);
      if (!step || !stillHolds(step.result.trace, surroundings)) stale.push(page);
      holdsUnder.set(page, digest);
      await pause();
    }
    await makePages(stale, { facts, surroundings, keys }, work);
  }
}

async function makePages(
  stale: readonly PlannedPage[],
  { facts, surroundings, keys }: { facts: Facts; surroundings: Surroundings; keys: ReadonlyMap<string, string> },
  { layout, format, ledger, helper, guides }: PageWork,
): Promise<void> {
  const make = ({ name }: Task): Promise<Made<PageResult>> => {
    const page = layout.pages.get(name)!;
    return makePage(page, { layout, surroundings, draw: format.draw }, guides.get(page.sources[0]!.path));
  };
  const take = ({ name }: Task, made: Made<PageResult>): void =>
    void ledger.record(stepOf(name), keys.get(name)!, made);
  const tasks = stale.map(({ stem, sources }): Task => ({ name: stem, paths: sources.map(({ path }) => path) }));
  if (stale[0]?.kind === 'library') await helper.share({ kind: 'pages', facts }, tasks, { work: make, take });
  else for (const task of tasks) take(task, await make(task));
}

/** By each page's stem, the hash of its own inputs. */
function keysOf({ layout, format, guides }: PageWork): Map<string, string> {
  const { plan, linked, views } = layout;
  const { summaries } = linked;
  const common = keyOf(
    format.key,
    summaries.options,
    plan.views,
    plan.project !== undefined,
    views.map(({ navigation }) => navigation),
  );
  const inputsOf = ({ path }: { path: string }): unknown => ownInputs(path, summaries, guides);
  return new Map([...layout.pages].map(([stem, page]) => [stem, keyOf(common, page, page.sources.map(inputsOf))]));
}

/** All that a source's page is made from, but for what it learns of others. */
export function ownInputs(path: string, summaries: Summaries, guides: PageWork['guides']): unknown {
  const guide = guides.get(path);
  if (guide) return [hashOf(guide.source.bytes), guide.status, [...(guide.examples ?? [])]];
  return [summaries.keyOf(path), summaries.files.get(path)!.results?.findingsKey];
}
