import { dirname, resolve } from 'node:path';
import { isFolder, realPath } from '../../project/folders.js';
import { findProjectRoot } from '../../project/load.js';
import { describeFailure, InputError, UsageError } from '../../source/diagnostic.js';
import { createWatcher, isBuildInput } from '../serve/watch.js';
import { hostOf } from './hosts.js';
import { refuseInvalidCall, weave, type WeaveOptions, type WeaveResult } from './weave.js';

export interface WatchOptions extends WeaveOptions {
  /** Called after each weave, whether or not it has failed. */
  onWoven?: (result: WeaveResult) => void;
}

/** Weaves, and again whenever a document or the project changes. It resolves after the first time. */
export async function watchWeave(
  input: string | readonly string[],
  options: WatchOptions = {},
): Promise<{ close(): Promise<void> }> {
  const inputs = [input].flat();
  refuseInvalidCall(inputs, options);
  const read = new Set<string>();
  const written = new Set<string>();
  let running = Promise.resolve();
  let [isWaiting, isClosed] = [false, false];
  const report = (error: unknown): void =>
    options.onWoven?.({
      diagnostics: [
        error instanceof InputError ? error.diagnostic : { severity: 'error', message: describeFailure(error) },
      ],
    });

  const watcher = createWatcher(
    { cacheDir: options.cacheDir },
    {
      wants: (path) =>
        !written.has(resolve(path)) &&
        (read.has(resolve(path)) || isBuildInput(path) || hostOf(path) !== undefined || path.endsWith('.sty')),
      onError: report,
      // However many changes come during a weave, one more follows it.
      onChange() {
        if (isWaiting) return;
        isWaiting = true;
        running = running.then(() => weaveOnce().catch(report));
      },
    },
  );
  const watchAround = async (path: string): Promise<void> => {
    const folder = isFolder(path) ? path : dirname(path);
    await watcher.add(findProjectRoot(folder) ?? folder);
    await watcher.add(folder);
  };
  const weaveOnce = async (): Promise<void> => {
    isWaiting = false;
    if (isClosed) return;
    const result = await weave(inputs, { beside: true, ...options });
    for (const path of result.written ?? []) written.add(realPath(resolve(path)));
    for (const path of result.read ?? []) {
      read.add(realPath(resolve(path)));
      await watchAround(path);
    }
    options.onWoven?.(result);
  };
  const close = async (): Promise<void> => {
    isClosed = true;
    await running.catch(() => {});
    await watcher.close();
  };

  const folders = [options.project ?? [], (options.loadPaths ?? []).map(({ directory }) => directory)].flat();
  for (const path of [...inputs, ...folders]) await watchAround(path);
  // Only a wrong call ends it: any other fault can be mended while it waits.
  running = running
    .then(weaveOnce)
    .catch((error: unknown) => (error instanceof UsageError ? Promise.reject(error) : report(error)));
  await running.catch(async (error: unknown) => {
    await close();
    throw error;
  });
  return { close };
}
