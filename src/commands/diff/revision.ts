import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../source/diagnostic.js';
import { orUndefined } from '../../source/read.js';

/** Runs `job` on a temporary copy of `folder` as it was at a git revision. The checkout and its index stay as they are. */
export async function atRevision<T>(revision: string, folder: string, job: (copy: string) => Promise<T>): Promise<T> {
  const git = (cwd: string, args: string[], env = {}): string =>
    execFileSync('git', args, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] })
      .toString()
      .replace(/\n$/, '');
  const tree = revision.startsWith('-')
    ? undefined
    : orUndefined(() => git(folder, ['rev-parse', '--verify', `${revision}^{tree}`]));
  if (tree === undefined)
    throw new InputError(`"${revision}" is no folder, no inventory, and no git revision of this project.`);

  const scratch = mkdtempSync(join(tmpdir(), 'tsqdoc-diff-'));
  const remove = (): void => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  process.on('exit', remove);
  try {
    const top = git(folder, ['rev-parse', '--show-toplevel']);
    const ownIndex = { GIT_INDEX_FILE: join(scratch, 'index') };
    git(top, ['read-tree', '--no-sparse-checkout', tree], ownIndex);
    git(top, ['checkout-index', '--all', `--prefix=${join(scratch, 'tree')}/`], ownIndex);
    const copy = join(scratch, 'tree', git(folder, ['rev-parse', '--show-prefix']));
    mkdirSync(copy, { recursive: true });
    return await job(copy);
  } finally {
    process.off('exit', remove);
    remove();
  }
}
