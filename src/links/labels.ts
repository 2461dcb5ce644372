import { append } from '../source/group.js';
import { lastPart, qualify } from '../syntax/names.js';
import type { FileModel } from './model.js';
import type { Definition } from './types.js';

export interface Entry {
  file: FileModel;
  definition: Definition;
  /** With its library, and before it was made unique. */
  fullName: string;
}

/** Makes a function that gives the definitions whose full names end in a name, whatever is in scope. */
export function createLabelIndex(files: readonly FileModel[]): (name: string) => Entry[] {
  let byLabel: Map<string, Entry[]> | undefined;
  return (name) => {
    const entries = (byLabel ??= indexByLabel(files)).get(lastPart(name)) ?? [];
    // A module's unwritten member is meant only by a name that has the module.
    return entries.filter(({ fullName, definition }) =>
      name.includes('.') ? `.${fullName}`.endsWith(`.${name}`) : !definition.isUncited,
    );
  };
}

function indexByLabel(files: readonly FileModel[]): Map<string, Entry[]> {
  const index = new Map<string, Entry[]>();
  for (const file of files) {
    for (const definition of file.definitions) {
      if (definition.kind === 'binder' || definition.kind === 'notation' || definition.kind === 'section') continue;
      const fullName = qualify(file.library, definition.name.replace(/-.*/, ''));
      append(index, lastPart(fullName), { file, definition, fullName });
    }
  }
  return index;
}
