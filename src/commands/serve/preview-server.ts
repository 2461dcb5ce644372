import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { basename, extname, join } from 'node:path';
import { isFile, isInside, realPath } from '../../project/folders.js';
import { describeFailure, InputError } from '../../source/diagnostic.js';
import { packageFile } from '../../source/package.js';
import { readIfPresent } from '../../store/files.js';

/** What the page's script is told after each build. */
export interface PreviewState {
  build: string;
  errors: string[];
}

const eventsPath = '/.tsqdoc/events';
const scriptPath = '/.tsqdoc/preview.js';

const contentTypes: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.gif': 'image/gif',
  '.webp': 'image/webp',
  '.avif': 'image/avif',
  '.pdf': 'application/pdf',
  '.woff2': 'font/woff2',
};

const missingPage =
  '<!doctype html><html lang="en"><title>Not found</title><main><p>There is no such page.</p></main></html>';

const waitingStatus =
  '<p class="status status-unchecked">Waiting to be checked again: this page shows the results from before the latest edit.</p>';

/** A theme may show the status in its own way, or not at all. */
function asWaiting(html: string): string {
  const status = /<p class="status status-\w+">[^<]*<\/p>/;
  if (status.test(html)) return html.replace(status, waitingStatus);
  return /<body\b/i.test(html) ? html.replace(/<body\b[^>]*>/i, `$&${waitingStatus}`) : html + waitingStatus;
}

/**
 * Serves the files under `folder`, each page with a script that reloads it when `publish` is called. `prepare` is awaited
 * before a page is served. It gets the page's name, and may give another page to go to.
 */
export function createPreviewServer(
  folder: string,
  prepare?: (page: string) => Promise<string | undefined>,
): {
  server: Server;
  publish(errors: string[]): void;
  /** The pages with these file names, in any view, are served with `waitingStatus` in place of their own. */
  setWaiting(files: readonly string[]): void;
} {
  let waiting = new Set<string>();
  let state: PreviewState = { build: '', errors: [] };
  const listeners = new Set<ServerResponse>();
  const tell = (listener: ServerResponse): void => void listener.write(`data: ${JSON.stringify(state)}\n\n`);

  const server = createServer(async (request, response) => {
    const send = (status: number, extension: string, content: string | Buffer): void => {
      const type = contentTypes[extension] ?? 'text/plain; charset=utf-8';
      response.writeHead(status, {
        'content-type': type,
        'cache-control': 'no-store',
        'x-content-type-options': 'nosniff',
      });
      const script = `<script src="${scriptPath}" data-build="${state.build}" data-events="${eventsPath}"></script>`;
      response.end(extension === '.html' ? content.toString() + script : content);
    };
    // A page elsewhere could point a name of its own at this address, and so read the site.
    if (!/^(?:localhost|127\.0\.0\.1|\[::1\])(?::\d+)?$/i.test(request.headers.host ?? ''))
      return send(403, '', 'This preview answers only to localhost.\n');
    if (request.method !== 'GET' && request.method !== 'HEAD') return send(405, '', 'This preview is read-only.\n');

    const path = pathOf(request);
    if (path === scriptPath) return send(200, '.js', readFileSync(packageFile('dist', 'client', 'preview.js')));
    if (path === eventsPath) {
      listeners.add(response.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' }));
      response.on('close', () => listeners.delete(response));
      return tell(response);
    }
    try {
      const other = path?.endsWith('.html') ? await prepare?.(basename(path, '.html')) : undefined;
      if (other !== undefined) return void response.writeHead(303, { location: other }).end();
    } catch (error) {
      return send(500, '', `This page could not be made: ${describeFailure(error)}\n`);
    }
    const file =
      path === undefined || /[\\/]\./.test(path)
        ? undefined
        : realPath(join(folder, path.replace(/\/$/, '/index.html')));
    const content = file && isInside(realPath(folder), file) && isFile(file) ? readIfPresent(file) : undefined;
    if (!content) return send(404, '.html', missingPage);
    send(200, extname(file!).toLowerCase(), waiting.has(basename(file!)) ? asWaiting(content.toString()) : content);
  });

  return {
    server,
    setWaiting: (files) => void (waiting = new Set(files)),
    publish(errors) {
      state = { build: randomUUID(), errors };
      listeners.forEach(tell);
    },
  };
}

function pathOf({ url = '/' }: IncomingMessage): string | undefined {
  try {
    return decodeURIComponent(url.replace(/\?.*/s, ''));
  } catch {
    return undefined;
  }
}

const defaultPort = 8000;

/** On loopback. With no port given, it takes any free one if the usual one is taken. */
export async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? defaultPort, '127.0.0.1'), 'listening');
  } catch (error) {
    if (port === undefined) return listen(server, 0);
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const cause = isTaken ? 'another program has it' : describeFailure(error);
    throw new InputError(`Cannot listen on port ${port}: ${cause}. Choose another with --port.`);
  }
}
