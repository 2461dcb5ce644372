import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { openSession, type CoqSession } from '../commands/papers/session.js';
import type { SentenceResult } from '../snippets/conversation.js';
import { splitExample } from '../snippets/evaluate.js';
import { isBlank } from '../source/lines.js';
import { phraseAnswer } from '../snippets/toplevel.js';
import { describeFailure, UsageError, type Diagnostic } from '../source/diagnostic.js';
import { locate } from '../source/position.js';
import { sourceOfText, type Span } from '../source/source.js';
import { queries } from '../syntax/keywords.js';
import { addCheckerOptions, type CheckerOptions } from './checker-options.js';
import { createCommand, parseArguments } from './options.js';
import { colourSeverity, hasColour, printDiagnostics } from './print.js';
import { progressBar } from './progress.js';

const help = `End each phrase with a period; it may take several lines.
  Undo.  Undo 3.   take back the last phrases, not counting queries such as Check
  Back.  Back 3.   the same, counting every phrase
  Reset Initial.   take back everything
  Show.            print the goals again
  Quit.            leave, as Ctrl-D does
Ctrl-C stops a phrase that is running, or drops the one being typed.`;

const historySize = 1000;

const replCommand = () =>
  addCheckerOptions(
    createCommand('repl', '[options]', `A Coq toplevel that can Require the surrounding project.\n\n${help}`).option(
      '--project <path>',
      'the project; by default the nearest one from the current folder',
    ),
  );

export async function main(args: string[]): Promise<number> {
  const { options, operands } = parseArguments<CheckerOptions & { project?: string }>(replCommand(), args);
  if (operands[0]) throw new UsageError(`repl takes no file. To run one, write: tsqdoc repl < ${operands[0]}`);
  const isTerminal = process.stdin.isTTY && process.stdout.isTTY;
  const width = isTerminal ? Math.max(20, (process.stdout.columns || 80) - 2) : undefined;
  const bar = progressBar();
  const session = await openSession({ ...options, width, onProgress: bar.show }).finally(bar.clear);
  try {
    printDiagnostics(session.diagnostics);
    return await converse(session, isTerminal ? join(options.cacheDir, 'repl-history') : undefined);
  } finally {
    await session.close();
  }
}

/** The lines read since all input was last used up. What lies before `done` has run. */
interface Typed {
  text: string;
  done: number;
  firstLine: number;
}

/** There is a history file if a person is typing. A pipe gets no prompt, and its errors decide the exit code. */
async function converse(session: CoqSession, historyFile: string | undefined): Promise<number> {
  const isTerminal = historyFile !== undefined;
  const reader = createInterface({
    input: process.stdin,
    crlfDelay: Infinity,
    terminal: isTerminal,
    ...(isTerminal && { output: process.stdout, historySize, history: readHistory(historyFile) }),
  });
  const lines = reader[Symbol.asyncIterator]();
  let typed: Typed = { text: '', done: 0, firstLine: 1 };
  let isRunning = false;
  let isOpen = true;
  let failed = false;
  let prompt = 'Coq < ';
  const ask = (): void => {
    reader.setPrompt(typed.text ? ' '.repeat(prompt.length - 2) + '| ' : prompt);
    if (isTerminal && isOpen) reader.prompt();
  };
  reader.on('close', () => (isOpen = false));
  reader.on('history', (history) => saveHistory(historyFile!, history));
  reader.on('SIGINT', () => {
    if (isRunning) return void session.interrupt();
    typed = { ...typed, text: '', done: 0 };
    reader.write(null, { ctrl: true, name: 'e' });
    reader.write(null, { ctrl: true, name: 'u' });
    print('^C');
    ask();
  });

  /** Runs the complete sentences that have been typed, or at the end of the input all of it. */
  const runTyped = async (isEnd: boolean): Promise<'quit' | undefined> => {
    const { text, done } = typed;
    const { sentences, problem } = splitExample(text.slice(done), session.dottedSymbols);
    for (const { start, end } of isEnd && problem ? [{ start: 0, end: text.length - done }] : sentences) {
      const sentence = text.slice(done + start, done + end);
      if (/^Quit\s*\.$/.test(sentence)) return 'quit';
      for (const result of await runSentence(session, sentence)) {
        const placed = { ...result, start: done + start + result.start, end: done + start + result.end };
        (isTerminal ? showAnswer : printAnswer)(typed, placed);
        failed ||= result.error !== undefined;
      }
      typed.done = done + end;
    }
    if (!problem) typed = { ...typed, text: '', done: 0 };
    return undefined;
  };

  if (isTerminal) print(`${session.prover}. Undo. takes a phrase back, Help. says more, and Quit. leaves.`);
  ask();
  let lineNumber = 0;
  let hasQuit = false;
  for await (const line of lines) {
    lineNumber++;
    if (typed.text === '') typed.firstLine = lineNumber;
    typed.text += `${lineNumber === 1 ? line.replace(/^\ufeff/, '') : line}\n`;
    // Only these can end a sentence or a comment, so a long phrase is not split again for each of its lines.
    if (typed.firstLine === lineNumber || /\.(?:\s|$)|\*\)|[{}]/.test(line)) {
      isRunning = true;
      hasQuit = (await runTyped(false)) === 'quit';
      if (hasQuit) break;
      if (isTerminal) prompt = `${await proofName(session)} < `;
      isRunning = false;
    }
    ask();
  }
  if (!hasQuit && isTerminal) print('');
  else if (!hasQuit && !isBlank(typed.text)) await runTyped(true);
  reader.close();
  return failed && !isTerminal ? 1 : 0;
}

