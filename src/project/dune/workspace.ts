import { dirname, join, relative, resolve } from 'node:path';
import { readSource } from '../../source/source.js';
import { isFile, isFolder, isInside, realPath, relativePath } from '../folders.js';
import { fieldOf, fieldsOf, parseSexps, type Sexp } from './sexp.js';

/** What one run of dune builds, and how. All paths are absolute. */
export interface Workspace {
  root: string;
  /** `_build`, whether or not it is there. */
  buildFolder: string;
  /** The build context that tsqdoc follows: `default`, or else the first. */
  context: string;
  profile: string;
  /** The content of the workspace's `env`, then of the context's. */
  envs: Sexp[][];
}

/** The workspace that holds `folder`. Messages name its file relative to `folder`. */
export function readWorkspace(folder: string): Workspace {
  const { DUNE_PROFILE, DUNE_WORKSPACE } = process.env;
  const root = workspaceRoot(folder);
  const file = resolve(root, DUNE_WORKSPACE || 'dune-workspace');
  const stanzas = isFile(file) ? parseSexps(readSource(file, relativePath(folder, file))) : [];
  const contexts = fieldsOf(stanzas, 'context').map(([kind]) => kind?.items?.slice(1) ?? []);
  const nameOf = (fields: Sexp[]): string => textOf(fields, 'name') ?? textOf(fields, 'switch') ?? 'default';
  const context = contexts.find((fields) => nameOf(fields) === 'default') ?? contexts[0] ?? [];
  return {
    root,
    buildFolder: buildFolderOf(root),
    context: nameOf(context),
    profile: textOf(context, 'profile') ?? (DUNE_PROFILE || textOf(stanzas, 'profile')) ?? 'dev',
    envs: [...fieldsOf(stanzas, 'env'), ...fieldsOf(context, 'env')],
  };
}

const textOf = (fields: readonly Sexp[], name: string): string | undefined => fieldOf(fields, name)?.[0]?.text;

function buildFolderOf(root: string): string {
  const chosen = process.env.DUNE_BUILD_DIR;
  return chosen ? realPath(resolve(root, chosen)) : join(root, '_build');
}

/**
 * dune takes the outermost `dune-workspace`, or else the outermost `dune-project`. But `--root` and `-p` overrule that,
 * so a folder in which it has built comes first.
 */
function workspaceRoot(folder: string): string {
  const outwards = [folder];
  for (let at = folder; at !== dirname(at); at = dirname(at)) outwards.push(dirname(at));
  const has = (name: string) => (at: string) => isFile(join(at, name));
  const marked = outwards.filter((at) => has('dune-workspace')(at) || has('dune-project')(at));
  const built = marked.find((at) => isFolder(buildFolderOf(at)));
  return built ?? marked.findLast(has('dune-workspace')) ?? marked.at(-1) ?? folder;
}

/** Where dune puts its copy of a source, or the target that would have this path in the source tree. */
export function builtPath({ root, buildFolder, context }: Workspace, path: string): string {
  return join(buildFolder, context, relative(root, path));
}

export const isBuilt = (workspace: Workspace): boolean => isFolder(builtPath(workspace, workspace.root));

/** Whether this is a file that the workspace may have read: no `..` or link may bring in the machine's others. */
export function holdsFile({ root, buildFolder }: Workspace, path: string): boolean {
  return isFile(path) && [root, buildFolder].some((folder) => isInside(folder, realPath(path)));
}
