// The script that `tsqdoc serve` adds to each page: it reloads after a build, and shows that build's errors.
import type { PreviewState } from '../commands/serve/preview-server.js';

const { build: shownBuild, events: eventsPath } = document.currentScript!.dataset;

/** Keeps the end of the page, and the theme's panel of goals, clear of the errors. */
const makeRoom = new ResizeObserver(() => {
  const height = `${document.getElementById('tsqdoc-errors')?.offsetHeight ?? 0}px`;
  document.documentElement.style.paddingBottom = height;
  document.documentElement.style.setProperty('--errors-height', height);
});

function showErrors(errors: readonly string[]): void {
  document.getElementById('tsqdoc-errors')?.remove();
  if (errors.length === 0) return;
  const panel = Object.assign(document.createElement('pre'), {
    id: 'tsqdoc-errors',
    role: 'alert',
    tabIndex: 0,
    textContent: errors.join('\n\n'),
  });
  panel.style.cssText = `position: fixed; inset: auto 0 0; z-index: 1000; max-height: 40vh; margin: 0; padding: 1em; overflow: auto;
    white-space: pre-wrap; font: 14px/1.45 monospace; color: #fff; background: #7f1d1d; border-top: 4px solid #f87171`;
  document.body.append(panel);
  makeRoom.observe(panel);
}

let events: EventSource | undefined;

/** A browser allows few connections to one server, so a tab in the background gives its own up. */
function listenIfVisible(): void {
  events?.close();
  if (document.hidden) return;
  events = new EventSource(eventsPath!);
  events.onmessage = ({ data }: MessageEvent<string>) => {
    const { build, errors } = JSON.parse(data) as PreviewState;
    if (build === shownBuild) showErrors(errors);
    else location.reload();
  };
}

document.addEventListener('visibilitychange', listenIfVisible);
listenIfVisible();
