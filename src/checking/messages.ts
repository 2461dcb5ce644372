import { withText } from '../checker/printed.js';
import type { Message, PrintedMessage } from '../checker/types.js';

/** Takes out of Coq's text what belongs to this run alone, such as the names of its folders. */
export type Cleaner = (text: string) => string;

/** It need not be a message of its own: coqc prints it straight after the sentence's answer. */
const timeReport = /(?:^|\n)(?:Finished (?:failing )?transaction in|Tactic call .*ran for) \d.*/g;

/** The messages that every run gives alike, so that a site does not depend on the run. Timings are left out. */
export function lastingMessages(messages: readonly PrintedMessage[], clean: Cleaner): PrintedMessage[] {
  return messages.flatMap((message) => {
    const rest = message.text.replace(timeReport, '');
    return rest === message.text || rest.trim() ? withText(message, clean(rest)) : [];
  });
}

export function cleanMessage({ level, text, span }: Message, clean: Cleaner): Message {
  return { level, text: clean(text), span };
}
