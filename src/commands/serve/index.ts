import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import { describeFailure, formatDiagnostic, InputError } from '../../source/diagnostic.js';
import { defaultOutDir, readSources } from '../../project/read.js';
import { buildFrom, type BuildOptions, type BuildReport } from '../build/index.js';
import { createPreviewServer } from './preview-server.js';
import { themeFolder } from '../build/theme-folder.js';
import { createWatcher, sourceFolders } from './watch.js';

export interface ServeOptions extends Omit<BuildOptions, 'format'> {
  /** 0 takes any free one. Default: 8000, or any free one if that is taken. */
  port?: number;
  /** Called before each build. */
  onBuilding?: () => void;
  /** Called after each build. */
  onBuilt?: (report: BuildReport) => void;
}

export interface Preview {
  url: string;
  close(): Promise<void>;
}

const defaultPort = 8000;

/** Builds, serves the site on loopback, and builds again whenever a source changes. It resolves after the first build. */
export async function serve(options: ServeOptions = {}): Promise<Preview> {
  const { server, publish } = createPreviewServer(resolve(options.outDir ?? defaultOutDir));
  const showFailure = (error: unknown): void => publish(reportOfFailure(error).diagnostics.map(formatDiagnostic));

  const buildOnce = async (): Promise<BuildReport> => {
    const sources = await readSources(options);
    const theme = themeFolder(options.theme, sources);
    if (theme) await watcher.add(theme);
    return buildFrom(sources, options);
  };
  const buildAndShow = async (): Promise<void> => {
    options.onBuilding?.();
    const report = await buildOnce().catch(reportOfFailure);
    publish(report.diagnostics.filter(({ severity }) => severity === 'error').map(formatDiagnostic));
    options.onBuilt?.(report);
  };

  // One build at a time. All the changes during one lead to a single further one.
  let building: Promise<void> = Promise.resolve();
  let isQueued = false;
  let isClosed = false;
  const rebuild = (): void => {
    if (isQueued || isClosed) return;
    isQueued = true;
    building = building
      .then(() => {
        isQueued = false;
        return buildAndShow();
      })
      .catch(showFailure);
  };

  const watcher = createWatcher(options, { onChange: rebuild, onError: showFailure });
  const close = async (): Promise<void> => {
    isClosed = true;
    await building;
    await watcher.close();
    server.close().closeAllConnections();
  };
  const started = listen(server, options.port)
    .then(() => Promise.all(sourceFolders(options).map(watcher.add)))
    .then(buildAndShow);
  building = started.catch(() => undefined);
  await started.catch(async (error: unknown) => {
    await close();
    throw error;
  });
  return { url: `http://localhost:${(server.address() as AddressInfo).port}/`, close };
}

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? defaultPort, '127.0.0.1'), 'listening');
  } catch (error) {
    if (port === undefined) return listen(server, 0);
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const cause = isTaken ? 'another program has it' : describeFailure(error);
    throw new InputError(`Cannot listen on port ${port}: ${cause}. Choose another with --port.`);
  }
}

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
