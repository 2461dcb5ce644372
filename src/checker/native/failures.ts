import { timeoutText } from '../timeout.js';
import type { Message } from '../types.js';

/** What Coq may take to start, on top of the limit for its first sentence. */
export const startUpSeconds = 10;

export function timeoutError(seconds: number): Message {
  return { level: 'error', text: timeoutText(seconds, 'Speed it up, or raise --timeout.') };
}

/** `description` is a clause, such as "was killed by SIGKILL"; `lastWords` is the end of what the process printed. */
export function deathError(description: string, lastWords: string): Message {
  const remedy = 'If it ran out of memory, try fewer jobs (-j); otherwise run the file through Coq itself.';
  return { level: 'error', text: `Coq ${description}. ${remedy}\n${lastWords.trim().slice(-2000)}`.trim() };
}
