// What the user is told where the embedded Coq cannot do what a native one can.
import { InputError } from '../../source/diagnostic.js';
import { withText } from '../printed.js';
import { timeoutText } from '../timeout.js';
import type { Message, PrintedMessage } from '../types.js';
import { withRealPaths } from './paths.js';
import type { Breakdown } from './worker.js';

export const useNative = 'install Coq or Rocq and use --checker native';

/** Coq cannot go on with this file or session. */
export class Stopped extends InputError {
  get asMessage(): Message {
    return { level: 'error', text: this.message };
  }
}

export function describeTimeout(seconds: number): Stopped {
  return new Stopped(
    timeoutText(seconds, `Raise --timeout, or ${useNative}: the embedded checker is many times slower.`),
  );
}

export function describeBreakdown({ cause, words }: Breakdown): Stopped {
  if (cause === 'virtual machine') {
    return new Stopped(
      `This needs Coq's virtual machine, which the embedded checker lacks. To check it, ${useNative}.`,
    );
  }
  const death = `The embedded Coq has died. To check this, ${useNative}.\n${words}`;
  return exhaustion(words) ?? new Stopped(cause === 'refusal' ? explain({ level: 'error', text: words }).text : death);
}

/** If an error says that Coq ran out of room: that is a limit of this checker, and no verdict on the sentence. */
export function exhaustion(words: string): Stopped | undefined {
  const remedy = `If the computation is meant to end, make it smaller, or ${useNative}.`;
  if (/^Stack overflow\.|Maximum call stack size/.test(words)) {
    return new Stopped(`Stack overflow in the embedded checker. ${remedy}`);
  }
  if (/^(Fatal error: )?(out of|not enough) memory|allocation failed|could not allocate/i.test(words)) {
    return new Stopped(`The embedded checker is out of memory: it can use 4 GB at most. ${remedy}`);
  }
  return undefined;
}

const fallbackWarning = /\[(vm-compute|native-compute|native-compiler)-disabled,/;

/**
 * Coq warns each time that it computes with `cbv` for want of its virtual machine. The result is the same, and
 * `Compute` and `ring` do so unasked. So one warning is kept, and only where the author asked for the speed.
 */
export function withoutFallbackNoise(messages: readonly PrintedMessage[], sentence: string): PrintedMessage[] {
  const isFallback = ({ level, text }: Message) => level === 'warning' && fallbackWarning.test(text);
  const kept = /\b(vm|native)_compute\b/.test(sentence) ? messages.find(isFallback) : undefined;
  return messages.filter((message) => message === kept || !isFallback(message));
}

/** What Coq's own words leave out, by a pattern that they match. */
const advice: [RegExp, string][] = [
  [fallbackWarning, 'has no virtual machine, so this is slow'],
  [/vm_compute\s+reduction\s+has\s+been\s+disabled/, 'has no virtual machine'],
  [/^(Findlib|Dynlink) error|^Can't find file\s+\S+\.cma/, 'has only the standard plugins'],
  [/bad\s+(version|magic)\s+number|compiled\s+with\s+OCaml/, 'cannot load a .vo file that another Coq made'],
  [/logical\s+path\s+\S*\b(Derive|Rtauto|Bintree|Coq81\d|AdmitAxiom)\b/, 'lacks this part of the standard library'],
  [/Cannot find a physical path|Unable to locate library/, 'sees no installed library but the standard one'],
  [/csdp|testextraction/i, 'cannot run other programs'],
  [/^Anomaly/, 'may be at fault'],
];

export function explain(message: PrintedMessage): PrintedMessage {
  const text = withRealPaths(message.text);
  const lack = message.level === 'notice' ? undefined : advice.find(([pattern]) => pattern.test(text))?.[1];
  return withText(
    message,
    lack ? `${text}\nThe embedded checker ${lack}. If that is the trouble, ${useNative}.` : text,
  );
}
