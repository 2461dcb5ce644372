import type { Progress } from '../build/checking/schedule.js';

export interface ProgressBar {
  show: ((progress: Progress) => void) | undefined;
  clear(): void;
}

/** One line on standard error that rewrites itself. A pipe gets nothing. */
export function progressBar(): ProgressBar {
  const { stderr } = process;
  if (!stderr.isTTY || process.env['TERM'] === 'dumb') return { show: undefined, clear: () => {} };
  const width = 24;
  let isShown = false;
  const clear = (): void => {
    if (isShown) stderr.write('\r\x1b[K');
    isShown = false;
  };
  // After Ctrl-C, the shell's prompt would follow the bar on its line.
  process.on('exit', clear);
  return {
    show({ done, total, running }) {
      const filled = Math.round((width * done) / total);
      const line = `[${'#'.repeat(filled)}${'-'.repeat(width - filled)}] ${done}/${total} ${[...new Set(running)].join(', ')}`;
      stderr.write(`\r${line.replace(/\p{Cc}/gu, '?').slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
      isShown = true;
    },
    clear,
  };
}
