import { setImmediate } from 'node:timers/promises';

const busyMs = 30;
let lastPause = performance.now();

/**
 * Long work awaits this between its pieces, so that Ctrl-C, requests and other threads' messages get their turn. It
 * throws if the work has been called off.
 */
export async function pause(signal?: AbortSignal): Promise<void> {
  if (performance.now() - lastPause > busyMs) {
    await setImmediate();
    lastPause = performance.now();
  }
  signal?.throwIfAborted();
}
