import { resolve } from 'node:path';
import { readInventory } from '../../pipeline/inventory.js';
import { isInside, realPath } from '../../project/folders.js';
import { fromCurrentFolder, type Sources } from '../../project/read.js';
import { locateSetting } from '../../project/settings.js';
import type { External } from '../../project/types.js';
import type { InventoryLibrary } from '../../render/inventory.js';
import { coversLibrary, type KnownExternal } from '../../render/router.js';
import { InputError } from '../../source/diagnostic.js';

/** The caller's entries and then the project's, each with what its inventory says; and the libraries of those by name. */
export async function readExternals(
  given: readonly External[],
  { project: { root }, settings }: Pick<Sources, 'settings'> & { project: { root: string } },
): Promise<{ externals: KnownExternal[]; inventoried: Map<string, InventoryLibrary> }> {
  const own = (settings.externals ?? []).map((external, index) => {
    const inventory = external.inventory && resolve(root, external.inventory);
    if (!inventory || isInside(realPath(root), realPath(inventory))) return { ...external, inventory };
    const { message, location } = fromCurrentFolder(root, {
      severity: 'error',
      message: `The inventory "${external.inventory}" lies outside the project. Save a copy inside it.`,
      location: locateSetting(root, ['externals', index, 'inventory']),
    });
    throw new InputError(message, location);
  });
  const inventoried = new Map<string, InventoryLibrary>();
  const externals: KnownExternal[] = [];
  for (const { url, prefix, inventory } of [...given, ...own]) {
    const all = inventory === undefined ? undefined : (await readInventory(inventory)).libraries;
    const libraries = all?.filter(({ name }) => coversLibrary(prefix, name));
    for (const library of libraries ?? []) if (!inventoried.has(library.name)) inventoried.set(library.name, library);
    const pages = libraries?.map(({ name, page, names }) => [
      name,
      { page, anchors: ` ${names.map((each) => each.anchor ?? each.name).join(' ')} ` },
    ]);
    externals.push({ url, prefix, ...(pages && { pages: Object.fromEntries(pages) as KnownExternal['pages'] }) });
  }
  return { externals, inventoried };
}
