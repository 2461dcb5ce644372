import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { byteLength } from '../source/bytes.js';
import { plainMessage } from '../checker/printed.js';
import type { Compilation, CompileJob, Environment, Message } from '../checker/types.js';
import type { ScriptStep } from '../interfaces/types.js';
import { isPluginCommand } from '../syntax/keywords.js';
import { printedIn, questionsAbout } from './listing/in-file.js';
import { subjectOfUnit } from './listing/subject.js';
import { cleanMessage, lastingMessages } from './messages.js';
import type { Unit } from './unit.js';
import type { Compiler } from './compiler.js';

/** What came of compiling a unit, as the cache holds it. Steps are given by their index in the script. */
export interface Compiled {
  /** The names of its files in the cache. There is a .vo only if the whole file was accepted. */
  vo?: string;
  glob: string;
  /** What Coq has said of the library at the end of its script. */
  draft?: { file: string; needsClient: boolean };
  messages: [step: number, messages: Message[]][];
  /** With no step, it concerns the end of the file. `fatal` errors are the checker's own trouble. */
  error?: { step?: number; message: Message; fatal?: boolean };
  seconds: number[];
  wallSeconds: number;
  peakMemoryBytes?: number;
  /** It was taken from the user's own build: it is their word and no verdict, and its messages are not known. */
  adopted?: boolean;
}

export function cachedCompilation(compiler: Compiler, key: string): Compiled | undefined {
  const compiled = compiler.cache.get<Compiled>(key);
  const files = [compiled?.glob, compiled?.vo, compiled?.draft?.file];
  const isWhole = files.every((name) => name === undefined || compiler.cache.getFile(name));
  return isWhole ? compiled : undefined;
}

export async function compileUnit(
  compiler: Compiler,
  unit: Unit,
  key: string,
  environment: Environment,
  observe?: CompileJob['observe'],
): Promise<Compiled> {
  const { steps, refusal } = unit.script;
  const voPath = join(environment.scratch, 'compiled.vo');
  const started = performance.now();
  const isFinished = !refusal && unit.parsed.sentences.at(-1)?.complete !== false;
  const questions = isFinished ? questionsAbout(subjectOfUnit(unit)) : undefined;
  const compilation = await compileWithQuestions(steps, questions?.sentences ?? [], (sentences) =>
    compiler.checker.compile({
      environment,
      sentences,
      voPath,
      observe: observe && (async (index, ...rest) => (index < steps.length ? observe(index, ...rest) : undefined)),
    }),
  );

  environment.signal?.throwIfAborted();
  const { glob, peakMemoryBytes } = compilation;
  const [answers, listed] = [compilation.answers.slice(0, steps.length), compilation.answers.slice(steps.length)];
  const wallSeconds = (performance.now() - started) / 1000 - listed.reduce((sum, { seconds }) => sum + seconds, 0);
  const draft = listed.length > 0 && !compilation.error ? questions!.read(listed.map(printedIn)) : undefined;
  const rejected = answers.at(-1)?.error;
  const clean = (text: string): string => compiler.workspace.withoutPaths(text);
  // A script that was cut short at a refusal may well leave a module open.
  const atEnd = compilation.error && !refusal ? { message: cleanMessage(compilation.error, clean) } : undefined;
  const compiled: Compiled = {
    vo:
      rejected || compilation.error || refusal
        ? undefined
        : compiler.cache.putFile(unit.library, 'vo', readFileSync(voPath)),
    glob: compiler.cache.putFile(unit.library, 'glob', glob),
    draft: draft && {
      file: compiler.cache.putFile(unit.library, 'json', JSON.stringify(draft.listing)),
      needsClient: draft.needsClient,
    },
    messages: answers.flatMap(({ messages }, step) => {
      const kept = lastingMessages(messages, clean).map(plainMessage);
      return kept.length > 0 ? [[step, kept]] : [];
    }),
    error: rejected
      ? { step: answers.length - 1, message: cleanMessage(rejected, clean), fatal: answers.at(-1)!.fatal }
      : atEnd,
    seconds: answers.map(({ seconds }) => seconds),
    wallSeconds,
    peakMemoryBytes,
  };
  if (isRepeatable(compiled, steps)) compiler.cache.put(key, compiled);
  return compiled;
}

/** No question of tsqdoc's may cost the file its verdict. If one fails, the script runs again without its kind. */
async function compileWithQuestions(
  steps: readonly ScriptStep[],
  atEnd: readonly string[],
  compile: (sentences: string[]) => Promise<Compilation>,
): Promise<Compilation> {
  const sentences = steps.map(({ text }) => text);
  const first = await compile([...sentences, ...atEnd]);
  const last = first.answers.at(-1);
  if (!last?.error) return first;
  if (first.answers.length > steps.length) return compile(sentences);
  if (last.fatal || steps[first.answers.length - 1]!.role !== 'question') return first;
  // A library whose name starts with a keyword cannot be asked about. Padding keeps the offsets in the glob.
  return compile(steps.map(({ role, text }) => (role === 'question' ? 'Comments.'.padStart(byteLength(text)) : text)));
}

/** What an error says if its cause may lie in the machine: its resources, its files or its other programs. */
const ofTheMachine = [
  /Timeout|Stack overflow|Out of memory|Anomaly/i,
  /System error|Sys_error|\b(?:file|director|path|permission|denied)/i,
  /Dynlink|Findlib|csdp|\b(?:install|exit|command not found)/i,
];

/** An error is kept only if the same input is sure to give it again. */
function isRepeatable({ error }: Compiled, steps: readonly ScriptStep[]): boolean {
  if (!error) return true;
  if (error.fatal || error.step === undefined || ofTheMachine.some((sign) => sign.test(error.message.text)))
    return false;
  // A string may name a file, and a plugin's command may read anything.
  const { text, host } = steps[error.step]!;
  const isPlugins = host !== undefined && !host.stepOf && isPluginCommand(host.command.keyword);
  return !isPlugins && !/"|:\{\{|\b(?:Require|Load)\b/.test(text);
}
