import { createHash } from 'node:crypto';
import { scriptText } from '../../syntax/script.js';
import { saveVo } from '../save.js';
import type { Answer, Compilation, CompileJob, Message } from '../types.js';
import { Stopped } from './failures.js';
import { EmbeddedSession, type Execution } from './session.js';
import type { ThreadPool } from './threads.js';

export async function compile(pool: ThreadPool, job: CompileJob): Promise<Compilation> {
  const { environment, sentences, voPath, observe } = job;
  const digest = createHash('md5').update(scriptText(sentences)).digest('hex');
  const compilation: Compilation = { answers: [], glob: `DIGEST ${digest}\nF${environment.library}\n` };
  const { answers } = compilation;
  let session: EmbeddedSession | undefined;
  try {
    session = await EmbeddedSession.open(pool, environment, true);
    while (answers.length < sentences.length) {
      const first = answers.length;
      const { answer, glob, parts } = await runWhole(session, sentences, first);
      answers.push(...shareOut(answer, parts));
      compilation.glob += glob;
      if (answer.error) return compilation;
      for (let index = first; observe && index < answers.length; index++)
        await observe(index, session, answers[index]!.messages);
    }
    saveVo(voPath, await session.finish());
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    compilation.error = error.asMessage;
  } finally {
    compilation.peakMemoryBytes = session?.memoryBytes;
    await session?.close();
  }
  return compilation;
}

/**
 * Runs the sentence at `first`, with as many of the next as Coq needs to finish it. A token of an imported notation
 * may end in a period (`+.`), and only Coq knows that the sentence goes on after it.
 */
async function runWhole(session: EmbeddedSession, sentences: readonly string[], first: number) {
  for (let end = first + 1; ; end++) {
    const parts = sentences.slice(first, end);
    const execution: Execution = await session.execute(parts.join('\n'));
    if (!execution.unfinished || end === sentences.length) return { ...execution, parts };
  }
}

/** An answer for each part of a sentence, up to the one with the error. A message with no place goes to the last. */
function shareOut(whole: Answer, parts: readonly string[]): Answer[] {
  const answers: Answer[] = [];
  let start = 0;
  for (const [index, part] of parts.entries()) {
    const end = index === parts.length - 1 ? Infinity : start + part.length + 1;
    const isHere = ({ span }: Message) => (span ? span.start >= start && span.start < end : end === Infinity);
    const moved = ({ span, ...message }: Message): Message =>
      span
        ? { ...message, span: { start: span.start - start, end: Math.min(span.end - start, part.length) } }
        : message;
    const messages = whole.messages.filter(isHere).map(moved);
    if (whole.error && isHere(whole.error)) return [...answers, { ...whole, messages, error: moved(whole.error) }];
    answers.push({ messages, seconds: end === Infinity ? whole.seconds : 0 });
    start = end;
  }
  return answers;
}
