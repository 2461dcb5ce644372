import type { Progress } from '../checking/outcome.js';

export interface ProgressBar {
  show: ((progress: Progress) => void) | undefined;
  clear(): void;
  /** Clears it for good. */
  close(): void;
}

/** One line on standard error that rewrites itself. A pipe gets nothing. */
export function progressBar(): ProgressBar {
  const { stderr } = process;
  if (!stderr.isTTY || process.env['TERM'] === 'dumb') return { show: undefined, clear: () => {}, close: () => {} };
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
      const line = `[${'#'.repeat(filled)}${'-'.repeat(width - filled)}] ${done}/${total} ${listPaths(running)}`;
      stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
      isShown = true;
    },
    clear,
    close() {
      clear();
      process.off('exit', clear);
    },
  };
}

/** What a log gets instead of the bar, such as "[1:20] 3 of 12 files done; at A.v, B.v". */
export function progressLine(progress: Progress | undefined, seconds: number): string {
  const whole = Math.round(seconds);
  const time = `[${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}]`;
  if (!progress) return `${time} Still working`;
  const { done, total, running } = progress;
  return `${time} ${done} of ${total} files done${running.length > 0 ? `; at ${listPaths(running)}` : ''}`;
}

const listPaths = (paths: readonly string[]): string => [...new Set(paths)].join(', ').replace(/\p{Cc}/gu, '?');
