import { join } from 'node:path';
import { readInventory } from '../../pipeline/inventory.js';
import { isFile, isFolder } from '../../project/folders.js';
import { findProjectRoot } from '../../project/load.js';
import { defaultCacheDir } from '../../project/read.js';
import { inventoryFile, type Inventory } from '../../render/inventory.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { writableUserCache } from '../../store/user-cache.js';
import { inventory, type InventoryOptions } from '../inventory.js';
import { compareInventories, type Change } from './compare.js';
import { changesInMarkdown } from './markdown.js';
import { atRevision } from './revision.js';
import { refuseInvalidOptions } from '../valid-options.js';

export type { Change, ChangeKind } from './compare.js';

/** `path` is the project whose git revisions are meant. The cache is the user's own unless one is named. */
export type DiffOptions = InventoryOptions;

export interface Diff {
  changes: Change[];
  /** Whether any of them could stop a client from compiling. */
  breaks: boolean;
  markdown: string;
  /** A library with an error on either side is not compared. */
  diagnostics: Diagnostic[];
}

/** What has changed in a project's interface. Each side is a project, a site, an inventory or its file, or a git revision. */
export async function diff(old: string | Inventory, now: string | Inventory, options: DiffOptions = {}): Promise<Diff> {
  refuseInvalidOptions(options);
  const isNamed = options.cacheDir !== undefined && options.cacheDir !== defaultCacheDir;
  const own = isNamed ? options : { ...options, cacheDir: writableUserCache().root };
  const sides = [await readSide(old, own), await readSide(now, own)];
  const failed = new Set(
    sides.flatMap(({ libraries }) => libraries.flatMap(({ name, failed }) => (failed ? name : []))),
  );
  const [before, after] = sides.map(({ libraries }) => ({
    libraries: libraries.filter(({ name }) => !failed.has(name)),
  }));
  const changes = compareInventories(before!, after!);
  const diagnostics = sides.flatMap((side) => side.diagnostics ?? []);
  if (failed.size > 0)
    diagnostics.push({
      severity: 'error',
      message: `These libraries do not compile on both sides, and are not compared: ${[...failed].join(', ')}.`,
    });
  return { changes, breaks: changes.some(({ breaks }) => breaks), markdown: changesInMarkdown(changes), diagnostics };
}

async function readSide(
  side: string | Inventory,
  options: DiffOptions,
): Promise<Inventory & { diagnostics?: Diagnostic[] }> {
  if (typeof side !== 'string') return side;
  const ofProject = async (path: string) => {
    const { inventory: made, diagnostics } = await inventory({ ...options, path });
    return { ...made, diagnostics };
  };
  if (isFile(side) && !/(?:\.v|_(?:Coq|Rocq)Project)$/.test(side)) return readInventory(side);
  // A site may have been written into the project's own folder.
  if (
    isFile(join(side, inventoryFile)) &&
    !['_CoqProject', '_RocqProject', 'dune-project'].some((name) => isFile(join(side, name)))
  )
    return readInventory(join(side, inventoryFile));
  if (isFolder(side) || isFile(side)) return ofProject(side);
  return atRevision(side, options.path ?? findProjectRoot('.') ?? '.', ofProject);
}
