import type { Checker } from '../types.js';
import { compile } from './compile.js';
import type { Installation } from './installation.js';
import { Processes } from './processes.js';
import { recheck } from './recheck.js';

/** Compiles with coqc, and runs sessions on the IDE server. It starts nothing until it is asked. */
export function createNativeChecker(installation: Installation): Checker {
  const processes = new Processes();
  return {
    kind: 'native',
    version: installation.version,
    installed: installation.installed,
    observesCompilation: false,
    compile: (job) => compile(installation, processes, job),
    async open(environment) {
      const [{ connect }, { NativeSession }] = await Promise.all([import('./connect.js'), import('./session.js')]);
      return new NativeSession(await connect(installation, processes, environment), environment.timeoutSeconds);
    },
    recheck: (job) => recheck(installation, processes, job),
    close: () => processes.close(),
  };
}