/** The toplevel's own commands are dealt with here, and all others by Coq. */
async function runSentence(session: CoqSession, sentence: string): Promise<SentenceResult[]> {
  const [, command, count = '1'] = /^(Help|Undo|Back)(?:\s+(\d+))?\s*\.$/.exec(sentence) ?? [];
  const answer = { start: 0, end: sentence.length, sentence, messages: [] };
  if (!command) {
    // Coq may also be lost between two calls. It is started again for the next sentence.
    return session.run(sentence).catch(async (error: unknown) => {
      await session.interrupt();
      return [{ ...answer, error: { level: 'error', text: describeFailure(error) } }];
    });
  }
  if (command === 'Help') return [{ ...answer, messages: [{ level: 'info', text: help }] }];
  const { history } = session;
  let kept = history.length;
  for (let left = Number(count); left > 0; kept--) {
    if (kept === 0) return [{ ...answer, error: { level: 'error', text: 'There is not so much to undo.' } }];
    if (command === 'Back' || !queries.has(/^\w*/.exec(history[kept - 1]!)![0])) left--;
  }
  await session.undo(history.length - kept);
  return [{ ...answer, printedGoals: await session.printedGoals() }];
}

async function proofName(session: CoqSession): Promise<string> {
  if (!(await session.goals())) return 'Coq';
  const [answer] = await session.run('Show Conjectures.');
  if (!answer?.error) await session.undo();
  return /\S+/.exec(answer?.messages[0]?.text ?? '')?.[0] ?? 'Coq';
}

const print = (text: string): void => void process.stdout.write(`${text}\n`);

function showAnswer({ text }: Typed, result: SentenceResult): void {
  const messages = result.error ? [...result.messages, result.error] : result.messages;
  const parts = phraseAnswer(text, 0, { ...result, messages });
  for (const part of parts) print(hasColour(process.stdout) ? colourSeverity(part) : part);
  if (parts.length > 0) print('');
}

/** Answers go to standard output, and errors and warnings to standard error, with their line in the input. */
function printAnswer({ text, firstLine }: Typed, { start, end, messages, error, printedGoals }: SentenceResult): void {
  const diagnostic = (severity: Diagnostic['severity'], message: string, span?: Span): Diagnostic => {
    const place = span ? { start: start + span.start, end: start + span.end } : { start, end };
    const location = locate(sourceOfText('(standard input)', text), place);
    return { severity, message, location: { ...location, line: location.line + firstLine - 1 } };
  };
  for (const { level, text, span } of error ? [...messages, error] : messages) {
    if (level === 'error' || level === 'warning') printDiagnostics([diagnostic(level, text, span)]);
    else print(text);
  }
  if (printedGoals) print(printedGoals);
}

/** Newest first, as readline keeps it. */
function readHistory(file: string): string[] {
  return existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean).reverse() : [];
}

function saveHistory(file: string, history: readonly string[]): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `${history.toReversed().join('\n')}\n`);
  } catch {
    // In a read-only folder the history lasts for this call only.
  }
}
