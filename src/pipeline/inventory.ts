import { readFileSync, statSync } from 'node:fs';
import { inventoryFormat, inventoryJson, inventoryVersion, type Inventory } from '../render/inventory.js';
import { InputError } from '../source/diagnostic.js';
import { limits } from '../source/limits.js';
import { orUndefined, reading } from '../source/read.js';
import { writeAtomically } from '../source/write.js';

/** Throws an `InputError` for a file that is no inventory of a version that this tsqdoc reads. */
export async function readInventory(path: string): Promise<Inventory> {
  const refuse = (reason: string): InputError => new InputError(`The inventory ${path} ${reason}`);
  const text = reading(path, () => {
    if (statSync(path).size > limits.inventoryBytes)
      throw refuse(`is larger than the limit of ${limits.inventoryBytes >> 20} MB.`);
    return readFileSync(path, 'utf8');
  });
  const data = orUndefined(
    () => JSON.parse(text.replace(/^\ufeff/, '')) as { format?: unknown; version?: unknown } | null,
  );
  if (data === undefined) throw refuse('is damaged: it is not JSON. Save it again.');
  if (data?.format !== inventoryFormat) throw new InputError(`${path} is not an inventory of a tsqdoc site.`);
  if (typeof data.version === 'number' && data.version > inventoryVersion)
    throw refuse(`is in format ${data.version}, and this tsqdoc reads format ${inventoryVersion}. Update tsqdoc.`);
  const { data: inventory, error } = (await import('./inventory-schema.js')).inventorySchema.safeParse(data);
  if (inventory) return inventory;
  const [{ path: place, message }] = error.issues as [(typeof error.issues)[number]];
  throw refuse(`is damaged at ${place.join('.')}: ${message}. Save it again.`);
}

export function writeInventory(path: string, { title, libraries }: Pick<Inventory, 'title' | 'libraries'>): void {
  writeAtomically(
    path,
    inventoryJson(
      title,
      libraries.map((library) => Buffer.from(JSON.stringify(library))),
    ),
  );
}
