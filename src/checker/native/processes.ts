import { spawn, spawnSync, type ChildProcess, type StdioOptions } from 'node:child_process';
import { delimiter, resolve as resolvePath } from 'node:path';
import { describeFailure } from '../../source/diagnostic.js';

export interface Ending {
  /** The exit code, if the process ended by itself. */
  code: number | undefined;
  /** As a clause: "was killed by SIGKILL". */
  description: string;
}

export interface Running {
  child: ChildProcess;
  /** Resolves, and never rejects, once the process is gone and its output is read. */
  ended: Promise<Ending>;
  kill(): void;
}

/**
 * On short files Coq spends half of its time on page faults, mostly in its 256 MB young heap. It gets one of 16 MB,
 * an old heap that need not grow at once, and huge pages where glibc has them; `o` and `a` are Coq's own values.
 * A variable that the user has set stays as it is.
 */
const memorySettings = { OCAMLRUNPARAM: 's=2M,h=8M,o=200,a=2', GLIBC_TUNABLES: 'glibc.malloc.hugetlb=1' };

/** These list folders, which may be relative to where tsqdoc was started. Coq runs somewhere else. */
const folderVariables = /^(?:(?:COQ|ROCQ)(?:PATH|LIB|CORELIB|RUNTIMELIB)|OCAMLPATH|XDG_DATA_(?:HOME|DIRS)|PATH)$/i;

function variablesForCoq(): NodeJS.ProcessEnv {
  const absolute = (list: string): string =>
    list
      .split(delimiter)
      .map((folder) => folder && resolvePath(folder))
      .join(delimiter);
  const own = Object.entries(process.env).map(([name, value = '']) => [
    name,
    folderVariables.test(name) ? absolute(value) : value,
  ]);
  return { ...memorySettings, ...Object.fromEntries(own) };
}

/** Owns the processes of one checker, so that none outlives it or this program. */
export class Processes {
  private readonly running = new Set<Running>();
  private closed = false;
  private readonly killAll = (): void => this.running.forEach(({ kill }) => kill());

  /** The process stays in our group, so that a signal to the group reaches it even if we are killed outright. */
  start(
    program: string,
    args: string[],
    { signal, ...options }: { cwd?: string; stdio: StdioOptions; signal?: AbortSignal },
  ): Running {
    const child = spawn(program, args, { ...options, env: variablesForCoq(), windowsHide: true });
    const ended = new Promise<Ending>((resolve) => {
      child.on('error', (error) =>
        resolve({ code: undefined, description: `did not start: ${describeFailure(error)}` }),
      );
      child.on('close', (code, killer) => {
        const description = killer ? `was killed by ${killer}` : `ended with exit code ${code}`;
        resolve({ code: code ?? undefined, description });
      });
    });
    const running: Running = { child, ended, kill: () => kill(child) };
    if (this.running.size === 0) process.on('exit', this.killAll);
    this.running.add(running);
    signal?.addEventListener('abort', running.kill);
    void ended.then(() => {
      signal?.removeEventListener('abort', running.kill);
      this.running.delete(running);
      if (this.running.size === 0) process.off('exit', this.killAll);
    });
    // Work that was already queued may still ask for a process after the checker is closed.
    if (this.closed || signal?.aborted) running.kill();
    return running;
  }

  async close(): Promise<void> {
    this.closed = true;
    this.killAll();
    await Promise.all([...this.running].map(({ ended }) => ended));
  }
}

function kill(child: ChildProcess): void {
  if (child.pid === undefined) return;
  // On Windows `rocq` stays as the parent of the process that does the work.
  if (process.platform === 'win32' && child.exitCode === null) {
    spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f'], { windowsHide: true });
  }
  child.kill('SIGKILL');
  // A process that Coq started could hold the pipes open.
  for (const stream of child.stdio) stream?.destroy();
}
