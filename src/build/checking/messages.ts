import type { Message } from '../../checker/types.js';

/** Takes out of Coq's text what belongs to this run alone, such as the names of its folders. */
export type Cleaner = (text: string) => string;

const timeReport = /^(?:Finished (?:failing )?transaction in|Tactic call .*ran for) \d/;

/** The messages that every run gives alike, so that a site does not depend on the run. Timings are left out. */
export function lastingMessages(messages: readonly Message[], clean: Cleaner): Message[] {
  return messages.filter(({ text }) => !timeReport.test(text)).map((message) => cleanMessage(message, clean));
}

export function cleanMessage({ level, text, span }: Message, clean: Cleaner): Message {
  return { level, text: clean(text), span };
}
