import { join } from 'node:path';
import { orUndefined } from '../source/read.js';
import { builtPath, isBuilt, readWorkspace } from './dune/workspace.js';
import { isFile } from './folders.js';

/** Where dune's copy of a folder is, if dune has built the project that holds it. */
export function duneCopyOf(folder: string): string | undefined {
  // Whoever describes the project reports a malformed workspace file.
  const workspace = orUndefined(() => readWorkspace(folder));
  const isDunes = workspace && ['dune-project', 'dune-workspace'].some((name) => isFile(join(workspace.root, name)));
  return isDunes && isBuilt(workspace) ? builtPath(workspace, folder) : undefined;
}

/** The file at `path` in the source tree, or else the one that dune has generated for that place. */
export function writtenOrGenerated(path: string): string | undefined {
  const found = isFile(path) ? path : duneCopyOf(path);
  return found && isFile(found) ? found : undefined;
}

/** The reverse: the place in the source tree that a file stands for. */
export function sourcePathOf(file: string): string {
  const plain = file.replace(/[\\/]_build[\\/][^\\/]+/, '');
  return plain !== file && duneCopyOf(plain) === file ? plain : file;
}
