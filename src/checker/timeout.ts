/** The most that `setTimeout` can wait. Given more, it does not wait at all. */
const longestDelay = 2 ** 31 - 1;

export function afterSeconds(seconds: number, action: () => void): NodeJS.Timeout {
  return setTimeout(action, Math.min(seconds * 1000, longestDelay));
}

export function timeoutText(seconds: number, remedy: string): string {
  return `Coq took more than ${seconds} s over this sentence and was stopped. ${remedy}`;
}
