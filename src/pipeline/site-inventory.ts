import type { Secrets } from '../document/input.js';
import type { AssembledPage } from '../document/pages.js';
import { inventoryFile, inventoryJson, inventoryOf, type Withholding } from '../render/inventory.js';
import type { Ledger } from '../store/ledger.js';
import { digestOfPart, keyOf } from '../store/store.js';
import type { Layout } from './layout.js';
import type { ViewResults } from './make-page.js';
import { bytesOf } from './parts.js';

/** The number of the view that a site's inventory is read off: the interface view, if it has that. */
export const inventoryView = ({ plan }: Layout): number => Math.max(plan.views.indexOf('interface'), 0);

export function inventoryPart(
  assembled: AssembledPage,
  { plan, linked }: Layout,
  secrets: Secrets,
): { inventory?: string } {
  const { kind, name: library, isDependency } = assembled.page;
  if (kind !== 'library' || isDependency) return {};
  const withholding: Withholding = {
    isPublic: (name) => linked.index.offers({ library, name }),
    hidesProse: linked.index.libraries.get(library)!.length > 1,
  };
  return {
    inventory: JSON.stringify(
      inventoryOf(assembled, secrets, plan.views.includes('interface') ? undefined : withholding),
    ),
  };
}

export function writeInventoryFile(views: readonly ViewResults[], layout: Layout, ledger: Ledger) {
  const { title } = layout.plan;
  const parts = views[inventoryView(layout)]!.pages.flatMap((page) => page.parts.inventory ?? []);
  return ledger.run(inventoryFile, keyOf(title, parts.map(digestOfPart)), () => ({
    files: [
      {
        path: inventoryFile,
        content: inventoryJson(
          title,
          parts.map((part) => bytesOf(ledger.store, part)),
        ),
      },
    ],
    result: null,
  }));
}
