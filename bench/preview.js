// Measures how soon `tsqdoc serve` shows an edit.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';

const mark = 'a_new_step';
const mostSeconds = 300;

/** The seconds from saving a new step in the first proof of the file at `path` until `page` is served with it. */
export async function timePreview(main, folder, { path, page }, flags) {
  const server = spawn(process.execPath, [main, 'serve', '--port', '0', ...flags], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(server, 'close');
  try {
    let url;
    for await (const line of createInterface(server.stdout)) if ((url = /^Serving at (\S+)/.exec(line)?.[1])) break;
    const file = join(folder, path);
    writeFileSync(file, readFileSync(file, 'utf8').replace('Proof.', `Proof. pose (${mark} := 0).`));
    const started = performance.now();
    const seconds = () => (performance.now() - started) / 1000;
    while (seconds() < mostSeconds) {
      const html = await (await fetch(url.replace('localhost', '127.0.0.1') + page)).text();
      if (html.includes(mark) && html.includes('status-checked')) return seconds();
      await setTimeout(50);
    }
    throw new Error(`${page} has not shown the edit, checked, in ${mostSeconds} s.`);
  } finally {
    server.kill();
    await ended;
  }
}
