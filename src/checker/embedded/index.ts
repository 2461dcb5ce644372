import type { Checker } from '../types.js';
import { compile } from './compile.js';
import { coqVersion, findInstallation } from './installation.js';
import { zipMembers } from './runtime/zip.js';
import { EmbeddedSession } from './session.js';
import { ThreadPool } from './threads.js';

/** Coq as WebAssembly, in worker threads. It starts none until it is asked. Rejects if jscoq is not installed. */
export async function createEmbeddedChecker(): Promise<Checker> {
  const installation = findInstallation();
  const pool = new ThreadPool(installation);
  return {
    kind: 'embedded',
    version: coqVersion,
    // The standard library is read from jscoq's archives, not from folders.
    installed: [],
    bundled: () =>
      installation.archives
        .flatMap((archive) => [...zipMembers(archive)])
        .flatMap(([path]) => (path.endsWith('.vo') ? path.slice(0, -3).replaceAll('/', '.') : [])),
    observesCompilation: true,
    compile: (job) => compile(pool, job),
    open: (environment) => EmbeddedSession.open(pool, environment, false),
    close: () => pool.close(),
  };
}
