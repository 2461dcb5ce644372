// What a build's other files, and the projects further down, show of a root that has no project file.
import { InputError } from '../source/diagnostic.js';
import { emptyDescription } from './flags.js';
import { isInside, relativePath } from './folders.js';
import { describeGenerated, describeHandwritten } from './makefiles.js';
import { clashingParts, joinParts, type Part } from './parts.js';
import { projectFileIn, readProjectFile, withBuild } from './read-project-file.js';
import { describeStandIn } from './stand-ins.js';
import type { Description } from './types.js';

/** `folders` are those below the root that may be projects. Undefined if nothing shows anything. */
export function infer(root: string, folders: readonly string[], sources: readonly string[]): Description | undefined {
  const generated = describeGenerated(root, root);
  const standIn = generated ? undefined : describeStandIn(root, root, sources);
  if (standIn) return standIn;
  const made = generated ?? describeHandwritten(root, root);
  const around = made ?? emptyDescription();
  const found = findParts(root, folders, sources, around);
  if (!made && found.length + around.diagnostics.length === 0) return undefined;
  const clashing = clashingParts(root, found, sources);
  for (const { folder } of clashing) {
    const fault = `The project in ${relativePath(root, folder)} uses the same logical names as another here`;
    const message = `${fault}, so it is read as a plain folder. For its own names and flags, build it by itself.`;
    around.diagnostics.push({ severity: 'warning', message });
  }
  const joined = joinParts(
    found.filter((part) => !clashing.includes(part)),
    around,
  );
  return generated ? { ...joined, buildCommand: 'make' } : joined;
}

/** The outermost projects among `folders`, but none that `around` maps. It gets a warning for each that is malformed. */
function findParts(root: string, folders: readonly string[], sources: readonly string[], around: Description): Part[] {
  const parts: Part[] = [];
  const taken = around.loadPaths.map(({ directory }) => directory);
  for (const folder of folders) {
    if (taken.some((outer) => isInside(outer, folder)) || !sources.some((source) => isInside(folder, source))) continue;
    try {
      const description = describePart(root, folder, sources);
      // An empty project file only marks a folder for editors.
      if (!description || [description.loadPaths, description.entries, description.flags].flat().length === 0) continue;
      parts.push({ ...description, folder });
      taken.push(...(description.onlyFor ?? [folder]));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = `${error.message} Until then, ${relativePath(root, folder)} is read as a plain folder.`;
      around.diagnostics.push({ ...error.diagnostic, severity: 'warning', message });
    }
  }
  return parts;
}

function describePart(root: string, folder: string, sources: readonly string[]): Description | undefined {
  const file = projectFileIn(folder);
  if (file !== undefined) return readProjectFile(root, file);
  const generated = describeGenerated(root, folder);
  const standIn = generated ? undefined : describeStandIn(root, folder, sources);
  if (standIn) return withBuild(folder, standIn);
  const made = generated ?? describeHandwritten(root, folder);
  const mapped = (made?.loadPaths ?? []).map(({ directory }) => directory).filter((at) => isInside(folder, at));
  return made && mapped.length > 0 ? { ...made, onlyFor: mapped, buildCommand: 'make' } : undefined;
}
