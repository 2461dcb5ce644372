import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { basename, relative, resolve, sep } from 'node:path';
import { watch } from 'chokidar';
import { isFolder, isForeignFolder, isInside, realPath } from '../../project/folders.js';
import { findProjectRoot } from '../../project/load.js';
import { describeFailure, formatDiagnostic, InputError } from '../../source/diagnostic.js';
import { createPreviewServer } from './preview-server.js';
import { build, type BuildOptions, type BuildReport } from './build.js';
import { defaultCacheDir, defaultOutDir } from '../sources.js';

export interface ServeOptions extends Omit<BuildOptions, 'format'> {
  /** 0 takes any free one. Default: 8000, or any free one if that is taken. */
  port?: number;
  /** Called after each build. */
  onBuilt?: (report: BuildReport) => void;
}

export interface Preview {
  url: string;
  close(): Promise<void>;
}

const defaultPort = 8000;
/** An editor's save can be several events. */
const settleMs = 60;
const inputName =
  /\.(?:vi?|md|markdown|png|jpe?g|gif|svg|webp|avif|hbs|css|js|glob)$|^(?:_CoqProject|_RocqProject|dune|dune-project|tsqdoc\.json)$/i;

/** Builds, serves the site on loopback, and builds again whenever a source changes. It resolves after the first build. */
export async function serve(options: ServeOptions = {}): Promise<Preview> {
  const outDir = resolve(options.outDir ?? defaultOutDir);
  const folders = watchedFolders(options);
  const { server, publish } = createPreviewServer(outDir);
  const listen = (port: number) => once(server.listen(port, '127.0.0.1'), 'listening');
  await listen(options.port ?? defaultPort).catch((error: NodeJS.ErrnoException) => {
    if (options.port === undefined) return listen(0);
    const cause = error.code === 'EADDRINUSE' ? 'another program has it' : describeFailure(error);
    throw new InputError(`Cannot listen on port ${options.port}: ${cause}. Choose another with --port.`);
  });

  let building = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;
  let isQueued = false;
  const rebuild = (): Promise<void> => {
    if (isQueued) return building;
    isQueued = true;
    return (building = building.then(async () => {
      isQueued = false;
      const report = await build(options).catch(reportOfFailure);
      publish(report.diagnostics.filter(({ severity }) => severity === 'error').map(formatDiagnostic));
      options.onBuilt?.(report);
    }));
  };

  // A site may be written among the sources. A build that changes nothing writes nothing, so that makes no loop.
  const written = [outDir, resolve(options.cacheDir ?? defaultCacheDir)].filter(
    (folder) => !folders.some((each) => isInside(folder, each)),
  );
  const isIgnored = (path: string): boolean => {
    const parts = relative(folders.find((folder) => isInside(folder, path)) ?? path, path).split(sep);
    return (
      written.some((folder) => isInside(folder, path)) ||
      parts.some((name) => name.startsWith('.') || isForeignFolder(name))
    );
  };
  const watcher = watch(folders, {
    ignored: isIgnored,
    ignoreInitial: true,
    followSymlinks: false,
    ignorePermissionErrors: true,
  });
  watcher.on('error', (error) => publish([`Error: Cannot watch the sources: ${describeFailure(error)}.`]));
  watcher.on('all', (_, path) => {
    if (!inputName.test(basename(path))) return;
    clearTimeout(timer);
    timer = setTimeout(rebuild, settleMs);
  });
  await new Promise<void>((ready) => watcher.once('ready', ready));
  await rebuild();

  return {
    url: `http://localhost:${(server.address() as AddressInfo).port}/`,
    async close() {
      await watcher.close();
      clearTimeout(timer);
      await building;
      server.close().closeAllConnections();
    },
  };
}

function watchedFolders({ path = '.', loadPaths = [], theme }: ServeOptions): string[] {
  const start = isFolder(path) ? resolve(path) : resolve(path, '..');
  if (!isFolder(start)) throw new InputError(`Cannot read ${path}: there is no such file or folder.`);
  const all = [
    findProjectRoot(start) ?? start,
    ...loadPaths.map(({ directory }) => directory),
    ...(theme ? [resolve(theme)] : []),
  ];
  return [...new Set(all.filter(isFolder).map(realPath))];
}

function reportOfFailure(error: unknown): BuildReport {
  return {
    checked: [],
    reused: [],
    diagnostics: [
      error instanceof InputError ? error.diagnostic : { severity: 'error', message: describeFailure(error) },
    ],
  };
}
