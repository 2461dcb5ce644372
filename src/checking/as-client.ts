import { Namer } from '../answers/namer.js';
import type { Answer, Message, Session } from '../checker/types.js';
import { typeSpanIn } from '../interfaces/questions.js';
import { InputError } from '../source/diagnostic.js';
import { modulePath } from '../syntax/outline.js';
import type { Compiled } from './compile.js';
import { Packer, type Recording } from './recording.js';
import type { Unit } from './unit.js';

/*
 * Only a session says what the names in a type mean, and to start one costs as much as to compile a short file. So a
 * file that needs none of its own is required in a shared one, and asked for its types there.
 */

const setsPrinting = /^(?:Require|From|Import|Export|Open Scope|Close Scope|Set|Unset)$/;

function typeOf(messages: readonly Message[]): string | undefined {
  const text = messages.find(({ level }) => level === 'notice')?.text ?? '';
  const span = typeSpanIn(text);
  return span && text.slice(span.start, span.end).replace(/\s+/g, ' ');
}

/** Records the answer to each of a compiled unit's questions that a client is given in the same words. */
export async function recordAsClient(session: Session, unit: Unit, compiled: Compiled): Promise<Recording> {
  const { library, script } = unit;
  const packer = new Packer();
  const run = async (sentence: string): Promise<Answer> => {
    const answer = await session.run(sentence);
    if (answer.fatal) throw new InputError(answer.error!.text);
    return answer;
  };
  // What the file's own modules are needed for has to wait for those.
  const later: string[] = [];
  for (const { role, host, text } of script.steps) {
    const isAtTop = role === 'written' && host?.scope.kind === 'file' && setsPrinting.test(host.command.keyword);
    if (isAtTop && (await run(text)).error) later.push(text);
  }
  for (const sentence of [`Require Import ${library}.`, ...later]) await run(sentence);

  const { state } = session;
  const inFile = new Map(compiled.messages);
  let namer = new Namer(session);
  let imported = '';
  for (const [at, { role, host, text }] of script.steps.entries()) {
    if (role !== 'question') continue;
    const modules = modulePath(host!.scope).map((_, last, all) => [library, ...all.slice(0, last + 1)].join('.'));
    if (modules.join(' ') !== imported) {
      await session.backTo(state);
      imported = modules.join(' ');
      if (imported) await run(`Import ${imported}.`);
      namer = new Namer(session);
    }
    const { messages } = await namer.name(text, await run(text));
    if (typeOf(messages) === typeOf(inFile.get(at) ?? [])) packer.add(at, messages, undefined);
  }
  return packer.recording;
}
