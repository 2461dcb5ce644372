import type { Message } from '../checker/types.js';

/** Takes out of Coq's text what belongs to this run alone, such as the names of its folders. */
export type Cleaner = (text: string) => string;

/** It need not be a message of its own: coqc prints it straight after the sentence's answer. */
const timeReport = /(?:^|\n)(?:Finished (?:failing )?transaction in|Tactic call .*ran for) \d.*/g;

/** The messages that every run gives alike, so that a site does not depend on the run. Timings are left out. */
export function lastingMessages(messages: readonly Message[], clean: Cleaner): Message[] {
  return messages.flatMap(({ level, text, span }) => {
    const rest = text.replace(timeReport, '');
    return rest === text || rest.trim() ? { level, text: clean(rest), span } : [];
  });
}

export function cleanMessage({ level, text, span }: Message, clean: Cleaner): Message {
  return { level, text: clean(text), span };
}
