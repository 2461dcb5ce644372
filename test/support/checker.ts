import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { plainGoals } from '../../src/checker/printed.js';
import { packageFile } from '../../src/source/package.js';
import { temporaryFolder } from './folder.js';
import { lacks } from './tools.js';

export const lacksEmbeddedCoq = () => lacks('jscoq', existsSync(packageFile('node_modules', 'jscoq')));

/** Runs for far longer than any test waits, in little memory. */
export const endlessTactic = 'do 100000 (do 100000 (do 100000 idtac)).';

export function environment(changes = {}) {
  const scratch = changes.scratch ?? temporaryFolder();
  return {
    library: 'Lib.Sub.File',
    loadPaths: [],
    pluginPaths: [],
    flags: [],
    timeoutSeconds: 120,
    scratch,
    ...changes,
  };
}

/** Compiles the sentences; the result also has the `voPath` and the sentence's `error`, if any, as `rejection`. */
export async function compile(checker, sentences, { voPath = join(temporaryFolder(), 'File.vo'), ...changes } = {}) {
  const compilation = await checker.compile({ environment: environment(changes), sentences, voPath });
  return { ...compilation, voPath, rejection: compilation.answers.at(-1)?.error };
}

/** A session that is closed when the running test ends. */
export async function openSession(checker, changes = {}) {
  const session = await checker.open(environment(changes));
  onTestFinished(() => session.close());
  return session;
}

/** Runs sentences that must be accepted, and gives the last answer. */
export async function accept(session, ...sentences) {
  let answer;
  for (const sentence of sentences) {
    answer = await session.run(sentence);
    if (answer.error) throw new Error(`Coq rejected ${sentence} ${answer.error.text}`);
  }
  return answer;
}

/** The text that a message points at. */
export const marked = (sentence, { span }) => sentence.slice(span.start, span.end);

/** What a sentence printed, as one text. */
export const printed = ({ messages }) => messages.map(({ text }) => text).join('\n');

/** The session's goals as text. */
export const goalsOf = async (session) => plainGoals(await session.goals());
