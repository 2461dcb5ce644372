// The entry of the helper's thread.
import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { pause } from '../source/pause.js';
import { Cache } from '../store/cache.js';
import type { Format } from './format.js';
import { claim, type Job, type Reply, type Request } from './helper.js';
import { layOut, ordersOf, type Layout } from './layout.js';
import { LinkedFiles } from './linked.js';
import { loadFormat } from './load-format.js';
import { makePage } from './make-page.js';
import { Summaries } from './summaries.js';
import { surroundingsOf } from './surroundings.js';

const cache = new Cache(workerData as string);
let summaries: Summaries | undefined;
let site: { layout: Layout; format: Format } | undefined;

function workFor(job: Job): (name: string) => Promise<unknown> {
  if (job.kind === 'summaries') return (path) => summaries!.read(path).then(() => true);
  const { layout, format } = site!;
  const context = { layout, surroundings: surroundingsOf(layout, job.facts), draw: format.draw };
  return (stem) => makePage(layout.pages.get(stem)!, context);
}

for await (const [request] of on(parentPort!, 'message') as AsyncIterable<[Request]>) {
  if ('files' in request) {
    // A Buffer arrives as a plain array of bytes.
    for (const { saved } of request.files)
      saved.bytes = Buffer.from(saved.bytes.buffer, saved.bytes.byteOffset, saved.bytes.length);
    summaries = new Summaries(request.files, cache, request.options);
  } else if ('plan' in request) {
    const { plan } = request;
    const linked = await LinkedFiles.link(summaries!, ordersOf(plan));
    site = { layout: layOut(plan, linked), format: await loadFormat(plan.format) };
  } else {
    const { job, tasks, claims } = request;
    const work = workFor(job);
    for (const at of claim(tasks, claims, summaries!)) {
      const result = await work(tasks[at]!.name).catch(() => undefined);
      parentPort!.postMessage({ at, result } satisfies Reply);
      await pause();
    }
  }
}
