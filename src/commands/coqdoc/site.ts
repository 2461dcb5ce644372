import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Site } from '../../document/tree.js';
import { isWorthSharing } from '../../pipeline/helper.js';
import { ordersOf } from '../../pipeline/layout.js';
import { LinkedFiles } from '../../pipeline/linked.js';
import { planPages, type SitePlan } from '../../pipeline/site-plan.js';
import type { Summaries } from '../../pipeline/summaries.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { pause } from '../../source/pause.js';
import { orUndefined } from '../../source/read.js';
import { Cache } from '../../store/cache.js';
import { MemoryStore, type Store } from '../../store/store.js';
import type { CoqFile } from './inputs.js';

/** coqdoc leaves no cache. Files enough for two threads get one in a temporary folder, through which those meet. */
export async function withStore<T>(files: readonly CoqFile[], work: (store: Store) => Promise<T>): Promise<T> {
  const isLarge = isWorthSharing(files.map(({ saved }) => saved.bytes.length));
  const folder = isLarge ? orUndefined(() => mkdtempSync(join(tmpdir(), 'tsqdoc-'))) : undefined;
  if (folder === undefined) return work(new MemoryStore());
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  process.on('exit', remove);
  try {
    return await work(new Cache(folder));
  } finally {
    process.off('exit', remove);
    remove();
  }
}

/** All pages at once, for the formats that are not written page by page. */
export async function assembleSite(
  plan: Omit<SitePlan, 'format'>,
  summaries: Summaries,
): Promise<{ site: Site; diagnostics: Diagnostic[] }> {
  const view = plan.views[0]!;
  const linked = await LinkedFiles.link(summaries, ordersOf(plan));
  const { index } = linked;
  const libraries = new Set(index.libraries.keys());
  const site: Site = { title: plan.title, view, pages: [], libraries, redirects: index.signaturesIn(view) };
  const diagnostics: Diagnostic[][] = [];
  for (const { movedTo, sources } of planPages(plan)) {
    const assembled = await linked.assemble(
      sources.find((source) => source.kind === 'library')!,
      view,
    );
    site.pages.push({ ...assembled.page, movedTo });
    diagnostics.push(assembled.diagnostics);
    await pause();
  }
  return { site, diagnostics: diagnostics.flat() };
}
