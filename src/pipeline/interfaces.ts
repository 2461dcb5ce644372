import type { AnalysedFile } from '../checking/analysis.js';
import type { PatternData } from '../document/patterns.js';
import { inventoryOf, type InventoryLibrary } from '../render/inventory.js';
import { Ledger } from '../store/ledger.js';
import type { Destination } from '../store/output.js';
import type { Format } from './format.js';
import { Helper } from './helper.js';
import { layOut } from './layout.js';
import type { LinkedFiles } from './linked.js';
import { updatePages } from './pages.js';
import { jsonOf, LostPart } from './parts.js';
import { plannedLibrary, type SitePlan } from './site-plan.js';

/** What a library offers to its clients. */
export interface LibraryInterface {
  library: InventoryLibrary;
  patterns: PatternData | null;
}

const nowhere: Destination = { expect() {}, write: () => ({}), holds: () => true, finish() {} };

const format: Format = {
  key: 'interfaces',
  sharedKey: '',
  draw: async ([page], { secrets }) => ({
    files: [],
    views: [
      {
        parts: {
          inventory: JSON.stringify(inventoryOf(page!, secrets)),
          patterns: JSON.stringify(page!.patterns ?? null),
        },
      },
    ],
    warnings: [],
  }),
  pathsOf: () => [],
  sharedPaths: () => [],
  finish: async () => ({ diagnostics: [] }),
};

/** What each library offers. Its page is made as a site's is, and so only if the store has none that still holds. */
export async function readInterfaces(files: readonly AnalysedFile[], linked: LinkedFiles): Promise<LibraryInterface[]> {
  const { summaries } = linked;
  const plan: SitePlan = {
    title: '',
    views: ['interface'],
    home: 'list',
    sources: files.map(plannedLibrary),
    format: { kind: 'latex', options: { externals: [] } },
  };
  const ledger = new Ledger(summaries.store, nowhere, `interfaces of ${files[0]?.saved.path}`);
  const work = { layout: layOut(plan, linked), format, ledger, helper: new Helper(summaries, 1), guides: new Map() };
  const read = async (): Promise<LibraryInterface[]> =>
    [...(await updatePages(work)).values()].map(({ views: [view] }) => ({
      library: jsonOf(summaries.store, view!.parts.inventory) as InventoryLibrary,
      patterns: jsonOf(summaries.store, view!.parts.patterns) as PatternData | null,
    }));
  const interfaces = await read().catch((error: unknown) => {
    if (!(error instanceof LostPart)) throw error;
    ledger.clear();
    return read();
  });
  ledger.finish(undefined);
  return interfaces;
}
