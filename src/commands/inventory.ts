import { checkProject, type CheckOptions } from '../checking/check.js';
import { readInterfaces, type LibraryInterface } from '../pipeline/interfaces.js';
import { linkChecked } from '../pipeline/linked.js';
import { readSources } from '../project/read.js';
import { inventoryFormat, inventoryVersion, type Inventory } from '../render/inventory.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { readUnchecked } from './libraries.js';
import { refuseInvalidOptions } from './valid-options.js';

export interface InventoryOptions extends CheckOptions {
  /** False runs no checker, so that there are no types. Default: true. */
  check?: boolean;
}

/** A project's public interface, as its site's inventory has it. The diagnostics are its errors. */
export async function inventory(
  options: InventoryOptions = {},
): Promise<{ inventory: Inventory; diagnostics: Diagnostic[] }> {
  refuseInvalidOptions(options);
  const { title, interfaces, diagnostics } = await interfacesOfProject(options);
  const libraries = interfaces.map(({ library }) => library);
  return { inventory: { format: inventoryFormat, version: inventoryVersion, title, libraries }, diagnostics };
}

export async function interfacesOfProject(
  options: InventoryOptions,
): Promise<{ title: string; interfaces: LibraryInterface[]; diagnostics: Diagnostic[] }> {
  const sources = await readSources(options);
  const title = sources.settings.title ?? sources.project.name;
  if (options.check === false) {
    const { files, linked } = await readUnchecked(sources, options);
    return { title, interfaces: await readInterfaces(files, linked), diagnostics: [] };
  }
  const checked = await checkProject(options, { namesOf: 'all' }, { sources });
  const interfaces = await linkChecked(checked)
    .then((linked) => readInterfaces(checked.files, linked))
    .finally(checked.close);
  return { title, interfaces, diagnostics: checked.diagnostics.filter(({ severity }) => severity === 'error') };
}
