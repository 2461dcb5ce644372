import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import { describeFailure, formatDiagnostic, InputError, type Diagnostic } from '../../source/diagnostic.js';
import { defaultOutDir, readSources } from '../../project/read.js';
import { buildFrom, type BuildOptions, type BuildReport } from '../build/index.js';
import { LiveSite } from './live.js';
import { createPreviewServer, listen } from './preview-server.js';
import { themeFolder } from '../../pipeline/theme-folder.js';
import { createWatcher, sourceFolders } from './watch.js';
import { refuseInvalidOptions } from '../valid-options.js';
import { buildChoices } from '../build/options.js';

export interface ServeOptions extends Omit<BuildOptions, 'format'> {
  /** 0 takes any free one. Default: 8000, or any free one if that is taken. */
  port?: number;
  /** Called before each build. */
  onBuilding?: () => void;
  /** Called after each build, unless a further change has called it off. */
  onBuilt?: (report: BuildReport) => void;
}

export interface Preview {
  url: string;
  close(): Promise<void>;
}

/** Builds, serves the site on loopback, and builds again whenever a source changes. It resolves after the first build. */
export async function serve(options: ServeOptions = {}): Promise<Preview> {
  refuseInvalidOptions(options, buildChoices);
  const { server, publish, setWaiting } = createPreviewServer(resolve(options.outDir ?? defaultOutDir));
  const showFailure = (error: unknown): void => publish(errorsIn(reportOfFailure(error).diagnostics));
  /** Those that the latest build has found so far. */
  let found: Diagnostic[] = [];
  const live = new LiveSite({ setWaiting, reload: () => publish(errorsIn(found)) });

  /** A build that is called off says no more. */
  const buildAndShow = async (signal: AbortSignal): Promise<void> => {
    options.onBuilding?.();
    found = [];
    const own: BuildOptions = {
      ...options,
      onProgress: (progress) => signal.aborted || options.onProgress?.(progress),
      onDiagnostic: (diagnostic) => signal.aborted || (found.push(diagnostic), options.onDiagnostic?.(diagnostic)),
    };
    const buildOnce = async (): Promise<BuildReport> => {
      const sources = await readSources(options);
      const theme = themeFolder(options.theme, sources);
      if (theme) await watcher.add(theme);
      signal.throwIfAborted();
      return buildFrom(sources, own, live.viewerOf(sources, signal));
    };
    const report = await buildOnce().catch(reportOfFailure);
    if (signal.aborted) return;
    publish(errorsIn(report.diagnostics));
    options.onBuilt?.(report);
  };

  // A change calls off the build that is under way, and starts another.
  const builds = new Set<Promise<void>>();
  let latest: { stop: AbortController; ended: Promise<void> } | undefined;
  let isClosed = false;
  const rebuild = (): void => {
    if (isClosed) return;
    latest?.stop.abort();
    const stop = new AbortController();
    const ended = buildAndShow(stop.signal).catch(showFailure);
    latest = { stop, ended };
    builds.add(ended);
    void ended.then(() => builds.delete(ended));
  };

  const watcher = createWatcher(options, { onChange: rebuild, onError: showFailure });
  const close = async (): Promise<void> => {
    isClosed = true;
    latest?.stop.abort();
    await Promise.all([live.close(), ...builds]);
    await watcher.close();
    server.close().closeAllConnections();
  };
  try {
    await listen(server, options.port);
    await Promise.all(sourceFolders(options).map(watcher.add));
  } catch (error) {
    await close();
    throw error;
  }
  rebuild();
  for (let awaited; awaited !== latest;) await (awaited = latest)!.ended;
  return { url: `http://localhost:${(server.address() as AddressInfo).port}/`, close };
}

const errorsIn = (diagnostics: readonly Diagnostic[]): string[] =>
  diagnostics.filter(({ severity }) => severity === 'error').map(formatDiagnostic);

function reportOfFailure(error: unknown): BuildReport {
  return {
    checked: [],
    reused: [],
    skipped: [],
    diagnostics: [
      error instanceof InputError ? error.diagnostic : { severity: 'error', message: describeFailure(error) },
    ],
  };
}
