import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describeChecker } from '../../checker/select.js';
import type { CheckOptions } from '../../checking/check.js';
import type { InstalledLibraries } from '../../pipeline/installed.js';
import { formatDiagnostic, type Diagnostic } from '../../source/diagnostic.js';
import { keyOf } from '../../store/store.js';
import type { BuildOptions } from '../build/options.js';
import { librariesNamed, openInstalled } from '../libraries.js';
import { createPreviewServer, listen } from '../serve/preview-server.js';
import { frontPage, wholeFolder } from './front.js';
import { writeInstalledSite } from './site.js';
import { refuseInvalidOptions } from '../valid-options.js';

export interface BrowseOptions
  extends
    Pick<
      CheckOptions,
      'checker' | 'loadPaths' | 'pluginPaths' | 'cacheDir' | 'jobs' | 'timeoutSeconds' | 'onProgress' | 'onDiagnostic'
    >,
    Pick<BuildOptions, 'theme' | 'externals'> {
  /** Writes a static site there, in place of serving one. */
  outDir?: string;
  /** As for `serve`. */
  port?: number;
}

export interface Browsing {
  /** Where it is served, or else the absolute path of the file to open first. */
  url?: string;
  entry?: string | undefined;
  /** A warning for each library that Coq could not load. */
  diagnostics: Diagnostic[];
  /** Stops serving. */
  close(): Promise<void>;
}

/** Shows installed libraries, or folders of them; with no names, all. It needs no project, and runs no proof again. */
export async function browse(names: readonly string[] = [], options: BrowseOptions = {}): Promise<Browsing> {
  refuseInvalidOptions(options);
  const { installed, close } = await openInstalled(options, undefined);
  try {
    const title = names.join(', ') || 'Installed libraries';
    const named = librariesNamed(installed, names);
    const { outDir } = options;
    if (outDir === undefined) return await serveInstalled(installed, named, { ...options, title }, close);
    const libraries = names.length > 0 ? named : [...installed.all.keys()];
    const written = await writeInstalledSite(installed, { ...options, title, outDir, libraries });
    for (const diagnostic of written.diagnostics) options.onDiagnostic?.(diagnostic);
    await close();
    return { ...written, close: async () => {} };
  } catch (error) {
    await close();
    throw error;
  }
}

/** The site starts with the libraries that are named, and grows by each that the reader opens. */
async function serveInstalled(
  installed: InstalledLibraries,
  named: readonly string[],
  options: BrowseOptions & { title: string },
  closeInstalled: () => Promise<void>,
): Promise<Browsing> {
  const prover = describeChecker(installed.checker);
  const all = [...installed.all.keys()];
  const outDir = join(installed.cache.folder, 'sites', keyOf(prover, named));
  const onDemand = { front: named.length > 0 ? undefined : frontPage(all, prover) };
  const opened = new Set<string>();
  const diagnostics = new Map<string, Diagnostic>();
  let writing: Promise<unknown> = Promise.resolve();
  const open = (wanted: readonly string[], isFirst = false): Promise<void> => {
    const written = writing.then(async () => {
      if (!isFirst && wanted.every((library) => opened.has(library))) return;
      const libraries = all.filter((library) => opened.has(library) || wanted.includes(library));
      const site = await writeInstalledSite(installed, { ...options, outDir, libraries, onDemand });
      for (const library of wanted) opened.add(library);
      for (const each of site.diagnostics) {
        if (!diagnostics.has(formatDiagnostic(each))) options.onDiagnostic?.(each);
        diagnostics.set(formatDiagnostic(each), each);
      }
    });
    writing = written.catch(() => undefined);
    return written;
  };

  const { server } = createPreviewServer(outDir, async (page) => {
    const folder = page.startsWith(wholeFolder) ? page.slice(wholeFolder.length) : undefined;
    const wanted = all.filter((library) =>
      folder === undefined ? library === page : `${library}.`.startsWith(`${folder}.`),
    );
    await open(wanted);
    return folder !== undefined && wanted.length > 0 ? 'toc.html' : undefined;
  });
  const close = async (): Promise<void> => {
    server.close().closeAllConnections();
    await closeInstalled();
    await writing;
  };
  try {
    await listen(server, options.port);
    await open(named, true);
  } catch (error) {
    server.close();
    throw error;
  }
  return {
    url: `http://localhost:${(server.address() as AddressInfo).port}/`,
    diagnostics: [...diagnostics.values()],
    close,
  };
}
